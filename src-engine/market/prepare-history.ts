import { z } from 'zod';
import { InputError } from '../core/errors.ts';
import { parseOptions } from '../core/options.ts';
import { daysPerYear } from './calendar.ts';
import { type MarketHistory, sliceHistory } from './history.ts';
import { type CleaningLog, createCleaningLog } from './measuring/cleaning-log.ts';
import { measureDaily } from './measuring/daily.ts';
import type { Jump } from './measuring/intraday-rows.ts';
import { type IntradayPrices, measureIntraday } from './measuring/intraday.ts';
import { type PreparationOptions, preparationOptions } from './measuring/options.ts';
import { preparationWarnings } from './measuring/warnings.ts';
import type { MarketSeries } from './series.ts';

export { type PreparationOptions, preparationOptions };

export interface PreparedHistory {
  history: MarketHistory;
  cleaning: CleaningLog;
  /** Empty for daily data, where a jump cannot be told from a large move. */
  jumps: Jump[];
  /** Null for daily data. */
  prices: IntradayPrices | null;
  /** For whatever is made from the history to pass on. Unlike its rows, they judge the whole data set. */
  warnings: string[];
}

type Measured = Omit<PreparedHistory, 'warnings'>;

function commonOf(series: MarketSeries): Pick<MarketHistory, 'market' | 'dated' | 'daysPerYear'> {
  return { market: series.market, dated: series.dated, daysPerYear: daysPerYear(series) };
}

function prepareDaily(series: MarketSeries, options: PreparationOptions, cleaning: CleaningLog): Measured {
  const { days, proxy } = measureDaily(series, options, cleaning);
  if (days.time.length === 0) {
    throw new InputError('The data hold too few days to give a single return.', 'Import a longer file.');
  }
  const first = days.variance.find((value) => value >= 0) ?? NaN;
  const varies = days.variance.some((value) => value >= 0 && value !== first);
  if (!varies && !(first > 0 && days.time.length < 3)) {
    throw new InputError(
      `The ${series.columns.close && series.kind !== 'realized' ? 'price' : 'value'} in "${series.valueColumn}" is constant, so there is no volatility to measure.`,
      'Check that the right column was chosen.',
    );
  }
  const history = { ...commonOf(series), proxy, days, slots: null, slotsPerDay: 0 };
  return { history, cleaning, jumps: [], prices: null };
}

function prepareIntraday(series: MarketSeries, options: PreparationOptions, cleaning: CleaningLog): Measured {
  const { finishedSlots, hasSlots, jumps, prices, ...rows } = measureIntraday(series, options, cleaning);
  const finished = sliceHistory({ ...commonOf(series), ...rows }, '15m', 0, finishedSlots);
  const history = hasSlots ? finished : { ...finished, slots: null, slotsPerDay: 0 };
  cleaning.shortDays = cleaning.shortDays.filter((date) => history.days.time.includes(date));
  cleaning.emptySlots = history.slots?.variance.filter(Number.isNaN).length ?? 0;
  return { history, cleaning, jumps, prices };
}

/**
 * Cleans and measures a data set. No row, and no automatic choice, depends on data after that row's end or on the unit
 * of the prices. Fields of `options` that are not about preparation are ignored, so a task may pass its whole input.
 */
export function prepareHistory(series: MarketSeries, options: Partial<PreparationOptions> = {}): PreparedHistory {
  const settled = parseOptions(z.object(preparationOptions.shape), options, 'measuring volatility');
  const prepare = series.frequency === 'daily' ? prepareDaily : prepareIntraday;
  const measured = prepare(series, settled, createCleaningLog());
  return { ...measured, warnings: preparationWarnings(series, settled.interval, measured.cleaning) };
}
