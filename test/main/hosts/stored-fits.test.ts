import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { barsAsCsv, madeUpBars } from '../../support/bars.ts';
import { volscopeJson } from '../../support/command-line.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();
const BARS_A_DAY = 26;
const [header, ...lines] = barsAsCsv(madeUpBars({ days: 130, barMinutes: 15 }).series)
  .trimEnd()
  .split('\n');
const fileOf = (name: string, firstDay: number, endDay: number) =>
  write(name, [header, ...lines.slice(firstDay * BARS_A_DAY, endDay * BARS_A_DAY)].join('\n'));
const dateOf = (day: number) => lines[day * BARS_A_DAY].slice(0, 10);

test.concurrent('a stored fit forecasts from days that were appended after it', async () => {
  const project = at('appended.volscope');
  await volscopeJson(['fit', fileOf('early.csv', 0, 120), '--model', 'log-har', '--save', project]);
  await volscopeJson(['import', project, fileOf('later.csv', 120, 125), '--append']);
  const fromFit = ['forecast', project, '--run', '2', '--horizon', '2'];
  expect(await volscopeJson(fromFit)).toMatchObject({ model: 'log-har', origin: dateOf(124) });
  expect((await volscopeJson([...fromFit, '--append', fileOf('latest.csv', 125, 130)])).origin).toBe(dateOf(129));
});

test.concurrent("the default model passes on its members' warnings", async () => {
  const { warnings } = await volscopeJson(['forecast', fileOf('short.csv', 0, 130), '--horizon', '1']);
  expect(warnings).toContainEqual(
    expect.stringMatching(/^Rough volatility.*, within the combination: With under a year/),
  );
});

// The project holds made-up daily bars, a fit of `auto` (run 2) and a forecast from it (run 3), saved in format 1.
test.concurrent('a fit of format 1, whose covariates have no names, forecasts as it did', async () => {
  const saved = readFileSync(new URL('../../fixtures/projects/format-1-auto-fit.volscope.gz', import.meta.url));
  const project = write('format 1.volscope', gunzipSync(saved));
  const then = await volscopeJson(['show', project, '3']);
  const now = await volscopeJson(['forecast', project, '--run', '2', '--horizon', '3', '--draws', '200']);
  now.steps.forEach(({ forecast }, step) => expect(forecast).toBeCloseTo(then.steps[step].forecast, 9));
  const { path } = await volscopeJson(['export', project, '3', '--table', 'draws', '--out', at('draws.csv')]);
  expect(readFileSync(path, 'utf8').trim().split('\n')).toHaveLength(1 + 3 * 200);
});
