import { sum } from '../../numeric/statistics.ts';
import { MINUTE } from '../zone.ts';
import type { IntradayPrices } from './intraday.ts';
import { levelOf } from './points.ts';
import {
  bipowerVariation,
  downsideSemivariance,
  jumpTest,
  medianRealizedVariance,
  realizedKernel,
  realizedQuarticity,
  realizedVariance,
  shiftedGrids,
  subsampled,
} from './realized.ts';
import { lastOf, logReturn, sampledReturns } from './stretch.ts';
import type { TradingDay } from './trading-days.ts';

/** One day's plain sums, open to close: nothing is scaled for a short day. NaN where there are too few returns. */
export interface DayEstimates {
  date: number;
  variance: number;
  subsampled: number;
  bipower: number;
  median: number;
  kernel: number;
  quarticity: number;
  downside: number;
  /** The statistic of the Barndorff-Nielsen and Shephard test, and its p-value. */
  jumpStatistic: number;
  jumpPValue: number;
  returnCount: number;
  openToClose: number;
  /** From the close before to the open; NaN on the first day. */
  overnight: number;
  close: number;
}

const KERNEL_STEP = 1000;
const NOISE_FREE_INTERVAL = 20 * MINUTE;

function closeOfDay({ stretches }: TradingDay): number {
  return lastOf(stretches[stretches.length - 1].price);
}

/** Every estimator for every day, an unfinished last one included. */
export function estimateDays({ days, interval, step, scale }: IntradayPrices): DayEstimates[] {
  const unit = scale?.points ?? 1;
  return days.map((day, index) => {
    const { date, stretches } = day;
    const inUnit = (returns: Float64Array): Float64Array => (scale ? returns.map((value) => unit * value) : returns);
    const grids = shiftedGrids(stretches, interval, step).map(inUnit);
    const [returns] = grids;
    const roughVariance = subsampled(realizedVariance, shiftedGrids(stretches, NOISE_FREE_INTERVAL, 5 * MINUTE));
    const { statistic, pValue } = jumpTest(returns);
    return {
      date,
      variance: realizedVariance(returns),
      subsampled: subsampled(realizedVariance, grids),
      bipower: bipowerVariation(returns),
      median: medianRealizedVariance(returns),
      kernel: unit ** 2 * realizedKernel(sampledReturns(stretches, KERNEL_STEP), roughVariance),
      quarticity: realizedQuarticity(returns),
      downside: downsideSemivariance(returns),
      jumpStatistic: statistic,
      jumpPValue: pValue,
      returnCount: returns.length,
      openToClose: sum(returns),
      overnight: index === 0 ? NaN : unit * logReturn(closeOfDay(days[index - 1]), stretches[0].price[0]),
      close: scale ? levelOf(closeOfDay(day), scale) : closeOfDay(day),
    };
  });
}

/** The share of a day's variance that bipower variation leaves over (Huang and Tauchen 2005). Chance can make it negative. */
export function relativeJump(variance: number, bipower: number): number {
  return variance > 0 ? 1 - bipower / variance : NaN;
}

const SIGNATURE_MINUTES = [1 / 12, 0.25, 0.5, 1, 2, 3, 5, 10, 15, 20, 30, 45, 60, 120, 180, 240];

export interface Signature {
  minutes: Float64Array;
  variance: Float64Array;
  /** Of `variance` as a measure of these days' own variance (Barndorff-Nielsen and Shephard 2002). */
  standardError: Float64Array;
}

/** Mean daily variance by sampling interval (Andersen, Bollerslev, Diebold and Labys 2000). */
export function signature({ days, scale }: IntradayPrices, barLength: number): Signature {
  // An interval that is not whole bars is sampled unevenly, which matters only while it holds few.
  const fitsBars = (minutes: number): boolean =>
    minutes * MINUTE >= 3 * barLength || (minutes * MINUTE) % barLength === 0;
  const longest = Math.max(60, (4 * barLength) / MINUTE);
  const minutes = Float64Array.from(SIGNATURE_MINUTES.filter((length) => length <= longest && fitsBars(length)));
  const [variance, errors] = [0, 0].map(() => new Float64Array(minutes.length));
  minutes.forEach((length, i) => {
    for (const { stretches } of days) {
      const returns = sampledReturns(stretches, Math.round(length * MINUTE)).map(
        (value) => value * (scale?.points ?? 1),
      );
      variance[i] += realizedVariance(returns) / days.length;
      errors[i] += (2 * realizedQuarticity(returns)) / returns.length;
    }
  });
  return { minutes, variance, standardError: errors.map((total) => Math.sqrt(total) / days.length) };
}
