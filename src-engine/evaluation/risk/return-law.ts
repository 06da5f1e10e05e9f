import { measuresAt, stepsPerDay } from '../../market/history.ts';
import type { MarketHistory, Step, StepMeasures } from '../../market/history.ts';
import { finite, mean } from '../../numeric/statistics.ts';

/** The weight of the newest variance in the running level that a surprise is measured against. */
export const LEVEL_WEIGHT = 0.2;
const MOST_STRATA = 10;
const LEAST_STRATUM = 50;
const LEAST_RETURNS = 10;
/** The prior standard deviation of a day's drift over its volatility: a yearly Sharpe ratio of about 0.6. */
const PRIOR_SHARPE = 0.04;

/** Past steps' returns, each over the root of its step's observed variance, in order of that variance's surprise. */
export interface ReturnPool {
  open: Float64Array;
  gap: Float64Array;
  /** The surprises that cut the pool into strata of equal size. */
  edges: Float64Array;
}

/** How returns have gone with variance, whatever the model. */
export interface ReturnLaw {
  /** One a slot of the day. Slots that follow no break in trading share theirs. */
  pools: ReturnPool[];
  /** The mean return of a step, in percent. */
  drift: number;
}

function openReturn(rows: StepMeasures, row: number): number {
  const { returns, close } = rows;
  if (!Number.isNaN(returns[row])) return returns[row];
  return row > 0 ? 100 * Math.log(close[row] / close[row - 1]) - gapReturn(rows, row) : NaN;
}

function gapReturn({ gapReturns }: StepMeasures, row: number): number {
  return gapReturns[row] || 0;
}

/** The log return in percent from the close of the step before to this step's close; NaN if unknown. */
export function totalReturn(rows: StepMeasures, row: number): number {
  return openReturn(rows, row) + gapReturn(rows, row);
}

/** The running level of variance after the last row. Rows further back than 100 have no weight left. */
export function recentLevel(variances: Float64Array): number {
  let level = NaN;
  for (let row = Math.max(0, variances.length - 100); row < variances.length; row++) {
    level = nextLevel(level, variances[row]);
  }
  return level;
}

function nextLevel(level: number, observed: number): number {
  if (Number.isNaN(observed)) return level;
  return level > 0 ? level + LEVEL_WEIGHT * (observed - level) : observed;
}

function poolOf(rows: StepMeasures, members: number[], surprises: Float64Array): ReturnPool {
  members.sort((a, b) => surprises[a] - surprises[b]);
  const open = new Float64Array(members.length);
  const gap = new Float64Array(members.length);
  members.forEach((row, i) => {
    const scale = Math.sqrt(rows.variance[row]);
    open[i] = openReturn(rows, row) / scale;
    gap[i] = gapReturn(rows, row) / scale;
  });
  const strata = Math.max(1, Math.min(MOST_STRATA, Math.floor(members.length / LEAST_STRATUM)));
  const edges = new Float64Array(strata - 1);
  for (let i = 1; i < strata; i++) edges[i - 1] = surprises[members[Math.floor((i * members.length) / strata)]];
  return { open, gap, edges };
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
  const surprises = new Float64Array(returns.length);
  const bySlot = Array.from({ length: perDay }, (): number[] => []);
  let level = NaN;
  for (let row = 0; row < returns.length; row++) {
    surprises[row] = rows.variance[row] / level;
    if (level > 0 && rows.variance[row] > 0 && Number.isFinite(returns[row])) bySlot[row % perDay].push(row);
    level = nextLevel(level, rows.variance[row]);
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
  return { pools, drift: shrunkDrift(finite(returns), perDay) };
}
