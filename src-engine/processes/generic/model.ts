import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import type { RandomStream } from '../../random/stream.ts';
import { type Formula, parseFormula, parseFormulaRows } from '../formula.ts';
import { seriesIncrements, type ShotNoise } from '../levy/driver.ts';
import { atomsFromRates, requireFeasibleRate } from '../levy/fields.ts';
import { compoundPoissonShots, mixtureShots } from '../levy/gamma-mixture.ts';
import { temperedStableIncrements, temperedStableShots } from '../levy/tempered-stable.ts';
import type { GenericParameters } from './parameters.ts';

const TEMPERED_STABLE_TRUNCATION = 2000;

/** The jumps of every driver, then those of L_p1 and of L_p2. */
export interface Jumps {
  noise: ShotNoise;
  increments(random: RandomStream, count: number, duration: number): Float64Array[];
}

/**
 * dp = mu dt + sigma dL_p1 + dL_p2, sigma² = h(c'X) and dX = a dt + b dL_X (Todorov and Tauchen 27 to 29). The formulas
 * read the factors, then t, then the variance, and `link` reads c'X alone.
 */
export interface GenericModel {
  drifts: Formula[];
  loadings: Formula[][];
  weights: number[];
  link: Formula;
  priceDrift: Formula;
  /** One for each driver. */
  brownian: number[];
  correlations: number[];
  jumps: Jumps | null;
}

function requireCount(name: string, found: number, wanted: number, each: string): void {
  if (found === wanted) return;
  throw new InputError(
    `The model has ${formatCount(wanted, each)}, but ${found} ${found === 1 ? 'is' : 'are'} given for ${name}.`,
    `Give one for each ${each}.`,
  );
}

function listOr(fallback: number, values: number[], name: string, wanted: number, each: string): number[] {
  if (values.length === 0) return new Array<number>(wanted).fill(fallback);
  requireCount(name, values.length, wanted, each);
  return values;
}

function jumpsOf(settings: GenericParameters, driverCount: number): Jumps | null {
  const { intensities, driverRates, jumpLaw, index, tolerance, truncation } = settings;
  if (intensities.every((intensity) => intensity === 0)) return null;
  if (driverRates.length > 0) requireCount('the lists of driver rates', driverRates.length, driverCount, 'driver');
  const lists: [string, number[]][] = [
    ...Array.from({ length: driverCount }, (_, k): [string, number[]] => [
      `rates of driver ${k + 1}`,
      driverRates[k] ?? [],
    ]),
    ['scaled price rates', settings.scaledPriceRates],
    ['price rates', settings.priceRates],
  ];
  const atoms = atomsFromRates(
    intensities,
    Object.fromEntries(lists.map(([name, rates]) => [name, rates.length > 0 ? rates : intensities.map(() => 0)])),
  );
  const shared = atoms.findIndex(({ jump }) => jump[driverCount] !== 0 && jump[driverCount + 1] !== 0);
  if (shared >= 0) {
    throw new InputError(
      `Atom ${shared + 1} has both a price rate and a scaled price rate, but the price's two Lévy processes are independent.`,
      'Set one of the two rates to 0.',
    );
  }
  if (jumpLaw === 'tempered-stable') {
    const process = { atoms, index, truncation: truncation || TEMPERED_STABLE_TRUNCATION };
    return {
      noise: temperedStableShots(process),
      increments: (random, count, duration) => temperedStableIncrements(process, true, random, count, duration),
    };
  }
  const shots = jumpLaw === 'gamma' ? mixtureShots(atoms, tolerance, truncation) : compoundPoissonShots(atoms);
  const noise = {
    ...requireFeasibleRate(shots),
    drift: shots.shotMean.map((mean, k) => (k < driverCount ? 0 : -mean)),
  };
  return { noise, increments: (random, count, duration) => seriesIncrements(noise, random, count, duration) };
}

/** Throws an InputError that names what does not fit together. */
export function genericModelOf(settings: GenericParameters): GenericModel {
  const factorCount = settings.start.length;
  const names = [...settings.start.map((_, k) => `X${k + 1}`), 't', 'V'];
  const drifts = parseFormulaRows(settings.factorDrifts, names, 'The drift formula').flat();
  const loadings = parseFormulaRows(settings.factorLoadings, names, 'The loading formula');
  requireCount('the drifts', drifts.length, factorCount, 'factor');
  requireCount('the rows of loadings', loadings.length, factorCount, 'factor');
  const driverCount = loadings[0].length;
  loadings.forEach((row, k) => requireCount(`the loadings in row ${k + 1}`, row.length, driverCount, 'driver'));
  const correlations = listOr(0, settings.correlations, 'the correlations', driverCount, 'driver');
  if (Math.hypot(...correlations) > 1 + 1e-12) {
    throw new InputError(
      "The drivers' Brownian motions are independent, so the squares of their correlations with the price cannot add up to more than 1.",
      'Make the correlations smaller.',
    );
  }
  return {
    drifts,
    loadings,
    weights: listOr(1, settings.weights, 'the weights', factorCount, 'factor'),
    link: parseFormula(settings.link, ['x'], 'The variance formula'),
    priceDrift: parseFormula(settings.priceDrift, names, "The formula of the price's drift"),
    brownian: listOr(0, settings.driverBrownian, 'the Brownian parts', driverCount, 'driver'),
    correlations,
    jumps: jumpsOf(settings, driverCount),
  };
}
