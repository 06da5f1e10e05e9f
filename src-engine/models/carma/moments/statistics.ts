import type { DailySample } from './common-paths.ts';

// Samples come in units of the data's mean variance. Powers of a variance driven by rare jumps have tails too heavy to
// average, so the moments are of logs, or of asinh for returns. Only the jump share needs a level.

/** Keeps the calmest days from dominating the logs. */
const LOG_OFFSET = 0.01;
const CHANGE_LAGS = [1, 5, 20, 60];
const LEVERAGE_LAGS = [1, 5];

export interface Available {
  bipower: boolean;
  returns: boolean;
}

/** Which parameters a moment is matched by; a `check` is only compared. */
export type Role = 'variance' | 'jumps' | 'leverage' | 'check';

/** A moment is the mean of its terms, one a day, over the days that have one. */
export interface Moment {
  role: Role;
  label: string;
  terms: Float64Array;
}

function termsOf(length: number, term: (day: number) => number): Float64Array {
  const terms = new Float64Array(length);
  for (let day = 0; day < length; day++) terms[day] = term(day);
  return terms;
}

function varianceMoments(smooth: Float64Array, logs: Float64Array): Moment[] {
  const { length } = logs;
  const centre = meanOf(logs);
  const sizes = termsOf(length, (day) => Math.log(smooth[day] + 1));
  const moments = [
    { label: 'Mean of log variance', terms: logs },
    { label: 'Variance of log variance', terms: termsOf(length, (day) => (logs[day] - centre) ** 2) },
    { label: 'Mean of log(1 + variance)', terms: sizes },
    { label: 'Mean square of log(1 + variance)', terms: termsOf(length, (day) => sizes[day] ** 2) },
    ...CHANGE_LAGS.map((lag) => ({
      label: `Squared ${lag}-day change in log variance`,
      terms: termsOf(length, (day) => (day < lag ? NaN : (logs[day] - logs[day - lag]) ** 2)),
    })),
  ];
  return moments.map((moment) => ({ ...moment, role: 'variance' }));
}

function jumpMoments({ realized, bipower, jumpLuck }: DailySample): Moment[] {
  const { length } = realized;
  const relative = termsOf(length, (day) => (realized[day] - bipower[day]) / (realized[day] + LOG_OFFSET));
  return [
    {
      role: 'jumps',
      label: 'Realized less bipower',
      terms: termsOf(length, (day) => realized[day] - bipower[day] - jumpLuck),
    },
    { role: 'check', label: 'Relative jump (not matched)', terms: relative },
  ];
}

function leverageMoments(returns: Float64Array, logs: Float64Array): Moment[] {
  const { length } = logs;
  const drift = meanOf(returns);
  const moves = termsOf(length, (day) => Math.asinh(returns[day] - drift));
  return LEVERAGE_LAGS.map((lag) => ({
    role: 'leverage',
    label: `Return times the rise in log variance by day +${lag}`,
    terms: termsOf(length, (day) =>
      day < 1 || day + lag >= length ? NaN : moves[day] * (logs[day + lag] - logs[day - 1]),
    ),
  }));
}

export function momentsOf(sample: DailySample, available: Available): Moment[] {
  const smooth = available.bipower ? sample.bipower : sample.realized;
  const logs = termsOf(smooth.length, (day) => Math.log(smooth[day] + LOG_OFFSET));
  return [
    ...varianceMoments(smooth, logs),
    ...(available.bipower ? jumpMoments(sample) : []),
    ...(available.returns ? leverageMoments(sample.returns, logs) : []),
  ];
}

/** Of the terms that are not missing. */
export function meanOf(terms: Float64Array): number {
  let total = 0;
  let count = 0;
  for (let i = 0; i < terms.length; i++) {
    if (Number.isNaN(terms[i])) continue;
    total += terms[i];
    count++;
  }
  return total / count;
}

/**
 * For each moment, its batches' deviations from its mean, scaled so that the inner product of two such lists estimates
 * the covariance of those moments over `days` days.
 */
export function batchDeviations(moments: Moment[], batchCount: number, days: number): Float64Array[] {
  return moments.map(({ terms }) => {
    const length = Math.floor(terms.length / batchCount);
    const centre = meanOf(terms);
    const scale = Math.sqrt(length / days / (batchCount - 1));
    return termsOf(
      batchCount,
      (batch) => scale * (meanOf(terms.subarray(batch * length, (batch + 1) * length)) - centre) || 0,
    );
  });
}
