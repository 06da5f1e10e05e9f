import { dot } from '../../numeric/least-squares.ts';
import { mean } from '../../numeric/statistics.ts';
import { meanRatio, type VarianceSeries } from '../variance-series.ts';

/** What a filter did in each row of its window. */
export interface Trace {
  forecasts: Float64Array;
  /** The process as the filter took it up: without covariates, with extreme errors cut back, NaN where missing. */
  cleaned: Float64Array;
  shocks: Float64Array;
  fastNews: Float64Array;
  slowNews: Float64Array;
}

/** The window's observed rows, for resampling. All but the news are divided by the error scale of their time. */
export interface ErrorPool {
  /** The log of observed over exp(forecast); minus infinity for a zero. */
  errors: Float64Array;
  shocks: Float64Array;
  fastNews: Float64Array;
  slowNews: Float64Array;
  /** The log of the mean of observed over exp(forecast), at an error scale of 1. */
  correction: number;
  shockVariance: number;
  /** The share of the error variance that moves with recent errors. */
  movingShare: number;
}

/** What is left of a change in the error variance after a step. */
export const SCALE_DECAY = 0.975;
const MOVING_SHARE = 0.7;
/** No one row counts for more than this in the error variance, in multiples of it. */
const LARGEST_SQUARE = 6;

export function logValueAt({ values, observed }: VarianceSeries, row: number): number {
  return Number.isNaN(observed[row]) ? NaN : Math.log(values[row]);
}

/** The recent error variance over the usual one, less 1, after one more observed row. */
export function nextExcess(
  excess: number,
  shock: number,
  pool: Pick<ErrorPool, 'shockVariance' | 'movingShare'>,
): number {
  const surprise = Math.min(LARGEST_SQUARE, (shock * shock) / pool.shockVariance) - 1;
  return SCALE_DECAY * excess + (1 - SCALE_DECAY) * pool.movingShare * surprise;
}

export function poolOf(trace: Trace, { observed, noisy }: VarianceSeries): ErrorPool {
  // The first rows' errors mostly show that the filter has yet to find the level.
  const warmUp = Math.min(10, Math.floor(observed.length / 10));
  const rows: number[] = [];
  for (let row = warmUp; row < observed.length; row++) if (observed[row] >= 0) rows.push(row);
  const pick = (column: Float64Array): Float64Array => {
    const picked = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) picked[i] = column[rows[i]];
    const centre = mean(picked);
    for (let i = 0; i < rows.length; i++) picked[i] -= centre;
    return picked;
  };
  const [shocks, fastNews, slowNews] = [trace.shocks, trace.fastNews, trace.slowNews].map(pick);
  // A squared return's error is nearly all sampling noise, whose law does not move.
  const scaling = { shockVariance: dot(shocks, shocks) / rows.length || 1, movingShare: noisy ? 0 : MOVING_SHARE };
  const errors = new Float64Array(rows.length);
  let excess = 0;
  rows.forEach((row, i) => {
    const scale = Math.sqrt(1 + excess);
    excess = nextExcess(excess, trace.shocks[row], scaling);
    errors[i] = (Math.log(observed[row]) - trace.forecasts[row]) / scale;
    shocks[i] /= scale;
  });
  return { errors, shocks, fastNews, slowNews, correction: Math.log(meanRatio(errors.map(Math.exp))), ...scaling };
}
