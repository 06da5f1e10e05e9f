import { InputError } from '../../../core/errors.ts';
import { formatFixed } from '../../../core/wording/numbers.ts';
import { GrowingColumn } from '../../../numeric/growing-column.ts';
import type { RandomStream } from '../../../random/stream.ts';
import { exponentialHolding, type HoldingLaw } from './holding-times.ts';

/** A path in continuous time: it has `values[i]` from `times[i]` on, and `times[0]` is 0. */
export interface HarrisPath {
  times: Float64Array;
  values: Float64Array;
}

/** Q, as far as a simulation needs it. */
export interface Sampler {
  draw(random: RandomStream): number;
}

const MOST_JUMPS = 20_000_000;

/** Anzarut and Mena's Corollary 1 and equation 8: a fresh draw from Q at the end of each holding time. */
export function harrisPath(marginal: Sampler, holding: HoldingLaw, days: number, random: RandomStream): HarrisPath {
  const [times, values] = [new GrowingColumn(), new GrowingColumn()];
  times.push(0);
  values.push(marginal.draw(random));
  for (let time = holding.first(random); time <= days; time += holding.next(random)) {
    if (times.length > MOST_JUMPS) {
      throw new InputError(
        `The path has more than ${formatFixed(MOST_JUMPS)} jumps.`,
        'Simulate fewer days, or let the process jump less often.',
      );
    }
    times.push(time);
    values.push(marginal.draw(random));
  }
  return { times: times.view(), values: values.view() };
}

/**
 * Theorem 2.1: a chain that stays put with probability `epsilon`, run at the times of a Poisson process of rate
 * alpha / (1 - epsilon). The law is the same for every epsilon in [0, 1).
 */
export function uniformisedPath(
  marginal: Sampler,
  { alpha, epsilon }: { alpha: number; epsilon: number },
  days: number,
  random: RandomStream,
): HarrisPath {
  let state = marginal.draw(random);
  const chain = { draw: () => (random.uniform() < epsilon ? state : (state = marginal.draw(random))) };
  return harrisPath(chain, exponentialHolding(alpha / (1 - epsilon)), days, random);
}

/** The ends of the steps of a regular grid, in days. */
export function stepEnds(days: number, stepsPerDay: number): Float64Array {
  return new Float64Array(days * stepsPerDay).map((_, step) => (step + 1) / stepsPerDay);
}

/** The path at ascending times. */
export function valuesAt({ times, values }: HarrisPath, ascending: Float64Array): Float64Array {
  const result = new Float64Array(ascending.length);
  for (let i = 0, piece = 0; i < ascending.length; i++) {
    while (piece + 1 < times.length && times[piece + 1] <= ascending[i]) piece++;
    result[i] = values[piece];
  }
  return result;
}

/** The exact integral (Theorem 2.2) from 0 to the first of the ascending `ends`, then from each to the next. */
export function integralsOver({ times, values }: HarrisPath, ends: Float64Array): Float64Array {
  const result = new Float64Array(ends.length);
  for (let i = 0, piece = 0, from = 0; i < ends.length; from = ends[i++]) {
    let total = 0;
    for (; piece + 1 < times.length && times[piece + 1] <= ends[i]; from = times[++piece]) {
      total += values[piece] * (times[piece + 1] - from);
    }
    result[i] = total + values[piece] * (ends[i] - from);
  }
  return result;
}
