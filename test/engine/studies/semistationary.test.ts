import { expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { dot } from '../../../src-engine/numeric/least-squares.ts';
import { judgeCells } from '../../../src-engine/studies/comparison.ts';
import { rejectionRate } from '../../../src-engine/studies/monte-carlo.ts';
import { constantVolatilityPValues } from '../../../src-engine/studies/semistationary/experiments.ts';
import { figureStudies } from '../../../src-engine/studies/semistationary/figures.ts';
import { tableStudies } from '../../../src-engine/studies/semistationary/tables.ts';
import { studyTask } from '../../../src-engine/tasks/study.ts';

const REPLICATIONS = 2000;
const resources = { datasets: {}, files: [], earlierRuns: [] };

// One row of each table, away from the known disagreements: the step scheme's bias in the left columns of Table 3, and
// the misprint in lambda_2, which matters least in the longest samples of Tables 7 and 8.
test.each([
  { table: 1, panel: 0, row: 2 },
  { table: 1, panel: 2, row: 1 },
  { table: 2, panel: 1, row: 1 },
  { table: 3, panel: 1, row: 0, firstColumn: 3 },
  { table: 4, panel: 2, row: 0 },
  { table: 5, panel: 2, row: 0 },
  { table: 6, panel: 0, row: 2 },
  { table: 7, panel: 0, row: 5 },
  { table: 8, panel: 2, row: 5 },
])('a row of Table $table agrees with print', async ({ table, panel, row, firstColumn }) => {
  const { panels, tabulate } = tableStudies[table - 1];
  const oneRow = { ...panels[panel], printed: [panels[panel].printed[row]] };
  const [comparison] = await tabulate([oneRow], REPLICATIONS, createContext('1'));
  const cells = judgeCells(comparison, Math.sqrt(REPLICATIONS / 20_000)).slice(firstColumn);
  expect(cells.length).toBeGreaterThanOrEqual(6);
  expect(cells.filter((cell) => !cell.agrees)).toEqual([]);
});

// Power near 1 says little, so this takes a cell near a half. An independent simulation of 3,000 paths with the right
// lambda_2 gives 0.605 (printed: 0.626), and 0.258 if log sigma squared is Ornstein-Uhlenbeck, as the caption has it.
test('the power of the L2 test is that of an Ornstein-Uhlenbeck log sigma', async () => {
  const design = { alpha: -0.125, beta: 5, count: 200 };
  const [[, pValues]] = await constantVolatilityPValues([design], REPLICATIONS, createContext('1'));
  const { value, standardError } = rejectionRate(pValues, 0.05);
  expect(Math.abs(value - 0.605)).toBeLessThan(3 * standardError * Math.sqrt(1 + REPLICATIONS / 3000));
});

test('Figure 4 finds the least error near p = 2, and Figure 5 the bias of Table 1', async () => {
  const curvesOf = async (name: string) => {
    return (await studyTask.run({ name, replications: 300 }, resources, createContext('1'))).summary.curves;
  };
  const [{ x: powers, y: errors }] = await curvesOf('blp-figure-4');
  expect(Math.abs(Number(powers[errors.indexOf(Math.min(...errors))]) - 2)).toBeLessThanOrEqual(0.75);
  // Table 1 prints, at alpha = -0.125, an RMSE of 0.063 for N = 500, and a bias of -0.085 with RMSE 0.338 for N = 20.
  expect(Math.abs(errors[powers.indexOf(2)] / 0.063 - 1)).toBeLessThan(3 / Math.sqrt(600));
  const [{ x: counts, y: means }] = await curvesOf('blp-figure-5');
  expect(Math.abs(means[counts.indexOf(20)] + 0.125 + 0.085)).toBeLessThan((3 * 0.338) / Math.sqrt(300));
});

test.each(figureStudies.slice(1))('$label gives finite curves', async (study) => {
  const { blocks = [], finding } = await study.run({ replications: 10, datasets: {} }, createContext('1'));
  expect(blocks.map((block) => block.kind)).toContain('figure');
  expect(JSON.stringify(blocks)).not.toContain('null');
  expect(finding).toMatch(/\d/);
});

test('the test of constant volatility holds its level at every alpha, with the power of a known alpha', async () => {
  const alphas = [-0.45, 0, 0.2, 0.3, 0.45];
  const designs = [{ alpha: 0.125, beta: 5, count: 200 }, ...alphas.map((alpha) => ({ alpha, count: 200 }))];
  const samples = await constantVolatilityPValues(designs, 2 * REPLICATIONS, createContext('1'));
  const [power, ...sizes] = samples.map(([, pValues]) => rejectionRate(pValues, 0.05));
  // An independent simulation of 3,000 paths gives 0.597 with the true alpha in lambda_2.
  expect(Math.abs(power.value - 0.597)).toBeLessThan(3 * power.standardError * Math.sqrt(1 + 4000 / 3000));
  for (const { value, standardError } of sizes) expect(value).toBeLessThan(0.05 + 3 * standardError);
});

test("Figure 2's paths share their shocks, and each of Figure 3's schemes has its own limit", async () => {
  const run = async (name: string) =>
    (await studyTask.run({ name, replications: 20 }, resources, createContext('1'))).summary.curves;
  const [rough, , , smooth] = (await run('blp-figure-2')).map(({ y }) =>
    Float64Array.from(y.slice(1), (value, i) => value - y[i]),
  );
  expect(dot(rough, smooth) / Math.sqrt(dot(rough, rough) * dot(smooth, smooth))).toBeGreaterThan(0.5);
  const curves = await run('blp-figure-3');
  const gapAtLagOne = (figure: string) => {
    const [, theory, limit] = curves.filter((curve) => curve.figure === `α = -0.2, ${figure}`).map(({ y }) => y[1]);
    return Math.abs(limit - theory);
  };
  expect(gapAtLagOne('100-fold subsampling')).toBeLessThan(gapAtLagOne('no subsampling') / 5);
  expect(gapAtLagOne('hybrid scheme')).toBeLessThan(0.001);
});
