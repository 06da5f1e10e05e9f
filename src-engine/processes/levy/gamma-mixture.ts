import { fillGamma } from '../../random/gamma.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { LevyDriver, ShotNoise } from './driver.ts';

/** One term of a mixture of gammas (Todorov and Tauchen 22): a gamma process that moves along `jump`. */
export interface Atom {
  /** c >= 0, a day. */
  intensity: number;
  /** J: 1 / lambda in each coordinate, of either sign, or 0 where the atom leaves that coordinate alone. */
  jump: number[];
  /**
   * Makes the measure mu of (20) continuous: each coordinate of J is multiplied by its own log-normal factor with mean 1,
   * whose log has this standard deviation.
   */
  spread?: number;
}

export function totalIntensity(atoms: Atom[]): number {
  return atoms.reduce((total, { intensity }) => total + intensity, 0);
}

/** E L(1) = sum c J of one coordinate. */
export function mixtureMean(atoms: Atom[], coordinate: number): number {
  return atoms.reduce((total, { intensity, jump }) => total + intensity * jump[coordinate], 0);
}

/** Cov L(1) = sum c J J' of two coordinates. */
export function mixtureCovariance(atoms: Atom[], first: number, second: number): number {
  return atoms.reduce(
    (total, { intensity, jump, spread = 0 }) =>
      total + intensity * jump[first] * jump[second] * Math.exp(first === second ? spread ** 2 : 0),
    0,
  );
}

/** Draws J from the measure mu, scaled to be a probability, and writes `size` times it into `jump`. */
export function drawFromAtoms(atoms: Atom[], size: (random: RandomStream) => number): ShotNoise['draw'] {
  const total = totalIntensity(atoms);
  return (random, jump) => {
    let index = atoms.length - 1;
    for (let rest = index && random.uniform() * total; index > 0 && rest >= atoms[index].intensity; index--) {
      rest -= atoms[index].intensity;
    }
    const { jump: direction, spread } = atoms[index];
    const scale = size(random);
    for (let k = 0; k < jump.length; k++) jump[k] = scale * direction[k];
    if (spread) for (let k = 0; k < jump.length; k++) jump[k] *= Math.exp(spread * (random.normal() - spread / 2));
  };
}

/** A shot with Gamma / c beyond this is lost in the rounding of the others. */
const GREATEST_DEPTH = 40;

/**
 * The series with shots exp(-Gamma / c) V J (25). Cut at tau, it loses exp(-tau / c) of the mean. A positive `truncation`
 * is tau itself, and otherwise tau is the least that loses at most `tolerance`.
 */
export function mixtureShots(atoms: Atom[], tolerance: number, truncation = 0): ShotNoise {
  const total = totalIntensity(atoms);
  const depth = truncation > 0 ? Math.min(truncation / total, GREATEST_DEPTH) : -Math.log(tolerance);
  const lost = truncation > 0 ? Math.exp(-depth) : tolerance;
  return {
    rate: total * depth,
    ...(depth === GREATEST_DEPTH && { nominalRate: truncation }),
    drift: atoms[0].jump.map(() => 0),
    shotMean: atoms[0].jump.map((_, coordinate) => (1 - lost) * mixtureMean(atoms, coordinate)),
    meanShortfall: lost,
    varianceShortfall: lost * lost,
    draw: drawFromAtoms(atoms, (random) => Math.exp(-depth * random.uniform()) * random.exponential()),
  };
}

/** The same atoms as a compound Poisson process: each jumps c times a day, by J times a standard exponential. */
export function compoundPoissonShots(atoms: Atom[]): ShotNoise {
  const rate = totalIntensity(atoms);
  return {
    rate,
    drift: atoms[0].jump.map(() => 0),
    shotMean: atoms[0].jump.map((_, k) => mixtureMean(atoms, k)),
    meanShortfall: 0,
    varianceShortfall: 0,
    draw: drawFromAtoms(atoms, (random) => random.exponential()),
  };
}

/** The two-sided mixture (17), which is the first coordinate of any mixture of atoms without spread. */
export function mixtureDriver(atoms: Atom[]): LevyDriver {
  return {
    mean: mixtureMean(atoms, 0),
    variance: mixtureCovariance(atoms, 0, 0),
    fillIncrements(random, target, duration) {
      const draws = new Float64Array(target.length);
      target.fill(0);
      for (const { intensity, jump } of atoms) {
        fillGamma(random, draws, intensity * duration, jump[0]);
        for (let i = 0; i < target.length; i++) target[i] += draws[i];
      }
      return target;
    },
  };
}
