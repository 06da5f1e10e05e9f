import { carmaFromHalfLives, meanGain } from '../../../processes/carma/carma.ts';
import { B1, FAST_HALF_LIFE, TABLE_2 } from '../../../processes/carma/mg-carma-simulator.ts';
import type { MgCarma } from '../../../processes/carma/mg-carma.ts';
import { atomsFromRates } from '../../../processes/levy/fields.ts';
import { type Atom, mixtureCovariance, mixtureMean, totalIntensity } from '../../../processes/levy/gamma-mixture.ts';

/** What daily measures can tell of an MG-CARMA(2,1) model. The fast root, b1 and the atoms' proportions are Table 2's. */
export interface Features {
  /** Of a day's return. */
  dailyVariance: number;
  /** Of the slow root, in days. */
  halfLife: number;
  /** c of the variance's jumps, a day. For a given half-life, more activity means less variance of variance. */
  activity: number;
  jumpShare: number;
  /** The correlation of the price's jumps with the variance's. */
  leverage: number;
  /** c of the price's own jumps, a day in each direction. */
  priceActivity: number;
  /** The variance of the log of a factor that scales one day's variance and leaves no trace; not part of the model. */
  noise: number;
}

const { intensities, varianceRates, priceRates } = TABLE_2[2];
/** Atoms 2 to 4, which move the variance. All four of the paper's settings share their proportions, up to rounding. */
const TEMPLATE = atomsFromRates(intensities, { varianceRates, priceRates }).slice(1);
const TEMPLATE_LEVERAGE =
  mixtureCovariance(TEMPLATE, 0, 1) / Math.sqrt(mixtureCovariance(TEMPLATE, 0, 0) * mixtureCovariance(TEMPLATE, 1, 1));

/** The coordinates of the search, in the order of `Features`, where the daily variance is relative to the sample's. */
export const COORDINATES = [
  'dailyVariance',
  'halfLife',
  'activity',
  'jumpShare',
  'leverage',
  'priceActivity',
  'noise',
] as const;

export function pointOf(features: Features): Float64Array {
  return Float64Array.from(COORDINATES, (name) =>
    name === 'leverage' || name === 'noise' ? features[name] : Math.log(features[name]),
  );
}

export function featuresOf(point: Float64Array, level = 1): Features {
  const [dailyVariance, halfLife, activity, jumpShare, , priceActivity] = point.map(Math.exp);
  return {
    dailyVariance: level * dailyVariance,
    halfLife,
    activity,
    jumpShare,
    leverage: point[4],
    priceActivity,
    noise: point[6],
  };
}

export const LEAST: Features = {
  dailyVariance: 0.1,
  halfLife: 0.5,
  activity: 0.002,
  jumpShare: 0.001,
  leverage: -0.95,
  priceActivity: 0.002,
  noise: 0.0005,
};
export const GREATEST: Features = {
  dailyVariance: 10,
  halfLife: 250,
  activity: 1.5,
  jumpShare: 0.8,
  leverage: 0.95,
  priceActivity: 2,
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
export function mgCarmaWith({
  dailyVariance,
  halfLife,
  activity,
  jumpShare,
  leverage,
  priceActivity,
}: Features): MgCarma {
  const model = carmaFromHalfLives([halfLife, FAST_HALF_LIFE], [B1]);
  const pace = activity / totalIntensity(TEMPLATE);
  const jumpVariance = jumpShare * dailyVariance;
  const linked = leverage / TEMPLATE_LEVERAGE;
  const varianceScale = (dailyVariance - jumpVariance) / (meanGain(model) * pace * mixtureMean(TEMPLATE, 0));
  const priceScale = linked * Math.sqrt(jumpVariance / (pace * mixtureCovariance(TEMPLATE, 1, 1)));
  const atoms = TEMPLATE.map(({ intensity, jump }) => ({
    intensity: pace * intensity,
    jump: [varianceScale * jump[0], priceScale * jump[1]],
  }));
  return {
    model,
    atoms: [...atoms, ...ownPriceAtoms(priceActivity, jumpVariance * (1 - linked * linked), -mixtureMean(atoms, 1))],
  };
}
