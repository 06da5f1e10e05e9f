import { z } from 'zod';
import { InputError } from '../core/errors.ts';
import { parseOptions } from '../core/options.ts';
import { daysPerYear } from './calendar.ts';
import { type MarketHistory, sliceHistory } from './history.ts';
import { type CleaningLog, createCleaningLog } from './measuring/cleaning-log.ts';
import { checkBars, measureDaily, type Measuring } from './measuring/daily.ts';
import type { Jump } from './measuring/intraday-rows.ts';
import { type IntradayPrices, measureIntraday } from './measuring/intraday.ts';
import { type PreparationOptions, preparationOptions } from './measuring/options.ts';
import { asPrices, convertToPoints, levelOf, type PointScale } from './measuring/points.ts';
import { forgetReturn } from './measuring/rows.ts';
import { droppedEndWarning, preparationWarnings } from './measuring/warnings.ts';
import { periodsPerYear } from './period.ts';
import { noteBadCloses } from './quality/bad-closes.ts';
import { excludeDays, noteChoices } from './quality/choices.ts';
import { mergeCorrections } from './quality/corrections.ts';
import { type Finding, plainWarning, warningsAmong } from './quality/finding.ts';
import { type Repaired, repairSeries } from './quality/repair.ts';
import { Review } from './quality/review.ts';
import { findSpans, type Spans } from './quality/spacing.ts';
import type { MarketSeries } from './series.ts';

export { type PreparationOptions, preparationOptions };

export interface PreparedHistory {
  history: MarketHistory;
  cleaning: CleaningLog;
  /** Empty for daily data, where a jump cannot be told from a large move. */
  jumps: Jump[];
  /** Null for daily data. */
  prices: IntradayPrices | null;
  /** The series that was measured: without the rows and moves that the checks took out. */
  repaired: MarketSeries;
  /** What the reader and the checks found. Unlike the rows of the history, findings judge the whole data set. */
  findings: Finding[];
  /** The findings that whatever is made from the history should pass on. */
  warnings: string[];
}

type Measured = Pick<PreparedHistory, 'history' | 'jumps' | 'prices'>;

function commonOf({ series, period }: Repaired): Omit<MarketHistory, 'proxy' | 'days' | 'slots' | 'slotsPerDay'> {
  const { market, dated, frequency, inPoints } = series;
  return {
    market,
    dated,
    daysPerYear: periodsPerYear(period) ?? daysPerYear({ market, frequency }),
    ...(period !== 'day' && { period }),
    ...(inPoints && { inPoints }),
  };
}

function spansOf({ series, period }: Repaired, review: Review): Spans {
  return findSpans(series.time, series.dated ? series.market : null, period, review);
}

function prepareDaily(repaired: Repaired, measuring: Measuring): Measured {
  const spans = spansOf(repaired, measuring.review);
  noteBadCloses(repaired.series, spans.steps, measuring.review);
  const { days, proxy } = measureDaily(repaired.series, spans, measuring);
  return { history: { ...commonOf(repaired), proxy, days, slots: null, slotsPerDay: 0 }, jumps: [], prices: null };
}

function requireMoves({ days }: MarketHistory, series: MarketSeries): void {
  if (days.time.length === 0) {
    throw new InputError('The data hold too few days to give a single return.', 'Import a longer file.');
  }
  const first = days.variance.find((value) => value >= 0) ?? NaN;
  const varies = days.variance.some((value) => value >= 0 && value !== first);
  if (varies || (first > 0 && days.time.length < 3)) return;
  throw new InputError(
    `The ${series.columns.close && series.kind !== 'realized' ? 'price' : 'value'} in "${series.valueColumn}" is constant, so there is no volatility to measure.`,
    'Check that the right column was chosen.',
  );
}

function prepareIntraday(repaired: Repaired, { options, log, review }: Measuring): Measured {
  const { series } = repaired;
  const { finishedSlots, hasSlots, jumps, prices, ...rows } = measureIntraday(series, options, log);
  findSpans(rows.days.time, series.market, 'day', review).steps.forEach((steps, day) => {
    if (steps === 1) return;
    forgetReturn(rows.days, day);
    rows.slots.gapReturns.fill(0, day * rows.slotsPerDay, (day + 1) * rows.slotsPerDay);
  });
  const finished = sliceHistory({ ...commonOf(repaired), ...rows }, '15m', 0, finishedSlots);
  const history = hasSlots ? finished : { ...finished, slots: null, slotsPerDay: 0 };
  log.shortDays = log.shortDays.filter((date) => history.days.time.includes(date));
  log.emptySlots = history.slots?.variance.filter(Number.isNaN).length ?? 0;
  const dropped = droppedEndWarning(series, rows.days.time[rows.days.time.length - 1]);
  if (dropped) review.add(plainWarning('hours', dropped));
  return { history, jumps: jumps.filter(({ date }) => !review.isExcluded(date)), prices };
}

function inPoints({ history, jumps, prices }: Measured, log: CleaningLog, scale: PointScale): Measured {
  for (const rows of [history.days, history.slots]) if (rows) convertToPoints(rows, scale);
  for (const change of [...log.grossErrors, ...log.outliers]) {
    [change.was, change.now] = [levelOf(change.was, scale), levelOf(change.now, scale)];
  }
  const sized = jumps.map((jump) => ({ ...jump, size: jump.size * scale.points }));
  return { history, jumps: sized, prices: prices && { ...prices, scale } };
}

function measure(repaired: Repaired, measuring: Measuring): Measured {
  const prepare = repaired.series.frequency === 'daily' ? prepareDaily : prepareIntraday;
  if (!repaired.series.inPoints) return prepare(repaired, measuring);
  const { series, scale } = asPrices(repaired.series);
  return inPoints(prepare({ ...repaired, series }, measuring), measuring.log, scale);
}

function startMeasuring(series: MarketSeries, given: Partial<PreparationOptions>): Measuring {
  const options = parseOptions(z.object(preparationOptions.shape), given, 'measuring volatility');
  const { exclude, restore } = options;
  const corrections = mergeCorrections(series.corrections, { exclude, restore });
  const interval = options.interval === 'auto' ? (corrections.interval ?? 'auto') : options.interval;
  return { options: { ...options, interval }, log: createCleaningLog(), review: new Review(series, corrections) };
}

/**
 * Checks, cleans and measures a data set. No row depends on the unit of the prices, nor on later rows but for what holds
 * of a file as a whole: its calendar, hours and spacing, and the level at which defective bars are spliced in. Fields of
 * `options` that are not about preparation are ignored, so a task may pass its whole input.
 */
export function prepareHistory(series: MarketSeries, options: Partial<PreparationOptions> = {}): PreparedHistory {
  const measuring = startMeasuring(series, options);
  const {
    log,
    review,
    options: { interval },
  } = measuring;
  const repaired = repairSeries(series, interval, review, log);
  const measured = measure(repaired, measuring);
  const isDaily = series.frequency === 'daily';
  if (isDaily && !review.corrections.exclude?.length) requireMoves(measured.history, series);
  excludeDays(measured.history, review);
  noteChoices(isDaily ? series.time : measured.history.days.time, review);
  const cleaning = preparationWarnings(repaired.series, interval, log).map((text) => plainWarning('cleaning', text));
  const findings = [...(series.findings ?? []), ...cleaning, ...review.findings].sort(
    (a, b) => Number(b.warns) - Number(a.warns),
  );
  return { ...measured, cleaning: log, repaired: repaired.series, findings, warnings: warningsAmong(findings) };
}

/** What the checks find in a series as it is read. Nothing is measured for it, which would take too long. */
export function checkSeries(series: MarketSeries): Finding[] {
  const measuring = startMeasuring(series, {});
  const repaired = repairSeries(series, measuring.options.interval, measuring.review, measuring.log);
  const { review } = measuring;
  if (series.frequency === 'intraday') return review.findings;
  const { steps } = spansOf(repaired, review);
  noteBadCloses(repaired.series, steps, review);
  const { series: priced } = series.inPoints ? asPrices(repaired.series) : repaired;
  checkBars(priced, review);
  return review.findings;
}
