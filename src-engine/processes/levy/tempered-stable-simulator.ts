import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { field } from '../../core/options.ts';
import type { Figure } from '../../core/report.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import { cumulativeSums } from '../../numeric/running-sums.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import { incrementsOf, momentRows, momentsTable } from '../path-summaries.ts';
import type { Simulator } from '../simulator.ts';
import { atomsFromRates, intensityList, rateList, stableIndex, truncationFact } from './fields.ts';
import { mixtureCovariance } from './gamma-mixture.ts';
import {
  temperedMoment,
  type TemperedStable,
  temperedStableIncrements,
  temperedStableShots,
} from './tempered-stable.ts';

const parameters = z.strictObject({
  index: field(stableIndex.default(1.5), {
    label: 'Stable index',
    help: 'How fast small jumps multiply. From 1 on their sizes have no finite sum, and the path has infinite variation.',
  }),
  intensities: field(intensityList.default([0.4, 0.1]), {
    label: 'Intensities c',
    help: 'One for each atom, or kind of jump. Larger means more jumps.',
    unit: 'a day',
  }),
  rates: field(rateList.default([-1, 1]), {
    label: 'Rates λ',
    help: 'One for each atom: its jumps seldom exceed 1/λ, and are downward if λ is negative.',
  }),
  truncation: field(z.number().min(1).max(1e6).default(2000), {
    label: 'Truncation level τ',
    help: 'The series is cut after this many jumps a day on average.',
    unit: 'a day',
  }),
  restoreVariance: field(z.boolean().default(true), {
    label: 'Restore the lost variance',
    help: 'Adds a Brownian motion in place of the small jumps beyond the cut.',
  }),
});

type Parameters = z.infer<typeof parameters>;

function processOf({ intensities, rates, index, truncation }: Parameters): TemperedStable {
  const atoms = atomsFromRates(intensities, { rates });
  if (mixtureCovariance(atoms, 0, 0) > 0) return { atoms, index, truncation };
  throw new InputError('No atom moves the process.', 'Give a rate other than 0 to an atom of positive intensity.');
}

function varianceOf({ atoms, index }: TemperedStable): number {
  return mixtureCovariance(atoms, 0, 0) * temperedMoment(index, 2);
}

function shortfallFigure(process: TemperedStable): Figure {
  const levels = evenlySpaced(0, 6, 25).map((exponent) => 10 ** exponent);
  const values = levels.map((truncation) => 100 * temperedStableShots({ ...process, truncation }).varianceShortfall);
  return {
    kind: 'figure',
    id: 'variance-shortfall',
    title: 'What cutting the series loses',
    caption: 'The centred series keeps its mean of 0 at any cut.',
    x: { scale: 'log', label: 'Truncation level τ (shots a day)', values: levels },
    panels: [{ label: 'Variance lost (%)', series: [{ mark: 'line', name: 'Variance lost', tone: 'accent', values }] }],
  };
}

export const temperedStableSimulator: Simulator<Parameters> = {
  name: 'tempered-stable',
  label: 'Tempered stable process',
  description: 'A pure-jump process with mean 0 and, if you choose, infinite variation, from its centred series.',
  parameters,
  presets: [
    {
      name: 'tempered-stable',
      label: 'Infinite variation, by the centred series',
      days: 5,
      stepsPerDay: 400,
      parameters: parameters.parse({}),
    },
  ],
  preview(settings) {
    const process = processOf(settings);
    const items = [
      { label: 'Variance a day', value: formatNumber(varianceOf(process)) },
      { label: 'Variation', value: settings.index < 1 ? 'Finite' : 'Infinite' },
      truncationFact(temperedStableShots(process)),
    ];
    return [{ kind: 'facts', items }, shortfallFigure(process)];
  },
  simulate(settings, { days, stepsPerDay }, random) {
    const [increments] = temperedStableIncrements(
      processOf(settings),
      settings.restoreVariance,
      random,
      days * stepsPerDay,
      1 / stepsPerDay,
    );
    return [{ key: 'levy', label: 'L', values: cumulativeSums(increments) }];
  },
  describe(settings, { stepsPerDay }, paths) {
    const theory = { mean: 0, variance: varianceOf(processOf(settings)) };
    return [
      { title: 'Against theory', blocks: [momentsTable(momentRows('L', theory, incrementsOf(paths, 0), stepsPerDay))] },
    ];
  },
};
