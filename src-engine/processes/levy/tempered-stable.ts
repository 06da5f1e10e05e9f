import { integrate } from '../../numeric/quadrature.ts';
import { gammaCdf, logGamma } from '../../numeric/special.ts';
import type { RandomStream } from '../../random/stream.ts';
import { seriesIncrements, type ShotNoise } from './driver.ts';
import { type Atom, drawFromAtoms, mixtureMean, totalIntensity } from './gamma-mixture.ts';

/**
 * Each atom has the Lévy density c y^(-1 - index) e^(-y) along its J, for an index in (0, 2). From index 1 on the
 * variation is infinite, and the series of shots converges only when centred (Todorov and Tauchen, Theorem 1b).
 */
export interface TemperedStable {
  /** They have no spread. */
  atoms: Atom[];
  index: number;
  /** tau: shots a day. */
  truncation: number;
}

/** The integral of y^power under the Lévy density with c = 1, for a power above the index. */
export function temperedMoment(index: number, power: number): number {
  return Math.exp(logGamma(power - index));
}

/** The integral of y^power, 1 or 2, over the shots with c = 1 that are kept when the stable bound has fallen to `cut`. */
function keptMoment(index: number, cut: number, power: number): number {
  const below = (power * gammaCdf(cut, power)) / ((power + index) * cut ** index);
  const excess = (logSize: number): number => {
    const size = Math.exp(logSize);
    return size ** (power - index) * Math.exp(-size) * (1 - ((cut / size) ** power * index) / (power + index));
  };
  // In logs the integrand is smooth, and beyond e^5 it is below rounding.
  return below + (cut < Math.exp(5) ? integrate(excess, Math.log(cut), 5, 1e-12) : 0);
}

/** Shots smaller than this are lost in the rounding of the others. */
const LEAST_CUT = 1e-30;

/**
 * Rosiński's (2001) series H = J min((index Gamma / c)^(-1 / index), V U^(1 / index)), cut at tau. The drift is the sum of
 * the centring constants of equation 6, taken over jumps of every size so that the process has mean 0.
 */
export function temperedStableShots({ atoms, index, truncation }: TemperedStable): ShotNoise {
  const total = totalIntensity(atoms);
  const rate = Math.min(truncation, total / (index * LEAST_CUT ** index));
  const cut = ((index * rate) / total) ** (-1 / index);
  const keptMean = keptMoment(index, cut, 1);
  const shotMean = atoms[0].jump.map((_, k) => keptMean * mixtureMean(atoms, k));
  return {
    rate,
    nominalRate: truncation,
    drift: shotMean.map((mean) => -mean),
    shotMean,
    meanShortfall: 0,
    varianceShortfall: Math.max(0, 1 - keptMoment(index, cut, 2) / temperedMoment(index, 2)),
    draw: drawFromAtoms(atoms, (random) =>
      Math.min(cut * random.uniform() ** (-1 / index), random.exponential() * random.uniform() ** (1 / index)),
    ),
  };
}

/**
 * Each coordinate's increments over `count` steps of `duration` days. The jumps beyond the cut are very many and very
 * small, so `restore` adds a Brownian motion with their variance (Asmussen and Rosiński 2001).
 */
export function temperedStableIncrements(
  process: TemperedStable,
  restore: boolean,
  random: RandomStream,
  count: number,
  duration: number,
): Float64Array[] {
  const noise = temperedStableShots(process);
  const increments = seriesIncrements(noise, random, count, duration);
  if (!restore) return increments;
  const normals = new Float64Array(count);
  for (const { intensity, jump } of process.atoms) {
    const deviation = Math.sqrt(intensity * duration * noise.varianceShortfall * temperedMoment(process.index, 2));
    random.fillNormal(normals);
    increments.forEach((values, k) => {
      for (let i = 0; i < count; i++) values[i] += deviation * jump[k] * normals[i];
    });
  }
  return increments;
}
