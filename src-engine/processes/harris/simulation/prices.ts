import { mean } from '../../../numeric/statistics.ts';
import { drawPoisson } from '../../../random/poisson.ts';
import type { RandomStream } from '../../../random/stream.ts';
import type { SimulationGrid } from '../../simulator.ts';
import { type HarrisPath, integralsOver, stepEnds, valuesAt } from './path.ts';

/** dY = (mu + beta V) dt + sqrt(V) dB + dJ in percent, with V = periodic factor x Harris process (sections 4.1, 5.1). */
export interface PriceModel {
  mu: number;
  beta: number;
  /** J is compound Poisson with centred normal sizes. */
  jumpsPerDay: number;
  jumpDeviation: number;
  /** Factors for equal parts of a cycle of `cycleDays`, in any unit. Empty for none. */
  pattern: number[];
  cycleDays: number;
}

/** One value a step. */
export interface PricePath {
  /** The Harris process and the spot variance, at the step's end. */
  adjusted: Float64Array;
  spot: Float64Array;
  integrated: Float64Array;
  jumps: Float64Array;
  returns: Float64Array;
}

/** Scaled to a mean of 1. */
export function patternFactors(pattern: number[]): Float64Array {
  const factors = Float64Array.from(pattern.length > 0 ? pattern : [1]);
  const level = mean(factors);
  return factors.map((factor) => factor / level);
}

/** The integral of the periodic factor from 0: the clock on which the pattern is flat. */
function businessClock(factors: Float64Array, cycleDays: number): (time: number) => number {
  const partLength = cycleDays / factors.length;
  let total = 0;
  const before = factors.map((factor) => (total += factor) - factor);
  return (time) => {
    const parts = Math.floor(time / partLength);
    const part = parts % factors.length;
    return partLength * (parts - part + before[part] + factors[part] * (time / partLength - parts));
  };
}

/** Exact on any grid: given the path, a return is normal with the integrated variance as its variance. */
export function harrisPrices(
  path: HarrisPath,
  model: PriceModel,
  grid: SimulationGrid,
  random: RandomStream,
): PricePath {
  const { mu, beta, jumpsPerDay, jumpDeviation, cycleDays } = model;
  const step = 1 / grid.stepsPerDay;
  const ends = stepEnds(grid.days, grid.stepsPerDay);
  const factors = patternFactors(model.pattern);
  const clock = businessClock(factors, cycleDays);
  const integrated = integralsOver({ ...path, times: path.times.map(clock) }, ends.map(clock));
  const adjusted = valuesAt(path, ends);
  // A step that ends with a part of the cycle has that part's factor.
  const partAt = (i: number): number => Math.ceil(((i + 1) * factors.length) / (cycleDays * grid.stepsPerDay)) - 1;
  const spot = adjusted.map((value, i) => value * factors[partAt(i) % factors.length]);
  const jumps = new Float64Array(ends.length);
  const returns = new Float64Array(ends.length);
  for (let i = 0; i < returns.length; i++) {
    const count = jumpsPerDay > 0 ? drawPoisson(random, jumpsPerDay * step) : 0;
    if (count > 0) jumps[i] = jumpDeviation * Math.sqrt(count) * random.normal();
    returns[i] = mu * step + beta * integrated[i] + Math.sqrt(integrated[i]) * random.normal() + jumps[i];
  }
  return { adjusted, spot, integrated, jumps, returns };
}
