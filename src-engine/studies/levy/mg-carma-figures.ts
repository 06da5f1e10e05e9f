import type { Figure } from '../../core/report.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import { ReusedBuffers } from '../../numeric/buffers.ts';
import { blockSums, cumulativeSums } from '../../numeric/running-sums.ts';
import { evenlySpaced, mean } from '../../numeric/statistics.ts';
import { integratedAutocovariance } from '../../processes/carma/autocovariance.ts';
import {
  mgCarmaFromParameters,
  type MgCarmaParameters,
  mgCarmaSimulator,
  TABLE_2,
} from '../../processes/carma/mg-carma-simulator.ts';
import { mgCarmaMoments } from '../../processes/carma/mg-carma.ts';
import { dailyVariation } from '../../processes/carma/price.ts';
import { columnOf } from '../../processes/path-summaries.ts';
import type { PathColumn } from '../../processes/simulator.ts';
import { createStream } from '../../random/stream.ts';
import { defineExperiment, meanEstimate } from '../monte-carlo.ts';
import type { Study } from '../study.ts';
import { productAbout, theoryCell, todorovTauchen } from './paper.ts';

const GRID = { days: 1000, stepsPerDay: 16 };
const LAG_DAYS = 10;

interface Moment {
  name: string;
  theory: number;
  of(column: (key: string) => Float64Array): number;
}

function momentsOf(parameters: MgCarmaParameters): Moment[] {
  const mgCarma = mgCarmaFromParameters(parameters);
  const { driver, priceJumps, meanSpotVariance: level, ...theory } = mgCarmaMoments(mgCarma);
  const { stepsPerDay } = GRID;
  const jumpMean = priceJumps.mean / stepsPerDay;
  return [
    {
      name: 'Daily variance of returns',
      theory: theory.dailyVariance,
      of: (column) => stepsPerDay * productAbout(column('return'), 0),
    },
    {
      name: 'Daily variance of price jumps',
      theory: priceJumps.variance,
      of: (column) => stepsPerDay * productAbout(column('price_jump'), jumpMean),
    },
    { name: 'Mean of spot variance', theory: level, of: (column) => mean(column('spot_variance')) },
    {
      name: 'Variance of spot variance',
      theory: theory.varianceOfSpotVariance,
      of: (column) => productAbout(column('spot_variance'), level),
    },
    {
      name: `Autocovariance of daily variance at ${LAG_DAYS} days`,
      theory: driver.variance * integratedAutocovariance(mgCarma.model, 1, LAG_DAYS)[LAG_DAYS],
      of(column) {
        const daily = blockSums(column('integrated_variance'), stepsPerDay);
        return productAbout(daily, level, daily.subarray(LAG_DAYS));
      },
    },
    {
      name: 'Covariance of price and variance jumps',
      theory: theory.jumpCovariance,
      of: (column) =>
        stepsPerDay *
        productAbout(column('price_jump'), jumpMean, column('driver_increment'), driver.mean / stepsPerDay),
    },
  ];
}

/** The moments of one path, and last its mean bipower variation. */
const pathMoments = defineExperiment<MgCarmaParameters>('mg-carma-moments', (parameters, random) => {
  const moments = momentsOf(parameters);
  const buffers = new ReusedBuffers();
  return () => {
    buffers.recycle();
    const path = mgCarmaSimulator.simulate(parameters, GRID, random, buffers);
    const { bipower } = dailyVariation(columnOf(path, 'return'), GRID.stepsPerDay);
    return [
      ...moments.map(({ of }) => of((key) => columnOf(path, key))),
      (mean(bipower) * GRID.stepsPerDay) / (GRID.stepsPerDay - 1),
    ];
  };
});

function pathFigure(path: PathColumn[]): Figure {
  const panels: [string, Float64Array][] = [
    ['(a) Spot variance', columnOf(path, 'spot_variance')],
    ['(b) Driver of the variance', cumulativeSums(columnOf(path, 'driver_increment'))],
    ['(c) Sum of price jumps (%)', cumulativeSums(columnOf(path, 'price_jump'))],
    ['(d) Half-hour return (%)', columnOf(path, 'return')],
  ];
  return {
    kind: 'figure',
    id: 'path',
    title: 'One path',
    x: {
      scale: 'linear',
      label: 'Day',
      values: evenlySpaced(1 / GRID.stepsPerDay, GRID.days, GRID.days * GRID.stepsPerDay),
    },
    panels: panels.map(([label, values]) => ({
      label,
      series: [{ mark: 'line', name: label.slice(4), tone: 'accent', values }],
    })),
  };
}

/** Figures 7 to 9 describe the path of Figure 6, so its study has them as further tabs. */
export const mgCarmaStudies: Study[] = TABLE_2.map(({ figure, halfLife, share }, index) => ({
  ...todorovTauchen,
  name: `tt-figure-${figure}`,
  label: `${figure === 6 ? 'Figures 6 to 9' : `Figure ${figure}`}: Half-life ${halfLife} days, ${share}% jumps`,
  description:
    'One path of the MG-CARMA model of Table 2, over 1,000 days of 16 returns, and its moments over many such paths.',
  defaultReplications: 1000,
  async run({ replications }, context) {
    const { parameters } = mgCarmaSimulator.presets[index];
    const [samples] = await pathMoments([parameters], replications, context);
    const cells = momentsOf(parameters).map(({ name, theory }, k) => theoryCell(name, 'Value', samples[k], theory));
    const bipower = {
      row: 'Mean bipower variation',
      column: 'Value',
      ...meanEstimate(samples[cells.length]),
      printed: NaN,
    };
    const path = mgCarmaSimulator.simulate(parameters, GRID, createStream(context.seed, 'path'));
    const [variance, jumps] = cells.map(({ value }) => value);
    return {
      comparisons: [
        {
          title: 'Simulated against theoretical moments',
          rowLabel: 'Quantity',
          decimals: 3,
          cells: [...cells, bipower],
        },
      ],
      blocks: [pathFigure(path)],
      sections: figure === 6 ? mgCarmaSimulator.describe(parameters, GRID, [path]).slice(0, -1) : [],
      finding: `The daily variance is ${formatFixed(variance, 2)} and jumps make ${formatFixed((100 * jumps) / variance)}% of it; the paper aims at 1 and ${share}%.`,
    };
  },
}));
