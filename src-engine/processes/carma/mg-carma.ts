import { type Atom, mixtureCovariance, mixtureMean } from '../levy/gamma-mixture.ts';
import { spotAutocovariance } from './autocovariance.ts';
import { type Carma, meanGain } from './carma.ts';

/** Todorov and Tauchen's price model (30, 31). Each atom's jump is [of the variance's driver, of the price]. */
export interface MgCarma {
  model: Carma;
  atoms: Atom[];
}

export interface MgCarmaMoments {
  /** Of L_sigma(1). */
  driver: { mean: number; variance: number };
  /** Of L_p(1). */
  priceJumps: { mean: number; variance: number };
  jumpCovariance: number;
  /** The correlation of the two; 0 if the price never jumps. */
  leverage: number;
  meanSpotVariance: number;
  varianceOfSpotVariance: number;
  /** Of a day's return, without a risk premium. */
  dailyVariance: number;
  jumpShare: number;
}

export function mgCarmaMoments({ model, atoms }: MgCarma): MgCarmaMoments {
  const [driver, priceJumps] = [0, 1].map((k) => ({
    mean: mixtureMean(atoms, k),
    variance: mixtureCovariance(atoms, k, k),
  }));
  const jumpCovariance = mixtureCovariance(atoms, 0, 1);
  const meanSpotVariance = driver.mean * meanGain(model);
  const dailyVariance = meanSpotVariance + priceJumps.variance;
  return {
    driver,
    priceJumps,
    jumpCovariance,
    meanSpotVariance,
    dailyVariance,
    leverage: jumpCovariance && jumpCovariance / Math.sqrt(driver.variance * priceJumps.variance),
    varianceOfSpotVariance: driver.variance * spotAutocovariance(model, 1, 0)[0],
    jumpShare: priceJumps.variance / dailyVariance,
  };
}
