import { expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { comparisonTable, judgeCells } from '../../../src-engine/studies/comparison.ts';
import { differencesOf } from '../../../src-engine/studies/differences.ts';
import { defineExperiment, rejectionRate, rootMeanSquareEstimate } from '../../../src-engine/studies/monte-carlo.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { studyTask } from '../../../src-engine/tasks/study.ts';

const resources = { datasets: {}, files: [], earlierRuns: [] };
const experiment = defineExperiment<number>(
  'test-experiment',
  (design, random) => () => [design, random.normal()],
  300,
);

test('an experiment keeps designs apart, and a longer run extends a shorter one', async () => {
  const [first, second] = await experiment([1, 2], 1000, createContext('1'));
  expect([new Set(first[0]), new Set(second[0])]).toEqual([new Set([1]), new Set([2])]);
  expect(new Set([...first[1], ...second[1]]).size).toBe(2000);
  const [shorter] = await experiment([1, 2], 400, createContext('1'));
  expect(shorter[1]).toEqual(first[1].slice(0, 400));
  expect(rootMeanSquareEstimate(first[1]).standardError * Math.sqrt(2000)).toBeCloseTo(1, 0.5);
});

test('a rate of 1 still has an error', () => {
  expect(rejectionRate(new Float64Array(100), 0.05)).toEqual({ value: 1, standardError: expect.closeTo(0.0135, 4) });
});

test('a cell is marked beyond three errors of the difference and rounding', () => {
  const cell = { row: '10', value: 0.5, standardError: 0.03, reason: 'Known.' };
  const cells = [
    { ...cell, column: 'a', printed: 0.65 },
    { ...cell, column: 'b', printed: 0.66 },
    { ...cell, column: 'c', printed: NaN },
  ];
  const comparison = { title: 'Panel', rowLabel: 'N', decimals: 2, cells };
  const judged = judgeCells(comparison, 4 / 3);
  expect(judged.map(({ agrees, reason }) => [agrees, reason])).toEqual([
    [true, undefined],
    [false, 'Known.'],
    [null, undefined],
  ]);
  const table = comparisonTable('panel', comparison, judged);
  expect(table.columns.slice(3).map((column) => column.values)).toEqual([
    ['≠ 0.50', '±0.03', '0.66'],
    ['0.50', '±0.03', ''],
  ]);
  expect(table.markedRows).toEqual([0]);
});

test('the task reports a table with every printed cell, and a figure with its numbers', async () => {
  const table = await studyTask.run({ name: 'blp-table-6', replications: 20 }, resources, createContext('1'));
  expect(table.summary).toMatchObject({ compared: 162, replications: 20, printedReplications: 20_000 });
  expect(table.report.headline).toMatch(/Over 162 cells, the root mean square difference/);
  const figure = await studyTask.run({ name: 'blp-figure-1', replications: 20 }, resources, createContext('1'));
  expect(figure.summary.replications).toBe(0);
  // The error at alpha = -0.25 with 100 steps, by quadrature.
  expect(figure.summary.curves[0].y[figure.summary.curves[0].x.indexOf(100)]).toBeCloseTo(0.0351245, 6);
});

test('an unknown study is refused with the list', async () => {
  await expect(studyTask.run({ name: 'table' }, resources, createContext('1'))).rejects.toThrow(
    /Choose from .*blp-table-1/,
  );
});

test.each([0.04, 0.01, 0.002])(
  'with an error of %f on our side, the systematic difference is still the true one',
  (error) => {
    const random = createStream('differences');
    const cells = Array.from({ length: 4000 }, (_, index) => ({
      row: String(index),
      column: 'a',
      value: 0.53 + error * random.normal(),
      standardError: error,
      printed: 0.5 + 0.01 * random.normal(),
      printedError: 0.01,
    }));
    const differences = differencesOf(judgeCells({ title: 'Panel', rowLabel: 'N', decimals: 3, cells }, 0));
    // At the largest error the mean square is good to 2%, and what is left of it to 0.001.
    expect(Math.abs((differences?.systematic ?? NaN) - 0.03)).toBeLessThan(0.003);
  },
);
