import type { Axis } from '../../core/report.ts';
import type { MarketHistory } from '../../market/history.ts';
import type { DayEstimates } from '../../market/measuring/estimators.ts';
import type { PreparedHistory } from '../../market/prepare-history.ts';
import type { MarketSeries } from '../../market/series.ts';
import { finite, mean } from '../../numeric/statistics.ts';

/** What the sections of the Data view are made from. */
export interface DataView extends PreparedHistory {
  series: MarketSeries;
  /** Empty for daily data. */
  estimates: DayEstimates[];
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

export function dayAxis(history: MarketHistory): Axis {
  if (!history.dated) return { scale: 'linear', label: 'Day', values: dayNumbers(history) };
  return { scale: 'time', format: 'date', zone: 'UTC', values: history.days.time };
}

export function estimateColumn({ estimates }: DataView, name: keyof DayEstimates): Float64Array {
  return Float64Array.from(estimates, (day) => day[name]);
}
