import { mkdirSync, readFileSync } from 'node:fs';
import { read, utils } from '@e965/xlsx';
import { expect, test, vi } from 'vitest';
import { readProject } from '../../../src-main/project/project-file.ts';
import { LAUNCHER, startProcess, volscope, volscopeJson } from '../../support/command-line.ts';
import { madeUpPanel, stackedCsv } from '../../support/panel.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { dailyCsv } from '../../support/stock.ts';

const { at, write } = scratchFolder();
const DAYS = 300;
const panel = madeUpPanel(['AAA', 'BBB', 'CCC', 'DDD', 'EEE', '=FFF'], DAYS);
const QUICK = ['--horizon', '5', '--workers', '1'];

test.concurrent(
  'a list is refreshed from its stored fits, scored, and agrees with its symbols',
  { timeout: 240_000 },
  async () => {
    const project = at('desk.volscope');
    const first = await volscopeJson([
      'watchlist',
      write('panel.csv', stackedCsv(panel, 0, DAYS - 6)),
      '--save',
      project,
      ...QUICK,
    ]);
    expect(first.rows.map(({ refitted, pooled }) => refitted && pooled)).toEqual(new Array(6).fill(true));

    // AAA splits, and on the last day BBB loses a fifth.
    const { low, close } = panel[1].series.columns;
    low[DAYS - 1] = close[DAYS - 1] *= 0.8;
    const later = write('later.csv', stackedCsv(panel, DAYS - 9, DAYS, { AAA: 0.5 }));
    const { rows, record } = await volscopeJson([
      'watchlist',
      project,
      '--append',
      later,
      '--out',
      at('list.xlsx'),
      ...QUICK,
    ]);
    expect(rows.map(({ refitted, fittedTo }) => [refitted, fittedTo])).toEqual(
      new Array(6).fill([false, first.rows[0].origin]),
    );
    expect(rows[1]).toMatchObject({ broke: 'var', change: rows[1].forecast - first.rows[1].forecast });
    const held = panel.filter(({ series: { columns } }, i) => {
      const squares = [6, 5, 4, 3, 2].map(
        (back) => (100 * Math.log(columns.close[DAYS - back] / columns.close[DAYS - back - 1])) ** 2,
      );
      const realized = Math.sqrt((252 * squares.reduce((total, square) => total + square)) / 5);
      return realized >= first.rows[i].bands[0].lower && realized <= first.rows[i].bands[0].upper;
    });
    expect(record).toMatchObject({ scored: 6, moves: 6, coverage50: (100 * held.length) / 6 });

    const sheet = read(readFileSync(at('list.xlsx'))).Sheets.Volscope;
    expect(utils.sheet_to_json(sheet).map(({ symbol, forecast }) => [symbol, forecast])).toEqual(
      rows.map(({ symbol, forecast }) => [symbol, forecast]),
    );
    expect(sheet.A7.f).toBeUndefined();
    await volscopeJson(['report', project, '--run', '4', '--one-page', '--out', at('page.html')]);
    const page = readFileSync(at('page.html'), 'utf8');
    expect([/broke the 99% value/, /Forecasts scored/, /By symbol/].map((text) => text.test(page))).toEqual([
      true,
      true,
      false,
    ]);
    const own = await volscopeJson(['forecast', project, '--dataset', 'CCC', '--draws', '200', ...QUICK]);
    expect(own.terms[4].forecast).toBe(rows[2].forecast);
  },
);

test.concurrent('without pooling, a row of a folder is the forecast of its file', { timeout: 240_000 }, async () => {
  mkdirSync(at('folder'));
  const [file] = panel.slice(2, 4).map(({ name, series }) => write(`folder/${name}.csv`, dailyCsv(series)));
  write('folder/broken.csv', 'date,close\n');
  const { rows, failures } = await volscopeJson([
    'watchlist',
    at('folder'),
    '--no-pool',
    '--out',
    at('list.csv'),
    ...QUICK,
  ]);
  expect(failures).toMatchObject([{ symbol: 'broken' }]);
  expect(readFileSync(at('list.csv'), 'utf8')).toMatch(
    /^symbol,origin,target,horizon,forecast,median,lower_50,.*\nCCC,/,
  );
  expect((await volscopeJson(['forecast', file, '--draws', '200', ...QUICK])).terms[4].forecast).toBeCloseTo(
    rows[0].forecast,
    10,
  );
});

test.concurrent(
  'a killed refresh keeps what is done, and the next finishes the rest',
  { timeout: 240_000 },
  async () => {
    const names = Array.from({ length: 40 }, (_, i) => `S${i}`);
    const project = at('killed.volscope');
    await volscopeJson([
      'import',
      project,
      write('many.csv', stackedCsv(madeUpPanel(names, 120))),
      '--each',
      '--workers',
      '1',
    ]);
    const words = ['watchlist', project, '--list', 'Most', ...QUICK];
    const { child, ended } = startProcess(process.execPath, [LAUNCHER, ...words, '--dataset', names.slice(1).join()]);
    const countFits = () =>
      readProject(project, (database) => database.prepare('SELECT count(*) FROM watchlist_fits').pluck().get());
    await vi.waitUntil(() => countFits() > 0, { timeout: 200_000, interval: 20 });
    child.kill('SIGKILL');
    await ended;
    const done = countFits();
    const { rows, list } = await volscopeJson(words);
    expect([list, rows.length, rows.filter(({ refitted }) => refitted).length]).toEqual(['Most', 39, 39 - done]);
    expect((await volscope(['delete', project, '--list', 'Most'])).status).toBe(0);
    expect(countFits()).toBe(0);
  },
);
