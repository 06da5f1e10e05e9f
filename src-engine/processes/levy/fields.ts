import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { formatCount, formatNumber } from '../../core/wording/numbers.ts';
import type { Facts } from '../../core/report.ts';
import type { ShotNoise } from './driver.ts';
import { type Atom, totalIntensity } from './gamma-mixture.ts';
import { subordinatorLabels, SUBORDINATORS } from './subordinators.ts';

// The parameters and checks that the Lévy-driven simulators share.

const MOST_SHOTS_A_DAY = 1e6;

const MOST_ATOMS = 50;

export const modestNumber = z.number().min(-1e12).max(1e12);
export const positiveNumber = z.number().min(1e-20).max(1e20);
export const intensityList = z.array(z.number().min(0).max(1e6)).min(1).max(MOST_ATOMS);
export const rateList = z.array(modestNumber).max(MOST_ATOMS);

export const truncationFields = {
  tolerance: field(z.number().min(1e-15).max(0.99).default(1e-6), {
    label: 'Truncation tolerance',
    help: "The largest share of the driver's mean or variance that cutting its series of jumps may lose.",
    advanced: true,
  }),
  truncation: field(z.number().min(0).max(MOST_SHOTS_A_DAY).default(0), {
    label: 'Truncation level τ',
    help: 'If above 0, the series is cut after this many jumps a day on average, whatever the tolerance.',
    unit: 'a day',
    advanced: true,
  }),
};

export const spreadField = field(z.number().min(0).max(3).default(0), {
  label: 'Spread of the atoms',
  help: 'Above 0, jumps that come together have no fixed ratio: each is scaled by a log-normal factor with mean 1 and this deviation of its log.',
  advanced: true,
});

export const stableIndex = z.number().min(0.01).max(1.99);

/** The length limit also bounds how deeply a formula can nest. */
export const formulaText = z.string().max(1000);

export const eulerFields = {
  burnInDays: field(z.int().min(0).max(100_000).default(250), {
    label: 'Burn-in',
    help: 'Days run and dropped, so that the path forgets its start. The time t stays at 0 during them.',
    unit: 'days',
  }),
  substeps: field(z.int().min(1).max(1000).default(4), {
    label: 'Substeps',
    help: 'Euler steps within each recorded step. The bias falls in proportion.',
    advanced: true,
  }),
};

/** The defaults are those of Brockwell and Lindner's fit to the DM/US$ rate. */
export const subordinatorFields = {
  driver: field(z.enum(SUBORDINATORS).default('gamma'), {
    label: 'Driver',
    help: 'The law of the upward jumps. Compound Poisson has finitely many, of exponential size.',
    choiceLabels: subordinatorLabels,
  }),
  driverMean: field(positiveNumber.default(0.3291), {
    label: 'Driver mean',
    help: "E L(1): the driver's mean rise in a day.",
  }),
  driverVariance: field(positiveNumber.default(0.3954), {
    label: 'Driver variance',
    help: 'The variance of that rise, Var L(1). A larger one means fewer and larger jumps.',
  }),
};

/** Atoms from Table 2's layout: one list of rates lambda for each named coordinate, where 0 stands for no jump. */
export function atomsFromRates(intensities: number[], rates: Record<string, number[]>, spread = 0): Atom[] {
  for (const [name, { length }] of Object.entries(rates)) {
    if (length === intensities.length) continue;
    throw new InputError(
      `The intensities describe ${formatCount(intensities.length, 'atom')}, but the ${name} have ${formatCount(length, 'value')}.`,
      'Give one rate for each atom, with 0 where the atom does not jump.',
    );
  }
  const lists = Object.values(rates);
  const atoms = intensities.map((intensity, i) => ({
    intensity,
    jump: lists.map((list) => list[i] && 1 / list[i]),
    ...(spread > 0 && { spread }),
  }));
  if (atoms.some(({ jump }) => jump.some((size) => Math.abs(size) > 1e12))) {
    throw new InputError('A rate is so close to 0 that its jumps are too large to hold.', 'Use 0 itself for no jump.');
  }
  if (totalIntensity(atoms) > 0) return atoms;
  throw new InputError('Every intensity is 0, so the process never jumps.', 'Make at least one intensity positive.');
}

export function requireFeasibleRate(noise: ShotNoise): ShotNoise {
  if (noise.rate <= MOST_SHOTS_A_DAY) return noise;
  throw new InputError(
    `The driver would need ${formatNumber(noise.rate, 2)} jumps a day, and at most ${formatNumber(MOST_SHOTS_A_DAY)} can be drawn.`,
    'Loosen the truncation tolerance, set the truncation level, or give the driver fewer and larger jumps.',
  );
}

export function truncationFact({
  rate,
  nominalRate = rate,
  meanShortfall,
  varianceShortfall,
}: ShotNoise): Facts['items'][number] {
  const exact = meanShortfall === 0 && varianceShortfall === 0;
  const loss = `the cut loses ${formatNumber(meanShortfall, 2)} of the mean and ${formatNumber(varianceShortfall, 2)} of the variance`;
  return {
    label: 'Shots a day (τ)',
    value: formatNumber(nominalRate, 3),
    detail: exact ? 'no jump is left out' : loss,
  };
}
