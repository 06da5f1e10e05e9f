import { drawInverseGaussian } from '../../random/inverse-gaussian.ts';
import type { LevyDriver } from './driver.ts';

/**
 * The normal inverse Gaussian process with mean 0 and variance 1 a day (Barndorff-Nielsen 1997): a Brownian motion with
 * drift, run on an inverse Gaussian clock. In the usual terms, `shape` is delta sqrt(alpha^2 - beta^2) > 0 and
 * `asymmetry` is beta / alpha in (-1, 1). A day's increment has skewness 3 asymmetry / sqrt(shape) and excess kurtosis
 * 3 (1 + 4 asymmetry^2) / shape.
 */
export function normalInverseGaussianDriver(shape: number, asymmetry: number): LevyDriver {
  const drift = asymmetry * Math.sqrt(shape);
  const diffusion = 1 - asymmetry * asymmetry;
  return {
    mean: 0,
    variance: 1,
    fillIncrements(random, target, duration) {
      for (let i = 0; i < target.length; i++) {
        const clock = drawInverseGaussian(random, duration, shape * duration * duration);
        target[i] = drift * (clock - duration) + Math.sqrt(diffusion * clock) * random.normal();
      }
      return target;
    },
  };
}
