import { measuresAt, stepsPerDay } from '../../market/history.ts';
import type { MarketHistory, Step, StepMeasures } from '../../market/history.ts';
import { finite, mean, variance } from '../../numeric/statistics.ts';

/** The weights that the newest variance may have in the running level. The noisier the proxy, the smaller the best. */
const LEVEL_WEIGHTS = [0.05, 0.1, 0.2, 0.35, 0.5, 0.8];
const MOST_ROWS_FOR_WEIGHT = 1000;
const LEAST_RETURNS = 10;
/** The prior standard deviation of a day's drift over its volatility: a yearly Sharpe ratio of about 0.6. */
const PRIOR_SHARPE = 0.04;

/** Past steps' returns, each over the root of its step's observed variance, in order of that variance's surprise. */
interface ReturnPool {
  /** From the close before. */
  total: Float64Array;
  /** The part earned while the market was closed. */
  gap: Float64Array;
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
  const spreads = LEVEL_WEIGHTS.map((weight) => variance(finite(surprisesOf(recent, weight).map(Math.log))));
  return LEVEL_WEIGHTS[Math.max(0, spreads.indexOf(Math.min(...spreads)))];
}

function poolOf(rows: StepMeasures, members: number[], surprises: Float64Array): ReturnPool {
  members.sort((a, b) => surprises[a] - surprises[b]);
  const total = new Float64Array(members.length);
  const gap = new Float64Array(members.length);
  members.forEach((row, i) => {
    const scale = Math.sqrt(rows.variance[row]);
    total[i] = totalReturn(rows, row) / scale;
    gap[i] = gapReturn(rows, row) / scale;
  });
  return { total, gap };
}

/** Returns say little about their mean, so it is shrunk towards 0: by half with 625 days. */
function shrunkDrift(returns: Float64Array, perDay: number): number {
  const days = returns.length / perDay;
  return (mean(returns) * days) / (days + 1 / PRIOR_SHARPE ** 2);
}

/** Null where the data have no prices or returns. */
export function estimateReturnLaw(history: MarketHistory, step: Step): ReturnLaw | null {
  const rows = measuresAt(history, step);
  const perDay = stepsPerDay(history, step);
  const returns = rows.variance.map((_, row) => totalReturn(rows, row));
  const levelWeight = bestLevelWeight(rows.variance);
  const surprises = surprisesOf(rows.variance, levelWeight);
  const bySlot = Array.from({ length: perDay }, (): number[] => []);
  for (let row = 0; row < returns.length; row++) {
    if (surprises[row] > 0 && Number.isFinite(returns[row])) bySlot[row % perDay].push(row);
  }
  const usable = bySlot.flat();
  if (usable.length < LEAST_RETURNS) return null;

  const followsBreak = bySlot.map(
    (members) => members.filter((row) => gapReturn(rows, row) !== 0).length > members.length / 10,
  );
  const unbroken = bySlot.filter((_, slot) => !followsBreak[slot]).flat();
  const shared = followsBreak.every(Boolean) ? null : poolOf(rows, unbroken.length > 0 ? unbroken : usable, surprises);
  const pools = bySlot.map((members, slot) =>
    shared && !followsBreak[slot] ? shared : poolOf(rows, members, surprises),
  );
  return { pools, levelWeight, drift: shrunkDrift(finite(returns), perDay) };
}
