import { carmaFromHalfLives, meanGain } from '../../../processes/carma/carma.ts';
import { B1, FAST_HALF_LIFE, TABLE_2 } from '../../../processes/carma/mg-carma-simulator.ts';
import type { MgCarma } from '../../../processes/carma/mg-carma.ts';
import { atomsFromRates } from '../../../processes/levy/fields.ts';
import { type Atom, mixtureCovariance, mixtureMean, totalIntensity } from '../../../processes/levy/gamma-mixture.ts';

/** What daily measures can tell of an MG-CARMA(2,1) model. The fast root, b1 and the atoms' proportions are Table 2's. */
export interface Features {
  /** The mean of spot variance. */
  diffusiveVariance: number;
  /** Of the slow root, in days. */
  halfLife: number;
  /** c of the variance's jumps, a day. For a given half-life, more activity means less variance of variance. */
  activity: number;
  jumpShare: number;
  /** The correlation of the price's jumps with the variance's. */
  leverage: number;
  /** The variance of the log of a factor that scales one day's variance and leaves no trace; not part of the model. */
  noise: number;
}

const { intensities, varianceRates, priceRates } = TABLE_2[2];
/** Atom 1 moves the price alone. The paper's four settings share these proportions, up to rounding. */
const [PRICE_ATOM, ...TEMPLATE] = atomsFromRates(intensities, { varianceRates, priceRates });
const TEMPLATE_LEVERAGE =
  mixtureCovariance(TEMPLATE, 0, 1) / Math.sqrt(mixtureCovariance(TEMPLATE, 0, 0) * mixtureCovariance(TEMPLATE, 1, 1));

/** The search runs on the logs of the first four. The diffusive variance is relative to the sample's mean variance. */
export const COORDINATES = ['diffusiveVariance', 'halfLife', 'activity', 'jumpShare', 'leverage', 'noise'] as const;

export function pointOf({ diffusiveVariance, halfLife, activity, jumpShare, leverage, noise }: Features): Float64Array {
  return Float64Array.of(...[diffusiveVariance, halfLife, activity, jumpShare].map(Math.log), leverage, noise);
}

export function featuresOf(point: Float64Array, level = 1): Features {
  const [relative, halfLife, activity, jumpShare] = point.map(Math.exp);
  return { diffusiveVariance: level * relative, halfLife, activity, jumpShare, leverage: point[4], noise: point[5] };
}

/**
 * Adds a move that was found from slopes. Returns show the leverage times the root of the jump share, so that product
 * is what moves linearly: doubt about the share then changes the leverage's size but not its sign.
 */
export function movePoint(point: Float64Array, move: number[]): Float64Array {
  const moved = point.map((value, k) => value + move[k]);
  moved[4] = (moved[4] + (point[4] * move[3]) / 2) * Math.exp(-move[3] / 2);
  return moved;
}

export const LEAST: Features = {
  diffusiveVariance: 0.02,
  halfLife: 0.5,
  activity: 0.002,
  jumpShare: 0.001,
  leverage: -0.95,
  noise: 0.0005,
};
export const GREATEST: Features = {
  diffusiveVariance: 10,
  halfLife: 250,
  activity: 1.5,
  jumpShare: 0.8,
  leverage: 0.95,
  noise: 2,
};

/** An upward and a downward atom of the price alone, with a given variance and as near a given mean as that allows. */
function ownPriceAtoms(intensity: number, variance: number, mean: number): Atom[] {
  const squares = variance / intensity;
  const gap = Math.sign(mean) * Math.min(Math.abs(mean) / intensity, Math.sqrt(squares));
  const span = Math.sqrt(2 * squares - gap * gap);
  return [gap + span, gap - span].map((twice) => ({
    intensity,
    jump: [0, Math.abs(twice) < 1e-9 * span ? 0 : twice / 2],
  }));
}

/** Three atoms that move the variance, then two that move only the price and offset the others' mean, as in Table 2. */
export function mgCarmaWith({ diffusiveVariance, halfLife, activity, jumpShare, leverage }: Features): MgCarma {
  const model = carmaFromHalfLives([halfLife, FAST_HALF_LIFE], [B1]);
  const pace = activity / totalIntensity(TEMPLATE);
  const jumpVariance = (diffusiveVariance * jumpShare) / (1 - jumpShare);
  const linked = leverage / TEMPLATE_LEVERAGE;
  const varianceScale = diffusiveVariance / (meanGain(model) * pace * mixtureMean(TEMPLATE, 0));
  const priceScale = linked * Math.sqrt(jumpVariance / (pace * mixtureCovariance(TEMPLATE, 1, 1)));
  const atoms = TEMPLATE.map(({ intensity, jump }) => ({
    intensity: pace * intensity,
    jump: [varianceScale * jump[0], priceScale * jump[1]],
  }));
  return {
    model,
    atoms: [
      ...atoms,
      ...ownPriceAtoms(pace * PRICE_ATOM.intensity, jumpVariance * (1 - linked * linked), -mixtureMean(atoms, 1)),
    ],
  };
}
