import { expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import { DAY } from '../../../src-engine/market/zone.ts';
import { GigSampler } from '../../../src-engine/random/gig.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { observe } from '../../../src-engine/studies/harris/paper.ts';
import { harrisPathTask } from '../../../src-engine/tasks/harris-path.ts';
import { simulateTask } from '../../../src-engine/tasks/simulate.ts';
import type { TaskResources } from '../../../src-engine/tasks/task.ts';
import { madeUpBars } from '../../support/bars.ts';

const nothing: TaskResources = { datasets: {}, files: [], earlierRuns: [] };
const { series: bars } = madeUpBars({ days: 1 });

const run = async (resources: Partial<TaskResources>, input = {}) =>
  harrisPathTask.run(
    harrisPathTask.input.parse({ iterations: 100, ...input }),
    { ...nothing, ...resources },
    createContext('1'),
  );

function datasetOf(time: Float64Array, close: Float64Array) {
  const series: MarketSeries = { ...bars, kind: 'trades', time, columns: { close } };
  return { datasets: { series: [{ name: 'path', series }] } };
}

test.each([
  ['harris-figure-1', 'normal', 1],
  ['harris-figure-2', 'discrete', 2],
  ['harris-figure-3', 'gig', 3],
])('finds the law and the rate behind a simulation of %s', async (preset, marginal, alpha) => {
  const result = await simulateTask.run(simulateTask.input.parse({ preset, days: 100 }), nothing, createContext('1'));
  const { summary } = await run({ earlierRuns: [{ task: 'simulate', input: {}, result }] });
  expect(summary.marginal).toBe(marginal);
  expect(summary.estimates).toHaveLength(5);
  for (const estimate of summary.estimates)
    expect(Math.abs(estimate.alpha - alpha)).toBeLessThan(4 * Math.sqrt(alpha / 80));
});

test('uses the irregular times of a data set, where counting changes falls short', async () => {
  const random = createStream(1);
  let time = 0;
  const times = Float64Array.from({ length: 1000 }, () => (time += random.exponential() / 3));
  const { values } = observe(new GigSampler({ lambda: -2, kappa: 4, eta: 1 }), 3, times, random);
  const { summary, exports } = await run(
    datasetOf(
      times.map((days) => days * DAY),
      values,
    ),
    { marginal: 'log-normal' },
  );
  // The standard error of the efficient estimates is 0.15.
  expect(summary.estimates.map(({ alpha }) => Math.abs(alpha - 3) < 0.6)).toEqual([false, true, true, true, true]);
  expect(exports?.[0].columns.map(({ key }) => key)).toEqual([
    'time',
    'median',
    'lower_50',
    'upper_50',
    'lower_90',
    'upper_90',
  ]);
});

test('warns of market prices, and refuses a path without changes or outside the law', async () => {
  const { summary } = await run({ datasets: { series: [{ name: 'bars', series: bars }] } });
  expect(summary.warnings[0]).toMatch(/fit the harris model instead/);
  await expect(
    run(
      datasetOf(
        bars.time,
        bars.time.map(() => 1),
      ),
    ),
  ).rejects.toThrow(/changes 0 times/);
  await expect(run(datasetOf(bars.time, bars.time.map(Math.sin)), { marginal: 'gig' })).rejects.toThrow(
    /values of 0 or less/,
  );
});
