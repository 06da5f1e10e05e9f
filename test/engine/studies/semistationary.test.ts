import { expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { judgeCells } from '../../../src-engine/studies/comparison.ts';
import { figureStudies } from '../../../src-engine/studies/semistationary/figures.ts';
import { tableStudies } from '../../../src-engine/studies/semistationary/tables.ts';

const REPLICATIONS = 2000;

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
  { table: 8, panel: 0, row: 5 },
])('a row of Table $table agrees with print', async ({ table, panel, row, firstColumn }) => {
  const { panels, tabulate } = tableStudies[table - 1];
  const oneRow = { ...panels[panel], printed: [panels[panel].printed[row]] };
  const [comparison] = await tabulate([oneRow], REPLICATIONS, createContext('1'));
  const cells = judgeCells(comparison, Math.sqrt(REPLICATIONS / 20_000)).slice(firstColumn);
  expect(cells.length).toBeGreaterThanOrEqual(6);
  expect(cells.filter((cell) => !cell.agrees)).toEqual([]);
});

test.each(figureStudies.slice(1))('$label gives finite curves', async (study) => {
  const { blocks = [], finding } = await study.run({ replications: 10, dataset: null }, createContext('1'));
  expect(blocks.map((block) => block.kind)).toContain('figure');
  expect(JSON.stringify(blocks)).not.toContain('null');
  expect(finding).toMatch(/\d/);
});
