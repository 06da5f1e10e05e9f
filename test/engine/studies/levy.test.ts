import { expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import { studyTask } from '../../../src-engine/tasks/study.ts';
import { seriesOfPath, simulate } from '../../support/carma.ts';

function run(name: string, replications?: number, series?: MarketSeries) {
  const datasets = series ? { series: [{ name: 'simulated', series }] } : {};
  return studyTask.run({ name, replications }, { datasets, files: [], earlierRuns: [] }, createContext('1'));
}

test.each([
  ['tt-figure-1', 1000],
  ['tt-truncation', 100],
  ['tt-figure-2', 2000],
  ['tt-figure-6', 400],
  ['bl-figure-4', 20],
])('%s agrees with theory, and claims nothing about print', async (name, replications) => {
  const { summary, report } = await run(name, replications);
  const cells = summary.cells.filter(({ theory }) => theory !== undefined);
  expect(cells.length).toBeGreaterThanOrEqual(6);
  for (const { row, column, value, standardError, theory = NaN } of cells) {
    expect(Math.abs(value - theory), `${row}, ${column}`).toBeLessThan(4 * standardError);
  }
  expect(summary.compared).toBe(0);
  const ids = report.sections.flatMap(({ blocks }) => blocks.flatMap((block) => ('id' in block ? block.id : [])));
  expect(new Set(ids).size).toBe(ids.length);
});

test("Brockwell and Lindner's Figure 1 follows equation 3.9 up to its limit", async () => {
  const { cells, curves } = (await run('bl-figure-1')).summary;
  for (const { value, theory = NaN } of cells) expect(value).toBeCloseTo(theory, 9);
  expect(curves[0].y.at(-1)).toBeCloseTo(2 - Math.sqrt(3), 7);
});

test('Example 4.2 fits a data set, and refuses one that is too short', async () => {
  const seriesOf = async (days: number) =>
    seriesOfPath(await simulate({ preset: 'carma-gamma', days, stepsPerDay: 1 }), { column: 'integrated_variance' });
  const { report, summary } = await run('bl-example-4.2', undefined, await seriesOf(600));
  expect(report.headline).toContain('CARMA(2,1)');
  expect(summary.curves.filter(({ figure }) => figure === 'Density')).toHaveLength(4);
  await expect(run('bl-example-4.2', undefined, await seriesOf(50))).rejects.toThrow('at least 100 days');
});
