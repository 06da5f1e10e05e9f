import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatInstant } from '../../../src-engine/core/wording/instants.ts';
import { mean } from '../../../src-engine/numeric/statistics.ts';
import { volscope, volscopeJson } from '../../support/command-line.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { dailyCsv, madeUpStock } from '../../support/stock.ts';

const { at, write } = scratchFolder();
const stock = madeUpStock({ days: 590, reportMove: 8 });
const prices = write('ACME.csv', dailyCsv(stock.series));
const implied = write('vix.csv', dailyCsv(stock.implied));
const dates = stock.reportDates.map((date) => formatInstant(date, 'date'));
const events = write(
  'earnings.csv',
  ['ticker,date,timing', `OTHER,${dates[0]},BMO`, ...dates.map((date) => `ACME,${date},AMC`)].join('\n'),
);

test.concurrent('a forecast from files shows the report, and its causes add up', async () => {
  const words = ['forecast', prices, '--implied', implied, '--events', events, '--draws', '500'];
  const { terms, drivers, events: coming, warnings } = await volscopeJson([...words, '--out', at('forecast.csv')]);
  expect(coming).toMatchObject([{ kind: 'earnings', date: dates[9], step: 9, chance: 100 }]);
  expect(warnings).toEqual([]);
  expect(drivers.map(({ source }) => source)).toEqual([
    'level',
    'shocks',
    'leverage',
    'calendar',
    'predictor',
    'event',
  ]);
  expect(drivers.reduce((total, { contribution }) => total + contribution, 0)).toBeCloseTo(terms[21].forecast, 8);
  expect(readFileSync(at('forecast.csv'), 'utf8')).toMatch(/^origin,target,horizon,forecast,.*,es_99,term_forecast,/);
});

test.concurrent('a report that is due is pointed out, and can be typed', async () => {
  const { probableReport, warnings } = await volscopeJson(['forecast', prices, '--draws', '200']);
  expect(Math.abs(Date.parse(probableReport) - stock.reportDates[9])).toBeLessThan(8 * 86_400_000);
  expect(warnings.join()).toMatch(/report is probably due/);
  const { stdout } = await volscope([
    'forecast',
    prices,
    '--draws',
    '200',
    '--report-dates',
    `${dates[9]}/AMC`,
    '--position',
    '-5000',
  ]);
  expect(stdout).toMatch(/On a short position of 5,000, the 99% value at risk is \d+ over 1 day/);
  expect(stdout.split('\n')[0]).toMatch(/close to close.* A move of ±\d+\.\d% is expected on \d+ May/);
});

test.concurrent('attachments are saved with the data set, and a forecast adds little to the project', async () => {
  const project = at('attached.volscope');
  await volscopeJson(['import', project, prices]);
  expect((await volscopeJson(['attach', project, '--implied', implied, '--events', events])).attached).toHaveLength(2);
  const size = statSync(project).size;
  expect((await volscopeJson(['forecast', project])).events).toHaveLength(1);
  expect(statSync(project).size - size).toBeLessThan(150_000);
  const { warnings } = await volscopeJson(['forecast', project, '--model', 'ewma', '--draws', '200']);
  expect(warnings.join()).toMatch(/EWMA ignores the predictors and events/);
  await volscopeJson(['import', project, implied, '--name', 'vix', '--append']);
  expect((await volscopeJson(['list', project])).runs.at(-2)).toMatchObject({ outOfDate: true, inputs: { length: 3 } });
});

test.concurrent('a backtest scores close-to-close returns against GJR-GARCH, with and without predictors', async () => {
  const words = [
    'backtest',
    prices,
    '--target',
    'close-to-close',
    '--models',
    'multiscale',
    '--events',
    events,
    '--also-alone',
  ];
  const { horizons } = await volscopeJson([...words, '--horizons', '5', '--draws', '100', '--out', at('scores.csv')]);
  const [informed, alone, gjr] = horizons[0].models;
  expect([informed.model, alone.model, gjr.model]).toEqual(['multiscale', 'multiscale-alone', 'gjr']);
  expect(informed.qlikeRatioToGjr).toBeLessThan(alone.qlikeRatioToGjr);
  const [, origin, , , actual] = readFileSync(at('scores.csv'), 'utf8').split('\n')[1].split(',');
  const { time, columns } = stock.series;
  const row = time.indexOf(Date.parse(origin));
  const squares = [1, 2, 3, 4, 5].map(
    (day) => (100 * Math.log(columns.close[row + day] / columns.close[row + day - 1])) ** 2,
  );
  expect(Number(actual)).toBeCloseTo(mean(Float64Array.from(squares)), 2);
});

test.concurrent('an input that is neither a file nor a data set is refused by name', async () => {
  const { status, stderr } = await volscope(['forecast', prices, '--implied', 'nowhere']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--implied names "nowhere"/)]);
});
