import { finite, mean, sorted } from '../../../numeric/statistics.ts';
import { type Carma, meanGain } from '../../../processes/carma/carma.ts';
import { simulateCarma } from '../../../processes/carma/path.ts';
import { limitRate, type ShotNoise } from '../../../processes/levy/driver.ts';
import { createSubordinator, type SubordinatorName } from '../../../processes/levy/subordinators.ts';
import type { RandomStream } from '../../../random/stream.ts';

const TOLERANCE = 1e-4;
const MOST_SHOTS_A_STEP = 20;

/** A model with the first two moments of its driver. */
export interface DrivenCarma {
  model: Carma;
  driverMean: number;
  driverVariance: number;
}

export function shotsOf({ driverMean, driverVariance }: DrivenCarma, driver: SubordinatorName): ShotNoise {
  return createSubordinator(driver, driverMean, driverVariance).shots(TOLERANCE);
}

/** About `count` steps' average variance, scaled to have the model's mean exactly. */
export function simulateVariances(
  driven: DrivenCarma,
  driver: SubordinatorName,
  stepsPerDay: number,
  count: number,
  random: RandomStream,
): Float64Array {
  const noise = limitRate(shotsOf(driven, driver), MOST_SHOTS_A_STEP * stepsPerDay);
  const grid = { days: Math.ceil(count / stepsPerDay), stepsPerDay };
  const { integrated } = simulateCarma(driven.model, noise, grid, random);
  const scale = (driven.driverMean * meanGain(driven.model)) / (mean(integrated) || Infinity);
  return integrated.map((value) => Math.max(0, value) * scale);
}

/** The share of an ascending sample at or below each of the ascending points. */
export function empiricalCdf(ascending: Float64Array, points: Float64Array): Float64Array {
  let below = 0;
  return points.map((point) => {
    while (ascending[below] <= point) below++;
    return below / ascending.length;
  });
}

/** Kolmogorov's distance between two samples' CDFs, taken at the data. */
export function cdfDistance(data: Float64Array, simulated: Float64Array): number {
  const ascending = sorted(finite(data));
  const own = empiricalCdf(ascending, ascending);
  return empiricalCdf(sorted(finite(simulated)), ascending).reduce(
    (most, share, i) => Math.max(most, Math.abs(share - own[i])),
    0,
  );
}
