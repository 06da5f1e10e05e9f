import { expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import { studyTask } from '../../../src-engine/tasks/study.ts';
import { madeUpBars } from '../../support/bars.ts';
import { reference } from '../../support/reference.ts';

async function cellsOf(name: string, replications?: number, series?: MarketSeries) {
  const resources = { datasets: series ? { series: [{ name: 'bars', series }] } : {}, files: [], earlierRuns: [] };
  return (await studyTask.run({ name, replications }, resources, createContext('1'))).summary.cells;
}

test('Table 4 is as printed', async () => {
  expect((await cellsOf('harris-table-4')).map(({ agrees }) => agrees)).toEqual([true, true, true, true, true]);
});

test.each([
  ['harris-table-1', 'uniform5', 30],
  ['harris-table-2', 'continuous', 10],
])(
  '%s agrees with an independent simulation of its design',
  async (name, law, replications) => {
    const cells = (await cellsOf(name, replications)).filter(({ panel }) => panel === 'Error in alpha');
    const expected = reference.harrisDesign.rows.find(
      (row: { Q: string; k: number }) => row.Q === law && row.k === 1000,
    );
    const keys = {
      NDNJ: 'ndnj',
      'Maximum likelihood': 'mleCappedAt30',
      EM: 'mleCappedAt30',
      'Gibbs-a': 'posteriorMedianUniformPrior',
      'Gibbs-b': 'posteriorMedianUniformPrior',
    };
    for (const [column, key] of Object.entries(keys)) {
      const [{ value, standardError }] = cells.filter((cell) => cell.row === '1,000' && cell.column === column);
      expect(Math.abs(value - expected[key])).toBeLessThan(4 * standardError + 0.002);
    }
  },
  60_000,
);

test("the next jump of Figure 2 comes when theory says, and Figure 3's bands cover", async () => {
  const cells = await cellsOf('harris-figure-3', 40);
  [28 + 1 / 1.6, 1 - Math.exp(-1.6), 0.9].forEach((expected, i) => {
    expect(Math.abs(cells[i].value - expected)).toBeLessThan(4 * cells[i].standardError);
  });
}, 60_000);

test('from returns, the hidden-state estimator finds Q better than the published one', async () => {
  const [published, hidden] = (await cellsOf('harris-pipeline', 4)).filter(
    ({ panel, column }) => panel.startsWith('250') && column === 'Q',
  );
  expect(hidden.value).toBeLessThan(Math.min(0.2, published.value));
}, 60_000);

test('Table 3 runs on intraday bars, and says why it cannot on coarse ones', async () => {
  const cells = await cellsOf('harris-table-3', undefined, madeUpBars({ days: 50, barMinutes: 5 }).series);
  expect(cells.every(({ agrees }) => agrees === null)).toBe(true);
  for (const { column, value } of cells.slice(-6)) {
    const level = parseFloat(column);
    expect(Math.abs(value - level)).toBeLessThan(4 * Math.sqrt((level * (100 - level)) / 260));
  }
  await expect(cellsOf('harris-table-3', undefined, madeUpBars({ barMinutes: 65 }).series)).rejects.toThrow(
    /15 minutes apart/,
  );
}, 60_000);
