import type { DailyMeasures, VarianceProxy } from '../history.ts';
import { periodOf } from '../period.ts';
import { type Bar, type BarState, findSeams, judgeBars, noteBarDefects } from '../quality/bar-defects.ts';
import type { Review } from '../quality/review.ts';
import type { Spans } from '../quality/spacing.ts';
import type { MarketSeries } from '../series.ts';
import { weekdayOf } from '../zone.ts';
import type { CleaningLog } from './cleaning-log.ts';
import { barCleaner, type BarSteps, barVariances } from './daily-bars.ts';
import type { PreparationOptions } from './options.ts';
import { forgetReturn, missingDays } from './rows.ts';
import { logReturn } from './stretch.ts';

/** The options, and where the measuring reports what it changes and finds. */
export interface Measuring {
  options: PreparationOptions;
  log: CleaningLog;
  review: Review;
}

type Measured = { days: DailyMeasures; proxy: VarianceProxy };

/** A file does not say how its measure was made; five-minute returns over 6.5 hours are the custom. */
const REALIZED_RETURN_COUNT = 78;
/** The efficiency of Garman and Klass's estimator against a squared return. */
const RANGE_RETURN_COUNT = 7.4;
/** A file with fewer true bars than this among mere closes is measured by its closes throughout. */
const LEAST_BARS = 30;

const REALIZED: VarianceProxy = {
  kind: 'realized',
  description:
    "The file's own realized measure, unchanged: if it is made from 5-minute returns, a day's figure has a standard error of 16% or more.",
};
const RANGE: VarianceProxy = {
  kind: 'range',
  description:
    "The Garman-Klass estimator from each day's open, high, low and close: a day's figure has a standard error of 52% or more.",
};
const SQUARED_RETURNS: VarianceProxy = {
  kind: 'squared-returns',
  description:
    "Squared daily returns, the noisiest measure: a day's figure has a standard error of 141% or more, so only averages say much.",
};

function positive(column: Float64Array | undefined, row: number): number {
  return column && column[row] > 0 ? column[row] : NaN;
}

function datedRows({ time, columns }: MarketSeries, first = 0): DailyMeasures {
  const days = missingDays(Math.max(0, time.length - first));
  days.time.set(time.subarray(first));
  for (let day = 0; day < days.time.length; day++) {
    days.weekday[day] = weekdayOf(days.time[day]);
    days.close[day] = positive(columns.close, first + day);
  }
  return days;
}

function setVariance(days: DailyMeasures, day: number, variance: number, returnCount: number): void {
  days.variance[day] = days.continuous[day] = variance;
  days.returnCount[day] = Number.isNaN(variance) ? 0 : returnCount;
}

function fromRealized(series: MarketSeries, { steps }: Spans, options: PreparationOptions): Measured {
  const { columns } = series;
  const days = datedRows(series);
  if (columns.bipowerVariation) days.bipower.set(columns.bipowerVariation);
  if (columns.quarticity) days.quarticity.set(columns.quarticity);
  if (columns.downsideSemivariance) days.downside.set(columns.downsideSemivariance);
  let previous = NaN;
  days.close.forEach((close, day) => {
    setVariance(days, day, positive(columns.realizedVariance, day), REALIZED_RETURN_COUNT);
    const bipower = options.jumps === 'none' ? NaN : positive(days.bipower, day);
    if (bipower < days.variance[day]) days.continuous[day] = bipower;
    const start = positive(columns.open, day) || previous;
    days.returns[day] = columns.returns ? columns.returns[day] : logReturn(start, close);
    days.gapReturns[day] = logReturn(previous, close) - days.returns[day] || 0;
    if (steps[day] !== 1) forgetReturn(days, day);
    previous = close || previous;
  });
  return { days, proxy: REALIZED };
}

/** `returns` holds one for each row from `first` on. */
function fromSquares(series: MarketSeries, returns: Float64Array, steps: Float64Array, first: number): Measured {
  const days = datedRows(series, first);
  returns.forEach((value, day) => {
    const span = steps[first + day];
    if (span === 1) days.returns[day] = value;
    if (span < Infinity) setVariance(days, day, (value * value) / span, 1);
  });
  return { days, proxy: SQUARED_RETURNS };
}

function fromReturns(series: MarketSeries, returns: Float64Array, { steps, stretches }: Spans): Measured {
  // A return after a few missing rows is still that of its own day.
  const spans = steps.map((span) => (span === Infinity ? span : 1));
  for (const { start, end } of stretches) spans.set(steps.subarray(start, end), start);
  return fromSquares(series, returns, spans, 0);
}

function barsOf({ time, columns }: MarketSeries): Bar[] {
  const bars: Bar[] = [];
  for (let row = 0, previous = NaN; row < time.length; previous = bars[row++].close) {
    const open = positive(columns.open, row) || previous;
    const close = positive(columns.close, row);
    bars.push({
      date: time[row],
      open,
      high: positive(columns.high, row),
      low: positive(columns.low, row),
      close,
      previous,
    });
  }
  return bars;
}

/** A week's bar opens near the close before. One day's bar out of each week does not, and covers only its day. */
function coverTheirSteps(bars: Bar[]): boolean {
  const total = (move: (bar: Bar) => number): number => bars.reduce((sum, bar) => sum + (move(bar) ** 2 || 0), 0);
  return total(({ previous, open }) => logReturn(previous, open)) < total(({ open, close }) => logReturn(open, close));
}

function stepsOfBars(bars: Bar[], { steps, stretches }: Spans, review: Review): BarSteps[] {
  const all: BarSteps[] = [];
  for (let row = 0; row < bars.length; row++) all.push({ move: steps[row], bar: 1 });
  for (const { start, end } of stretches) {
    const isWhole = coverTheirSteps(bars.slice(start, end));
    for (let row = start; row < end; row++) if (isWhole || steps[row] < 1) all[row].bar = steps[row];
  }
  return all.map((own, row) => (review.isExcluded(bars[row].date) ? { move: Infinity, bar: Infinity } : own));
}

function fromBars(
  series: MarketSeries,
  { bars: written, states }: JudgedBars,
  spans: Spans,
  measuring: Measuring,
): Measured {
  const { options, log, review } = measuring;
  const isRestored = written.map(({ date }) => review.isRestored(date));
  const seams = findSeams(written);
  const clean = barCleaner(log);
  const bars = written.map((bar, row) => {
    const isChecked = options.clean && !isRestored[row] && bar.high > bar.low && states[row] !== 'closeOutside';
    return isChecked ? clean(bar) : bar;
  });
  const steps = stepsOfBars(bars, spans, review);
  for (let row = 0; row < steps.length; row++) if (seams[row] && !isRestored[row]) steps[row].move = Infinity;
  const variances = barVariances(bars, states, steps);
  // A first close alone measures nothing: it only starts the first return.
  const first = states[0] !== 'noRange' && bars[0].open > 0 ? 0 : 1;
  const days = datedRows(series, first);
  for (let row = first, day = 0; row < bars.length; row++, day++) {
    const { previous, open, close } = bars[row];
    const start = states[row] === 'sound' ? open : previous;
    days.returns[day] = logReturn(start, close);
    days.gapReturns[day] = logReturn(previous, start) || 0;
    if (steps[row].move !== 1) forgetReturn(days, day);
    setVariance(days, day, variances[row], RANGE_RETURN_COUNT);
  }
  return { days, proxy: RANGE };
}

interface JudgedBars {
  bars: Bar[];
  states: BarState[];
}

/** The bars of a series with the state of each, or null if it is to be measured by its closes. */
export function checkBars(series: MarketSeries, review: Review): JudgedBars | null {
  if (!series.columns.high || series.kind === 'realized') return null;
  const bars = barsOf(series);
  const states = judgeBars(bars).map((state, row) =>
    review.isRestored(bars[row].date) && bars[row].high >= bars[row].low ? 'sound' : state,
  );
  const trueBars = states.filter((state) => state !== 'noRange').length;
  if (trueBars === 0 || trueBars < Math.min(LEAST_BARS, bars.length / 2)) return null;
  if (periodOf(series) !== 'day' && !coverTheirSteps(bars)) return null;
  noteBarDefects(bars, states, review);
  return { bars, states };
}

function fromPrices(series: MarketSeries, spans: Spans, measuring: Measuring): Measured {
  const judged = checkBars(series, measuring.review);
  if (judged) return fromBars(series, judged, spans, measuring);
  const { close = new Float64Array() } = series.columns;
  const returns = close.subarray(1).map((price, row) => logReturn(close[row], price));
  return fromSquares(series, returns, spans.steps, 1);
}

/** A daily file's variance: its own realized measure, else the range, else the squared return. */
export function measureDaily(series: MarketSeries, spans: Spans, measuring: Measuring): Measured {
  if (series.kind === 'realized') return fromRealized(series, spans, measuring.options);
  if (series.kind === 'returns' && series.columns.returns) return fromReturns(series, series.columns.returns, spans);
  return fromPrices(series, spans, measuring);
}
