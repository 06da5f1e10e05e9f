import { type MarketHistory, measuresAt, type Step, type StepMeasures, stepsPerDay } from '../../market/history.ts';
import { searchTime } from '../../market/search-time.ts';
import { normalQuantile } from '../../numeric/special.ts';
import { finite, mean, variance } from '../../numeric/statistics.ts';

/** The weights that the newest variance may have in the running level. The noisier the proxy, the smaller the best. */
const LEVEL_WEIGHTS = [0.05, 0.1, 0.2, 0.35, 0.5, 0.8];
const MOST_ROWS_FOR_WEIGHT = 1000;
const LEAST_RETURNS = { realized: 3, range: 10, 'squared-returns': 10 };
/** Fewer past steps than this have no tail to speak of. */
const LEAST_POOL = 30;
const NORMAL_POOL = 1000;
const MOST_STRATA = 32;
const LEAST_STRATUM = 20;
/** The prior standard deviation of a day's drift over its volatility: a yearly Sharpe ratio of about 0.6. */
const PRIOR_SHARPE = 0.04;

/** Past steps' returns, in order of the surprise in their variance. */
export interface ReturnPool {
  /** While the market was open, over the root of the observed variance. */
  open: Float64Array;
  /** Across the break before, over its `gapScale`. */
  gap: Float64Array;
  /** The means of open², open × gap and gap² in each of the equal strata that the pool is cut into, in order. */
  moments: Float64Array;
}

/** How returns have gone with variance, whatever the model. */
export interface ReturnLaw {
  /** One a slot of the day. Slots that follow no break in trading share theirs. */
  pools: ReturnPool[];
  /** The mean return of a step, in percent. */
  drift: number;
  /** The weight of the newest variance in the running level that a surprise is measured against. */
  levelWeight: number;
}

function gapReturn({ gapReturns }: StepMeasures, row: number): number {
  return gapReturns[row] || 0;
}

/** The log return in percent from the close of the step before to this step's close; NaN if unknown. */
export function totalReturn(rows: StepMeasures, row: number): number {
  return rows.returns[row] + gapReturn(rows, row);
}

/** Each variance over the exponentially weighted level of those before it. */
function surprisesOf(variances: Float64Array, weight: number): Float64Array {
  const surprises = new Float64Array(variances.length);
  let level = NaN;
  for (let row = 0; row < variances.length; row++) {
    surprises[row] = variances[row] / level;
    if (variances[row] > 0) level = level > 0 ? level + weight * (variances[row] - level) : variances[row];
  }
  return surprises;
}

/** The level that forecasts best leaves the purest surprises, and so the most of their tie to returns. */
function bestLevelWeight(variances: Float64Array): number {
  const recent = variances.subarray(-MOST_ROWS_FOR_WEIGHT);
  const spreads = LEVEL_WEIGHTS.map((weight) => {
    const logs = surprisesOf(recent, weight);
    for (let row = 0; row < logs.length; row++) logs[row] = Math.log(logs[row]);
    return variance(finite(logs));
  });
  return LEVEL_WEIGHTS[Math.max(0, spreads.indexOf(Math.min(...spreads)))];
}

/** A gap is no part of the observed variance, which may be nearly 0 beside it, so the expected one has a say too. */
export function gapScale(observed: number, expected: number): number {
  return Math.sqrt(observed + expected);
}

/** The strata are a power of two, as many as the pool can fill. */
function withMoments(open: Float64Array, gap: Float64Array): ReturnPool {
  const strata = Math.min(MOST_STRATA, 2 ** Math.max(0, Math.floor(Math.log2(open.length / LEAST_STRATUM))));
  const moments = new Float64Array(3 * strata);
  const weight = strata / open.length;
  for (let i = 0; i < open.length; i++) {
    const at = 3 * Math.floor((i + 0.5) * weight);
    moments[at] += weight * open[i] ** 2;
    moments[at + 1] += weight * open[i] * gap[i];
    moments[at + 2] += weight * gap[i] ** 2;
  }
  return { open, gap, moments };
}

/** A stable sort. Sorting the bare keys and finding each row's place is several times faster than comparing rows. */
function inOrderOf(keys: Float64Array, rows: number[]): number[] {
  const ascending = new Float64Array(rows.length);
  rows.forEach((row, i) => (ascending[i] = keys[row]));
  ascending.sort();
  const [ordered, ties] = [rows.slice(), new Int32Array(rows.length)];
  for (const row of rows) {
    const first = searchTime(ascending, keys[row]);
    ordered[first + ties[first]++] = row;
  }
  return ordered;
}

function poolOf(rows: StepMeasures, given: number[], surprises: Float64Array): ReturnPool {
  const members = inOrderOf(surprises, given);
  const meanSurprise = members.reduce((total, row) => total + surprises[row], 0) / members.length;
  const open = new Float64Array(members.length);
  const gap = new Float64Array(members.length);
  members.forEach((row, i) => {
    const observed = rows.variance[row];
    open[i] = rows.returns[row] / Math.sqrt(observed);
    gap[i] = gapReturn(rows, row) / gapScale(observed, (observed / surprises[row]) * meanSurprise);
  });
  return withMoments(open, gap);
}

/** A return over its realized volatility is close to normal, which stands in for a short past. Gaps keep their size. */
function normalPool({ gap }: ReturnPool): ReturnPool {
  // Multiples of an irrational number spread evenly over (0, 1), in every stratum of the pool.
  const normals = (stride: number) =>
    new Float64Array(NORMAL_POOL).map((_, i) => normalQuantile(((i + 1) * stride) % 1));
  const gapSize = Math.sqrt(mean(gap.map((ratio) => ratio ** 2)));
  return withMoments(
    normals(Math.SQRT2),
    normals(Math.sqrt(3)).map((value) => gapSize * value),
  );
}

/** Returns say little about their mean, so it is shrunk towards 0: by half with 625 days. */
function shrunkDrift(returns: Float64Array, perDay: number): number {
  const days = returns.length / perDay;
  return (mean(returns) * days) / (days + 1 / PRIOR_SHARPE ** 2);
}

/** Many times faster than `flat`. */
function joined(lists: number[][]): number[] {
  return new Array<number>().concat(...lists);
}

/** Null where the data have no prices or returns. */
export function estimateReturnLaw(history: MarketHistory, step: Step): ReturnLaw | null {
  const rows = measuresAt(history, step);
  const perDay = stepsPerDay(history, step);
  // A reaction to a report has a law of its own.
  const returns = rows.variance.map((_, row) =>
    history.outside?.reaction[Math.floor(row / perDay)] ? NaN : totalReturn(rows, row),
  );
  const levelWeight = bestLevelWeight(rows.variance);
  const surprises = surprisesOf(rows.variance, levelWeight);
  const bySlot = Array.from({ length: perDay }, (): number[] => []);
  for (let row = 0; row < returns.length; row++) {
    if (surprises[row] > 0 && Number.isFinite(returns[row])) bySlot[row % perDay].push(row);
  }
  const usable = joined(bySlot);
  if (usable.length < LEAST_RETURNS[history.proxy.kind]) return null;

  const followsBreak = bySlot.map(
    (members) => members.filter((row) => gapReturn(rows, row) !== 0).length > members.length / 10,
  );
  const unbroken = joined(bySlot.filter((_, slot) => !followsBreak[slot]));
  const poolFor = (members: number[]) => {
    const pool = poolOf(rows, members, surprises);
    return members.length < LEAST_POOL && history.proxy.kind === 'realized' ? normalPool(pool) : pool;
  };
  const shared = followsBreak.every(Boolean) ? null : poolFor(unbroken.length > 0 ? unbroken : usable);
  const pools = bySlot.map((members, slot) => (shared && !followsBreak[slot] ? shared : poolFor(members)));
  return { pools, levelWeight, drift: shrunkDrift(finite(returns), perDay) };
}
