import { sum } from '../../../numeric/statistics.ts';
import type { RandomStream } from '../../../random/stream.ts';

/**
 * The slow factor's log climbs or falls one rung at a time, and is normal on the rungs in the long run. A factor that is
 * drawn afresh at its jumps, as the fast one is, overstates how soon a calm market turns turbulent.
 */
export interface SlowLevel {
  /** The probability of a move in one step, at the middle of the ladder. */
  mobility: number;
  logDeviation: number;
}

/** The distance between rungs in log variance, which is 16% in volatility. */
export const RUNG = 0.3;

/** For each rung: its stationary probability, and those of a move up and of a move down in one step. */
export interface Ladder {
  weights: Float64Array;
  up: Float64Array;
  down: Float64Array;
}

/** Barker's rule makes the chain reversible. Without a slow level the ladder is one rung. */
export function ladderOn(logs: Float64Array, slow: SlowLevel | null): Ladder {
  const { mobility, logDeviation } = slow ?? { mobility: 0, logDeviation: 1 };
  const exponents = logs.map((log) => -0.5 * (log / logDeviation) ** 2);
  const moves = (side: number): Float64Array =>
    exponents.map((exponent, rung) => mobility / (1 + Math.exp(exponent - (exponents[rung + side] ?? -Infinity))));
  const heights = exponents.map(Math.exp);
  const total = sum(heights);
  return { weights: heights.map((height) => height / total), up: moves(1), down: moves(-1) };
}

/** The rate, per step, at which the slow level's autocorrelation decays: that of the diffusion which it approximates. */
export function reversionPerStep({ mobility, logDeviation }: SlowLevel): number {
  return (mobility * RUNG ** 2) / (2 * logDeviation ** 2);
}

export function nextRung({ up, down }: Ladder, rung: number, random: RandomStream): number {
  const level = random.uniform();
  return level < up[rung] ? rung + 1 : level > 1 - down[rung] ? rung - 1 : rung;
}

/** From each rung, the expectation of `values` one step later. */
export function expectedNext({ up, down }: Ladder, values: Float64Array): Float64Array {
  return values.map(
    (value, rung) =>
      value + up[rung] * ((values[rung + 1] ?? 0) - value) + down[rung] * ((values[rung - 1] ?? 0) - value),
  );
}
