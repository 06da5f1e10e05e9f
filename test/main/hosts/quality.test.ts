import { expect, test } from 'vitest';
import { volscope, volscopeJson } from '../../support/command-line.ts';
import { barLines, dayBars, withPrices } from '../../support/daily-bars.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();
const bars = dayBars({ days: 150, calendar: 'weekdays' });
const QUICK = ['--model', 'ewma', '--horizon', '2', '--draws', '500', '--workers', '1'];

test("the reader's warnings and the user's corrections stay with a stored data set", async () => {
  const lines = barLines(bars.map((bar, row) => withPrices(bar, (price) => (row < 145 ? 4 * price : price))));
  const file = write('split.csv', lines.with(20, `${bars[19].date},1,1,1,oops,1`).join('\n'));
  const project = at('desk.volscope');
  const first = await volscopeJson(['forecast', file, '--save', project, ...QUICK]);
  expect(first.warnings.join()).toMatch(/Skipped 1 row.*4-for-1/);

  const holidays = write('holidays.csv', `${first.steps[0].target}\n`);
  await volscopeJson(['correct', project, '--restore', bars[145].date, '--holidays', holidays]);
  const second = await volscopeJson(['forecast', project, ...QUICK]);
  expect(second.warnings.join()).toContain('Skipped 1 row');
  expect(second.warnings.join()).not.toContain('4-for-1');
  expect(second.steps[0].target).toBe(first.steps[1].target);
  expect(second.risk[1].expectedShortfall).toBeGreaterThan(2 * first.risk[1].expectedShortfall);

  const { status, stderr } = await volscope(['measures', project, '--exclude', '1 March']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('YYYY-MM-DD')]);
});
