/** Euler's allocation: each position's part of the book's volatility and of its expected shortfall. */
import { dot } from '../../numeric/least-squares.ts';
import { sum } from '../../numeric/statistics.ts';
import { multiply } from './correlation.ts';
import type { JointMoves } from './joint-paths.ts';

/** wᵢ (Σw)ᵢ / √(w'Σw), which add up to √(w'Σw). */
export function volatilityParts(covariance: Float64Array, weights: Float64Array): Float64Array {
  const products = multiply(covariance, weights);
  const volatility = Math.sqrt(dot(weights, products));
  return weights.map((weight, i) => (weight * products[i]) / volatility);
}

/**
 * Each position's mean loss on the book's worst paths. The shortfall interpolates between two paths at the tail's edge,
 * and the slight difference that this makes is shared out by the size of the parts.
 */
export function shortfallParts(
  moves: JointMoves,
  values: Float64Array,
  profits: Float64Array,
  { horizon, level, expectedShortfall }: { horizon: number; level: number; expectedShortfall: number },
): Float64Array {
  const count = Math.max(1, Math.floor((1 - level / 100) * (profits.length + 1)));
  const worst = [...profits.keys()].sort((one, other) => profits[one] - profits[other]).slice(0, count);
  const parts = values.map((value, asset) => {
    const days = moves[asset].slice(0, horizon);
    const returnOn = (path: number) => Math.expm1(days.reduce((total, ofDay) => total + ofDay[path], 0) / 100);
    return (-value * worst.reduce((total, path) => total + returnOn(path), 0)) / count;
  });
  const rest = (expectedShortfall - sum(parts)) / sum(parts.map(Math.abs)) || 0;
  return parts.map((part) => part + rest * Math.abs(part));
}
