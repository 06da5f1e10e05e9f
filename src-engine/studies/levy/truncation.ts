import type { Figure, Table } from '../../core/report.ts';
import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import { bisect } from '../../numeric/bisect.ts';
import { seriesIncrements, type ShotNoise } from '../../processes/levy/driver.ts';
import { mixtureShots } from '../../processes/levy/gamma-mixture.ts';
import { createSubordinator } from '../../processes/levy/subordinators.ts';
import { temperedMoment, temperedStableShots } from '../../processes/levy/tempered-stable.ts';
import { drawFirstDay, firstDayMoments, truncationErrors } from '../../processes/levy/truncation.ts';
import { defineExperiment } from '../monte-carlo.ts';
import type { Study } from '../study.ts';
import { productAbout, theoryCell, todorovTauchen } from './paper.ts';

const RATE = Math.LN2 / 0.05;
const INTENSITIES = [5, 15];
const LEVELS = [2, 5, 10, 20, 30, 45, 60, 80, 100];
const QUANTITIES = ['X', 'X²'];

const gammaAtoms = (intensity: number) => [{ intensity, jump: [1] }];

/** In percent: the shortfall of each integral against its expectation without a cut. */
const relativeErrors = defineExperiment<{ intensity: number; level: number }>(
  'truncation-errors',
  ({ intensity, level }, random) => {
    const noise = mixtureShots(gammaAtoms(intensity), 1, level);
    const { first, fromMean, fromVariance } = firstDayMoments(gammaAtoms(intensity), RATE);
    const expected = [first, fromMean + fromVariance];
    return () => drawFirstDay(noise, RATE, random).map((integral, k) => 100 * (1 - integral / expected[k]));
  },
  5000,
);

const approximationError: Study = {
  ...todorovTauchen,
  name: 'tt-figure-1',
  label: 'Figure 1: Error of the cut series',
  description:
    "The relative error in the first day's mean of a gamma process's moving average X and of its square, against the truncation level τ (λ = 1, half-life 0.05).",
  defaultReplications: 10_000,
  printedReplications: 10_000,
  async run({ replications }, context) {
    const designs = INTENSITIES.flatMap((intensity) => LEVELS.map((level) => ({ intensity, level })));
    const samples = await relativeErrors(designs, replications, context);
    const cells = designs.flatMap(({ intensity, level }, index) => {
      const { first, second } = truncationErrors(gammaAtoms(intensity), RATE, Float64Array.of(level / intensity));
      return [first, second].map(([error], k) =>
        theoryCell(String(level), `${QUANTITIES[k]}, c = ${intensity}`, samples[index][k], 100 * error),
      );
    });
    const blocks = INTENSITIES.map((intensity): Figure => ({
      kind: 'figure',
      id: `errors-${intensity}`,
      title: `c = ${intensity}`,
      width: 'half',
      x: { scale: 'linear', label: 'Truncation level τ', values: Float64Array.from(LEVELS) },
      panels: QUANTITIES.map((quantity) => {
        const own = cells.filter(({ column }) => column === `${quantity}, c = ${intensity}`);
        return {
          label: `Error in ${quantity} (%)`,
          series: [
            { mark: 'points', name: 'Simulated', tone: 'accent', values: Float64Array.from(own, ({ value }) => value) },
            {
              mark: 'dashed',
              name: 'Theory',
              tone: 'reference',
              values: Float64Array.from(own, ({ theory = NaN }) => theory),
            },
          ],
        };
      }),
    }));
    const needed = INTENSITIES.map((intensity) => `${formatFixed(intensity * Math.log(100))} at c = ${intensity}`);
    return {
      comparisons: [{ title: 'Relative error, in percent', rowLabel: 'τ', decimals: 1, cells }],
      blocks,
      finding: `An error of 1% in the mean takes a τ of ${needed.join(' and of ')}.`,
    };
  },
};

const VARIANCE = 5;
const stableSeries = (index: number) => (truncation: number) =>
  temperedStableShots({ atoms: gammaAtoms(VARIANCE / temperedMoment(index, 2)), index, truncation });

/** Each has a variance of 5 a day, as the first process of Figure 1 has. */
const SERIES: Record<string, (level: number) => ShotNoise> = {
  Gamma: (level) => createSubordinator('gamma', 5, VARIANCE).shots(1, level),
  'Inverse Gaussian': (level) => createSubordinator('inverse-gaussian', 5, VARIANCE).shots(1, level),
  'Tempered stable, index 1': stableSeries(1),
  'Tempered stable, index 1.5': stableSeries(1.5),
};
const COST_LEVELS = [3, 10, 30, 100];
const LOSSES = [0.1, 0.01, 1e-4, 1e-6];
const DAYS_PER_REPLICATION = 50;

const varianceLost = defineExperiment<{ name: string; level: number }>(
  'truncation-variances',
  ({ name, level }, random) => {
    const noise = SERIES[name](level);
    return () => {
      const [increments] = seriesIncrements(noise, random, DAYS_PER_REPLICATION, 1);
      return [100 * (1 - productAbout(increments, noise.drift[0] + noise.shotMean[0]) / VARIANCE)];
    };
  },
);

function levelNeeded(name: string, loss: number): number {
  return Math.exp(bisect((log) => loss - SERIES[name](Math.exp(log)).varianceShortfall, 0, 45));
}

const accuracyAndCost: Study = {
  ...todorovTauchen,
  name: 'tt-truncation',
  label: 'Accuracy and cost of the truncation',
  description:
    'The share of the variance that a cut at τ shots a day loses, and the shots that a given accuracy costs, for four series with a variance of 5 a day. The time taken is in proportion to the shots.',
  defaultReplications: 1000,
  async run({ replications }, context) {
    const names = Object.keys(SERIES);
    const designs = COST_LEVELS.flatMap((level) => names.map((name) => ({ name, level })));
    const samples = await varianceLost(designs, replications, context);
    const cells = designs.map(({ name, level }, index) =>
      theoryCell(String(level), name, samples[index][0], 100 * SERIES[name](level).varianceShortfall),
    );
    const cost: Table = {
      kind: 'table',
      id: 'cost',
      title: 'Shots a day that an accuracy costs',
      caption:
        'The tempered stable simulator can put a Brownian motion in place of what is lost, and then needs far fewer.',
      columns: [
        { key: 'loss', label: 'Variance lost', values: LOSSES.map((loss) => `1 part in ${formatFixed(1 / loss)}`) },
        ...names.map((name) => ({
          key: name,
          label: name,
          values: Float64Array.from(LOSSES, (loss) => levelNeeded(name, loss)),
        })),
      ],
    };
    const [cheapest, dearest] = [names[0], names[3]].map((name) => formatNumber(levelNeeded(name, 0.01), 2));
    return {
      comparisons: [{ title: 'Variance lost, in percent', rowLabel: 'τ', decimals: 1, cells }],
      blocks: [cost],
      finding: `Keeping 99% of the variance takes ${cheapest} shots a day for the gamma process, and ${dearest} at a stable index of 1.5.`,
    };
  },
};

export const truncationStudies: Study[] = [approximationError, accuracyAndCost];
