import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { describeCatalog } from '../../../src-engine/tasks/catalog.ts';
import { barsAsCsv, madeUpBars } from '../../support/bars.ts';
import { volscope, volscopeJson } from '../../support/command-line.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();
const [header, ...lines] = barsAsCsv(madeUpBars({ days: 130, barMinutes: 5 }).series)
  .trimEnd()
  .split('\n');
const csvOf = (rows: string[]) => [header, ...rows].join('\n');
const bars = write('bars é.csv.gz', gzipSync(csvOf(lines)));
const number = expect.any(Number);
const firstLine = (path: string) => readFileSync(path, 'utf8').split(/\r?\n/)[0];

// These are the names that scripts depend on. Add to them; never change them.
describe.concurrent('what scripts read', () => {
  test('inspect', async () => {
    expect(await volscopeJson(['inspect', bars])).toMatchObject({
      rows: lines.length,
      skipped: 0,
      duplicates: 0,
      first: '2021-01-04 09:30:00',
      last: expect.any(String),
      firstValue: Number(lines[0].split(',')[5]),
      lastValue: number,
      valueColumn: 'Close',
      warnings: [],
    });
  });

  test('measures and roughness', async () => {
    await volscopeJson(['measures', bars, '--interval', '15m', '--out', at('measures.csv')]);
    expect(firstLine(at('measures.csv'))).toMatch(/^date,rv,bv,/);
    expect(await volscopeJson(['roughness', bars, '--of', 'value'])).toMatchObject({
      alpha: number,
      standardError: number,
    });
  });

  test('fit and forecast, with the same numbers for any number of workers', async () => {
    const words = ['forecast', bars, '--model', 'harris', '--step', '15m', '--horizon', '1', '--levels', '80'];
    const [one, three] = await Promise.all(['1', '3'].map((workers) => volscopeJson([...words, '--workers', workers])));
    expect(three).toEqual(one);
    expect(one).toMatchObject({ model: 'harris', origin: expect.any(String), unit: expect.any(String) });
    expect(one.steps).toMatchObject([
      {
        target: expect.stringMatching(/ 09:45/),
        mean: number,
        median: number,
        bands: [{ level: 80, lower: number, upper: number }],
      },
    ]);
    const fit = await volscopeJson(['fit', bars, '--model', 'garch']);
    expect(fit).toMatchObject({ model: 'garch', diagnostics: {} });
    expect(fit.parameters.beta).toMatchObject({ estimate: number, lower: number, upper: number });
  });

  test('backtest', async () => {
    const words = ['backtest', bars, '--models', 'har,log-har', '--window', '100', '--horizons', '1,5'];
    const [one, two] = await Promise.all(
      ['1', '2'].map((workers) =>
        volscopeJson([...words, '--workers', workers, '--out', at(`backtest-${workers}.csv`)]),
      ),
    );
    expect(two).toEqual(one);
    expect(firstLine(at('backtest-1.csv'))).toMatch(
      /^model,origin,target,horizon,actual,mean,lower_50,upper_50,lower_90,upper_90/,
    );
  });

  test('simulate, from a preset and from a file, into a project and on to a data set', async () => {
    const [preset] = await volscopeJson(['simulate', '--list']);
    const project = at('simulated.volscope');
    const size = ['--days', '40', '--steps-per-day', String(preset.stepsPerDay)];
    await volscopeJson(['simulate', '--preset', preset.name, ...size, '--out', at('preset.csv'), '--save', project]);
    await volscopeJson([
      'simulate',
      '--parameters',
      write('set.json', JSON.stringify(preset)),
      ...size,
      '--out',
      at('file.csv'),
    ]);
    expect(readFileSync(at('file.csv'), 'utf8')).toBe(readFileSync(at('preset.csv'), 'utf8'));
    await volscopeJson(['path-dataset', project, '--name', 'Path']);
    expect(await volscopeJson(['list', project])).toMatchObject({
      datasets: [{ name: 'Path', simulated: true }],
      parameterSets: [{ simulator: preset.simulator }],
    });
  });

  test('the daily routine: import, forecast, append and forecast again, report', async () => {
    const project = at('desk + #1 & é.volscope');
    await volscopeJson(['import', project, write('old.csv', csvOf(lines.slice(0, -78))), '--name', 'A & B']);
    const before = await volscopeJson(['forecast', project, '--dataset', 'A & B', '--model', 'ewma']);
    const today = write('today.csv', csvOf(lines.slice(-100)));
    const after = await volscopeJson(['forecast', project, '--append', today, '--model', 'ewma']);
    expect(after.origin).toBe(before.steps[0].target);
    expect(await volscopeJson(['list', project])).toMatchObject({
      datasets: [{ name: 'A & B', rows: lines.length }],
      runs: [
        { id: 1, task: 'import', status: 'done' },
        { id: 2, task: 'forecast', status: 'done', outOfDate: true },
        { id: 3, task: 'import', status: 'done' },
        { id: 4, task: 'forecast', status: 'done', outOfDate: false },
      ],
    });
    expect(await volscopeJson(['show', project, '2'])).toEqual(before);
    await volscopeJson(['report', project, '--out', at('report.html')]);
    expect(readFileSync(at('report.html'), 'utf8')).toContain('A &amp; B');
  });

  test('a file that is saved twice is imported once', async () => {
    const project = at('twice.volscope');
    for (const model of ['har', 'ewma']) await volscopeJson(['fit', bars, '--model', model, '--save', project]);
    expect(await volscopeJson(['list', project])).toMatchObject({
      datasets: [{ rows: lines.length }],
      runs: [{ task: 'import' }, { task: 'fit', datasetId: 1 }, { task: 'fit', datasetId: 1 }],
    });
  });

  test('one bad file among several does not stop the rest', async () => {
    const { stdout, status } = await volscope(['forecast', write('bad.csv', ''), bars, '--model', 'ewma', '--json']);
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject([
      { error: expect.stringMatching(/empty/) },
      { source: bars, model: 'ewma' },
    ]);
  });
});

describe.concurrent('bad input', () => {
  const saved = volscopeJson(['import', at('kept.volscope'), bars]).then(() => readFileSync(at('kept.volscope')));
  const constant = csvOf(lines.map((line) => `${line.slice(0, 16)},5,5,5,5,100`));

  test.for([
    ['an empty file', '', /is empty/],
    [
      'a picture',
      Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\0', 'latin1'),
      /not a table|not text|picture|image/i,
    ],
    ['a constant price', constant, /constant|never changes/],
    ['too few days', csvOf(lines.slice(0, 156)), /too few days.* 2 /],
  ])('%s is named, and the project is left byte for byte as it was', async ([name, content, message]) => {
    const before = await saved;
    const result = await volscope(['forecast', write(`${name}.csv`, content), '--save', at('kept.volscope')]);
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/\n\s+at /);
    expect(readFileSync(at('kept.volscope')).equals(before)).toBe(true);
  });

  test('a failed import makes no project', async () => {
    expect((await volscope(['import', at('never.volscope'), write('nothing.csv', '')])).status).toBe(2);
    expect(existsSync(at('never.volscope'))).toBe(false);
  });

  test.for([
    [['forcast', 'x.csv', '--horizon', '5'], /Did you mean forecast\?/],
    [['x.csv'], /neither a command/],
    [['forecast'], /missing required argument/],
    [['forecast', 'absent.csv'], /was not found/],
    [['forecast', bars, '--model', 'magic'], /no model named "magic".*log-har/],
    [['forecast', bars, '--horizon', 'soon'], /--horizon needs a number/],
    [['measures', bars, '--out', bars], /would be overwritten/],
  ])('%j exits with 2', async ([words, message]) => {
    expect(await volscope(words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

test('no two kinds of option share a flag', () => {
  const { tasks, reading, models } = describeCatalog();
  const common = ['json', 'save', 'seed', 'workers', 'out', 'dataset', 'append', 'run', 'option', 'help'];
  const modelFlags = new Set(models.flatMap(({ fields }) => fields.map(({ name }) => name)));
  for (const task of ['measures', 'roughness', 'fit', 'forecast', 'backtest', 'harris-path', 'study']) {
    const own = [...tasks[task].fields, ...reading].map(({ name }) => name);
    const names = [
      ...common,
      ...own,
      ...(task === 'study' ? ['list'] : []),
      ...(['fit', 'forecast', 'backtest'].includes(task) ? modelFlags : []),
    ];
    expect(
      names.filter((name, index) => names.indexOf(name) !== index),
      task,
    ).toEqual([]);
  }
});
