import type { Axis } from '../../core/report.ts';
import type { MarketHistory } from '../../market/history.ts';
import type { DayEstimates } from '../../market/measuring/estimators.ts';
import type { PreparedHistory } from '../../market/prepare-history.ts';
import { searchTime } from '../../market/search-time.ts';
import type { MarketSeries } from '../../market/series.ts';
import { MINUTE, zoneClock } from '../../market/zone.ts';
import { finite, mean } from '../../numeric/statistics.ts';

/** What the sections of the Data view are made from. */
export interface DataView extends PreparedHistory {
  series: MarketSeries;
  /** Empty for daily data. */
  estimates: DayEstimates[];
  /** Each day's close before it was restated for splits and payouts. */
  writtenCloses: Float64Array;
}

/** The days' closes on the basis that each was written on. */
export function closesAsWritten(
  dates: Float64Array,
  closes: Float64Array,
  stored: MarketSeries,
  repaired: MarketSeries,
): Float64Array {
  const [written, used] = [stored.columns.close, repaired.columns.close];
  if (!written || !used || written === used) return closes;
  if (stored.frequency === 'daily') return dates.map((date) => written[searchTime(stored.time, date)]);
  const { toInstant } = zoneClock(repaired.market.zone);
  const end = repaired.market.sessions[repaired.market.sessions.length - 1].close * MINUTE;
  return closes.map((close, day) => {
    const row = searchTime(repaired.time, toInstant(dates[day] + end)) - 1;
    return Number(((close * written[row]) / used[row]).toPrecision(14));
  });
}

/** The words for a series' unit: percent, or its own points. */
export function unitOf({ inPoints }: MarketHistory): Record<'suffix' | 'level' | 'move' | 'volatility', string> {
  return inPoints
    ? { suffix: ' points', level: 'Level', move: 'Change (points)', volatility: 'Volatility (points a year)' }
    : { suffix: '%', level: 'Price', move: 'Return (%)', volatility: VOLATILITY_LABEL };
}

export const VOLATILITY_LABEL = 'Volatility (% a year)';

/** Annualised volatility in percent, from a variance in percent squared a day. */
export function volatilityOf(variance: number, { daysPerYear }: MarketHistory): number {
  return Math.sqrt(variance * daysPerYear);
}

/** The mean of the values that are not missing. */
export function meanOfKnown(values: Float64Array): number {
  return mean(finite(values));
}

export function dayNumbers({ days }: MarketHistory): Float64Array {
  return days.time.map((_, row) => row + 1);
}

/** Data without dates go by the rows of their file, as the days to exclude do. */
export function dayAxis({ history, series }: DataView): Axis {
  if (!history.dated)
    return {
      scale: 'linear',
      label: 'Row',
      values: history.days.time.map((time) => searchTime(series.time, time) + 1),
    };
  return { scale: 'time', format: 'date', zone: 'UTC', values: history.days.time };
}

export function estimateColumn({ estimates }: DataView, name: keyof DayEstimates): Float64Array {
  return Float64Array.from(estimates, (day) => day[name]);
}
