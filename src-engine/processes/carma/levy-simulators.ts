import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { Facts } from '../../core/report.ts';
import { cumulativeSums } from '../../numeric/running-sums.ts';
import { createStream, type RandomStream } from '../../random/stream.ts';
import type { ShotNoise } from '../levy/driver.ts';
import {
  atomsFromRates,
  intensityList,
  rateList,
  requireFeasibleRate,
  spreadField,
  subordinatorFields,
  truncationFields,
  truncationFact,
} from '../levy/fields.ts';
import { type Atom, mixtureCovariance, mixtureMean, mixtureShots } from '../levy/gamma-mixture.ts';
import { createSubordinator, subordinatorLabels } from '../levy/subordinators.ts';
import { truncationFigure } from '../levy/truncation.ts';
import type { PathColumn, Preset, SimulationGrid, Simulator } from '../simulator.ts';
import { simulateCarma } from './path.ts';
import { incrementsOf, momentRows, momentsTable, pooledCovariance } from '../path-summaries.ts';
import { kernelFigure } from './views.ts';

// The drivers on their own, each with the moving average of Todorov and Tauchen's section 3.2: a CARMA(1,0).

const halfLifeField = field(z.number().min(1e-6).max(1e6).default(0.05), {
  label: 'Half-life',
  help: 'Of the moving average X, which weighs the jumps by an exponential kernel.',
  unit: 'days',
});

function drawColumns(noise: ShotNoise, halfLife: number, grid: SimulationGrid, random: RandomStream): PathColumn[] {
  const { spot, increments } = simulateCarma({ a: [Math.LN2 / halfLife], b: [1] }, noise, grid, random);
  const single = increments.length === 1;
  const levels = increments.map((values, k) => ({
    key: single ? 'levy' : `levy_${k + 1}`,
    label: single ? 'L' : `L${k + 1}`,
    values: cumulativeSums(values),
  }));
  return [...levels, { key: 'moving_average', label: `Moving average X of ${levels[0].label}`, values: spot }];
}

const mixtureParameters = z.strictObject({
  intensities: field(intensityList.default([5]), {
    label: 'Intensities c',
    help: 'One for each atom. A single atom gives the gamma process.',
    unit: 'a day',
  }),
  rates: field(rateList.default([1]), {
    label: 'Rates λ1',
    help: 'One for each atom: its jumps are about 1/λ, downward if λ is negative. 0 means none.',
  }),
  secondRates: field(rateList.default([]), {
    label: 'Rates λ2',
    help: 'The same for a second coordinate, if there is one. An atom with two rates moves both at once.',
  }),
  furtherRates: field(z.array(rateList).max(18).default([]), {
    label: 'Further rates',
    help: 'A list of rates for each further coordinate.',
    advanced: true,
  }),
  spread: spreadField,
  halfLife: halfLifeField,
  ...truncationFields,
});

type MixtureParameters = z.infer<typeof mixtureParameters>;

export function atomsOf({ intensities, rates, secondRates, furtherRates, spread }: MixtureParameters): Atom[] {
  const lists = [rates, ...(secondRates.length > 0 ? [secondRates] : []), ...furtherRates];
  const atoms = atomsFromRates(
    intensities,
    Object.fromEntries(lists.map((list, k) => [`rates λ${k + 1}`, list])),
    spread,
  );
  const idle = lists.findIndex((_, k) => mixtureCovariance(atoms, k, k) === 0);
  if (idle < 0) return atoms;
  throw new InputError(
    `No atom moves coordinate ${idle + 1}.`,
    'Give it a rate other than 0 in an atom of positive intensity.',
  );
}

function correlationOf(atoms: Atom[]): number {
  return mixtureCovariance(atoms, 0, 1) / Math.sqrt(mixtureCovariance(atoms, 0, 0) * mixtureCovariance(atoms, 1, 1));
}

function mixturePreset(name: string, label: string, changes: Partial<MixtureParameters>): Preset<MixtureParameters> {
  return { name, label, days: 1, stepsPerDay: 2000, parameters: mixtureParameters.parse(changes) };
}

export const mixtureSimulator: Simulator<MixtureParameters> = {
  name: 'gamma-mixture',
  label: 'Mixture of gammas',
  description: 'The shot-noise series itself, in one dimension or several, and the error of cutting it.',
  parameters: mixtureParameters,
  presets: [
    mixturePreset('gamma-5', 'Gamma process, Figure 1: c = 5', {}),
    mixturePreset('gamma-15', 'Gamma process, Figure 1: c = 15', { intensities: [15] }),
    mixturePreset('gamma-two-sided', 'Two-sided mixture of gammas', { intensities: [6, 1, 8], rates: [-2, -0.5, 1.6] }),
    mixturePreset('gamma-independent', 'Two gammas, Figure 2a: independent', {
      intensities: [5, 5],
      rates: [0.5, 0],
      secondRates: [0, 0.5],
    }),
    mixturePreset('gamma-dependent', 'Two gammas, Figure 2b: fully dependent', {
      intensities: [10],
      rates: [1],
      secondRates: [2],
    }),
    mixturePreset('gamma-general', 'Two gammas, Figure 2c: general dependence', {
      intensities: [2.5, 2.5, 2.5, 2.5],
      rates: [1, 0, 1, 0.5],
      secondRates: [0, 1, 0.5, 1],
    }),
    mixturePreset('gamma-continuous', 'Two gammas whose jumps have no fixed ratio', {
      intensities: [10],
      rates: [1],
      secondRates: [2],
      spread: 0.7,
    }),
  ],
  preview(settings) {
    const atoms = atomsOf(settings);
    const list = (moment: (k: number) => number) => atoms[0].jump.map((_, k) => formatNumber(moment(k), 3)).join(', ');
    const items: Facts['items'] = [
      { label: 'Mean a day', value: list((k) => mixtureMean(atoms, k)) },
      { label: 'Variance a day', value: list((k) => mixtureCovariance(atoms, k, k)) },
      ...(atoms[0].jump.length > 1
        ? [{ label: 'Correlation', value: formatFixed(correlationOf(atoms), 2), detail: 'of L1 and L2' }]
        : []),
      truncationFact(requireFeasibleRate(mixtureShots(atoms, settings.tolerance, settings.truncation))),
    ];
    return [{ kind: 'facts', items }, truncationFigure(atoms, Math.LN2 / settings.halfLife)];
  },
  simulate: (settings, grid, random) =>
    drawColumns(
      mixtureShots(atomsOf(settings), settings.tolerance, settings.truncation),
      settings.halfLife,
      grid,
      random,
    ),
  describe(settings, { stepsPerDay }, paths) {
    const atoms = atomsOf(settings);
    const increments = atoms[0].jump.map((_, k) => incrementsOf(paths, k));
    const rows = increments.flatMap((values, k) => {
      const theory = { mean: mixtureMean(atoms, k), variance: mixtureCovariance(atoms, k, k) };
      return momentRows(paths[0][k].label, theory, values, stepsPerDay);
    });
    if (increments.length > 1) {
      const covariance = stepsPerDay * pooledCovariance(increments[0], increments[1]);
      rows.push(['Covariance of L1 and L2 over a day', mixtureCovariance(atoms, 0, 1), covariance]);
    }
    const truncation = truncationFigure(atoms, Math.LN2 / settings.halfLife, createStream('truncation'));
    return [{ title: 'Against theory', blocks: [momentsTable(rows), truncation] }];
  },
};

const subordinatorParameters = z.strictObject({
  ...subordinatorFields,
  halfLife: halfLifeField,
  ...truncationFields,
});

type SubordinatorParameters = z.infer<typeof subordinatorParameters>;

function shotsOf({ driver, driverMean, driverVariance, tolerance, truncation }: SubordinatorParameters): ShotNoise {
  return requireFeasibleRate(createSubordinator(driver, driverMean, driverVariance).shots(tolerance, truncation));
}

export const subordinatorSimulator: Simulator<SubordinatorParameters> = {
  name: 'subordinator',
  label: 'Subordinator',
  description: 'A gamma, inverse Gaussian or compound Poisson process with a given mean and variance.',
  parameters: subordinatorParameters,
  presets: (['inverse-gaussian', 'compound-poisson'] as const).map((driver) => ({
    name: `subordinator-${driver}`,
    label: `${subordinatorLabels[driver]} subordinator`,
    days: 100,
    stepsPerDay: 16,
    parameters: subordinatorParameters.parse({ driver, halfLife: 2 }),
  })),
  preview(settings) {
    const rate = Math.LN2 / settings.halfLife;
    const items = [
      { label: 'Mean of X', value: formatNumber(settings.driverMean / rate) },
      { label: 'Variance of X', value: formatNumber(settings.driverVariance / (2 * rate)) },
      truncationFact(shotsOf(settings)),
    ];
    return [
      { kind: 'facts', items },
      { ...kernelFigure({ a: [rate], b: [1] }), width: 'full' },
    ];
  },
  simulate: (settings, grid, random) => drawColumns(shotsOf(settings), settings.halfLife, grid, random),
  describe({ driverMean: mean, driverVariance: variance }, { stepsPerDay }, paths) {
    const rows = momentRows('L', { mean, variance }, incrementsOf(paths, 0), stepsPerDay);
    return [{ title: 'Against theory', blocks: [momentsTable(rows)] }];
  },
};
