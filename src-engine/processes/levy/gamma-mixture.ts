import { fillGamma } from '../../random/gamma.ts';
import type { LevyDriver, ShotNoise } from './driver.ts';

/** One term of a mixture of gammas (Todorov and Tauchen 22): a gamma process that moves along `jump`. */
export interface Atom {
  /** c >= 0, a day. */
  intensity: number;
  /** J: 1 / lambda in each coordinate, of either sign, or 0 where the atom leaves that coordinate alone. */
  jump: number[];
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
  return atoms.reduce((total, { intensity, jump }) => total + intensity * jump[first] * jump[second], 0);
}

/** The series with shots exp(-Gamma / c) V J (25). Cut at tau, it loses exp(-tau / c) of the mean. */
export function mixtureShots(atoms: Atom[], tolerance: number): ShotNoise {
  const total = totalIntensity(atoms);
  const depth = -Math.log(tolerance);
  return {
    rate: total * depth,
    drift: atoms[0].jump.map(() => 0),
    shotMean: atoms[0].jump.map((_, coordinate) => (1 - tolerance) * mixtureMean(atoms, coordinate)),
    meanShortfall: tolerance,
    varianceShortfall: tolerance * tolerance,
    draw(random, jump) {
      let index = atoms.length - 1;
      for (let rest = index && random.uniform() * total; index > 0 && rest >= atoms[index].intensity; index--) {
        rest -= atoms[index].intensity;
      }
      const size = Math.exp(-depth * random.uniform()) * random.exponential();
      for (let k = 0; k < jump.length; k++) jump[k] = size * atoms[index].jump[k];
    },
  };
}

/** The two-sided mixture (17), which is the first coordinate of any mixture. */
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
