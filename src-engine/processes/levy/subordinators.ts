import { gammaCdf, gammaQuantile } from '../../numeric/special.ts';
import { drawGamma } from '../../random/gamma.ts';
import { drawInverseGaussian } from '../../random/inverse-gaussian.ts';
import { drawPoisson } from '../../random/poisson.ts';
import type { ShotNoise, Subordinator } from './driver.ts';
import { compoundPoissonShots, mixtureDriver, mixtureShots } from './gamma-mixture.ts';

export const SUBORDINATORS = ['gamma', 'inverse-gaussian', 'compound-poisson'] as const;
export type SubordinatorName = (typeof SUBORDINATORS)[number];

export const subordinatorLabels: Record<SubordinatorName, string> = {
  gamma: 'Gamma',
  'inverse-gaussian': 'Inverse Gaussian',
  'compound-poisson': 'Compound Poisson',
};

/** Lévy density c exp(-lambda y) / y (Todorov and Tauchen 10), with mean c / lambda and variance c / lambda². */
function gammaProcess(mean: number, variance: number): Subordinator {
  const atoms = [{ intensity: (mean * mean) / variance, jump: [variance / mean] }];
  return { ...mixtureDriver(atoms), shots: (tolerance, truncation) => mixtureShots(atoms, tolerance, truncation) };
}

/** Exponential jumps, with mean rate * size and variance 2 rate * size². There is nothing to cut. */
function compoundPoissonProcess(mean: number, variance: number): Subordinator {
  const size = variance / (2 * mean);
  const rate = mean / size;
  return {
    mean,
    variance,
    fillIncrements(random, target, duration) {
      for (let i = 0; i < target.length; i++) {
        const count = drawPoisson(random, rate * duration);
        target[i] = count === 0 ? 0 : size * drawGamma(random, count);
      }
      return target;
    },
    shots: () => compoundPoissonShots([{ intensity: rate, jump: [size] }]),
  };
}

/**
 * The Lévy density is that of a 1/2-stable process times exp(-y / scale), so the shots are the stable series thinned by
 * that factor (Rosiński 2001). The jumps below the cut are very many and hardly vary: their mean becomes a drift.
 */
function inverseGaussianShots(mean: number, variance: number, tolerance: number, truncation = 0): ShotNoise {
  const scale = (2 * variance) / mean;
  const cut = truncation > 0 ? ((2 * mean) / (scale * truncation)) ** 2 / Math.PI : gammaQuantile(tolerance, 1.5);
  const drift = mean * gammaCdf(cut, 0.5);
  return {
    rate: (2 * mean) / (scale * Math.sqrt(Math.PI * cut)),
    drift: [drift],
    shotMean: [mean - drift],
    meanShortfall: 0,
    varianceShortfall: gammaCdf(cut, 1.5),
    draw(random, jump) {
      const size = cut / random.uniform() ** 2;
      jump[0] = random.exponential() > size ? scale * size : 0;
    },
  };
}

function inverseGaussianProcess(mean: number, variance: number): Subordinator {
  return {
    mean,
    variance,
    fillIncrements(random, target, duration) {
      const shape = (mean ** 3 / variance) * duration * duration;
      for (let i = 0; i < target.length; i++) target[i] = drawInverseGaussian(random, mean * duration, shape);
      return target;
    },
    shots: (tolerance, truncation) => inverseGaussianShots(mean, variance, tolerance, truncation),
  };
}

/** The subordinator of a family with E L(1) = mean > 0 and Var L(1) = variance > 0. */
export function createSubordinator(name: SubordinatorName, mean: number, variance: number): Subordinator {
  if (name === 'gamma') return gammaProcess(mean, variance);
  return name === 'inverse-gaussian' ? inverseGaussianProcess(mean, variance) : compoundPoissonProcess(mean, variance);
}
