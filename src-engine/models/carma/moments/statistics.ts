import type { DailySample } from './common-paths.ts';

// The moments that are matched. Samples come in units of the data's mean variance. Powers of a variance driven by rare
// jumps have tails too heavy to average, so every moment is of logs or of asinh, which is a log for large values.

/** Keeps the calmest days from dominating the logs. */
const LOG_OFFSET = 0.01;
const CHANGE_LAGS = [1, 5, 20, 60];
const LEVERAGE_LAGS = [1, 5];

export interface Available {
  bipower: boolean;
  returns: boolean;
}

/** A moment is the mean of its terms, one a day, over the days that have one. */
export interface Moment {
  label: string;
  terms: Float64Array;
}

function termsOf(length: number, term: (day: number) => number): Float64Array {
  const terms = new Float64Array(length);
  for (let day = 0; day < length; day++) terms[day] = term(day);
  return terms;
}

export function momentsOf({ realized, bipower, returns }: DailySample, available: Available): Moment[] {
  const { length } = realized;
  const moment = (label: string, term: (day: number) => number): Moment => ({ label, terms: termsOf(length, term) });
  const smooth = available.bipower ? bipower : realized;
  const logs = termsOf(length, (day) => Math.log(smooth[day] + LOG_OFFSET));
  const centre = meanOf(logs);
  const sizes = termsOf(length, (day) => Math.asinh(realized[day]));
  const moments = [
    { label: 'Mean of log variance', terms: logs },
    moment('Variance of log variance', (day) => (logs[day] - centre) ** 2),
    { label: 'Mean of asinh variance', terms: sizes },
    moment('Mean square of asinh variance', (day) => sizes[day] ** 2),
    ...CHANGE_LAGS.map((lag) =>
      moment(`Squared ${lag}-day change in log variance`, (day) =>
        day < lag ? NaN : (logs[day] - logs[day - lag]) ** 2,
      ),
    ),
  ];
  if (available.bipower) {
    const gaps = termsOf(length, (day) => Math.asinh(realized[day] - bipower[day]));
    moments.push(
      { label: 'Realized less bipower', terms: gaps },
      moment('Square of its positive part', (day) => Math.max(0, gaps[day]) ** 2),
      moment('Relative jump', (day) => (realized[day] - bipower[day]) / (realized[day] + LOG_OFFSET)),
    );
  }
  if (available.returns) {
    const drift = meanOf(returns);
    const moves = termsOf(length, (day) => Math.asinh(returns[day] - drift));
    const leverage = (lag: number) => (day: number) =>
      day < 1 || day + lag >= length ? NaN : moves[day] * (logs[day + lag] - logs[day - 1]);
    moments.push(
      ...LEVERAGE_LAGS.map((lag) => moment(`Return times rise in log variance by day +${lag}`, leverage(lag))),
    );
  }
  return moments;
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
