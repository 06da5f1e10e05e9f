import { expect, test } from 'vitest';
import { formatInstant } from '../../../src-engine/core/wording/instants.ts';
import { createContext } from '../../../src-engine/core/work.ts';
import { memorySource } from '../../../src-engine/reading/files/chunks.ts';
import { importTask } from '../../../src-engine/tasks/import.ts';
import { takingLists } from '../../../src-engine/tasks/list-import.ts';

const inspect = async (text: string, name = 'dates.csv', input = {}) => {
  const task = takingLists(importTask);
  const files = [memorySource(name, new TextEncoder().encode(text))];
  return task.run(task.input.parse(input), { datasets: {}, files, earlierRuns: [] }, createContext('1'));
};
const eventsOf = async (...given: Parameters<typeof inspect>) =>
  (await inspect(...given)).dataset.list.events.map(({ date, symbol, kind, time }) => [
    formatInstant(date, 'date'),
    symbol,
    kind,
    time,
  ]);

test.each([
  ['symbol,report_date\nIBM,2024-01-24\n', ['2024-01-24', 'IBM', 'earnings', null]],
  ['date;ticker;timing\n24.01.2024;IBM;AMC\n', ['2024-01-24', 'IBM', 'earnings', 'after-close']],
  ['Symbol\tDate\tTime\nIBM\t1/24/2024\tBefore Market Open\n', ['2024-01-24', 'IBM', 'earnings', 'before-open']],
  [
    'symbol,fiscalDateEnding,reportDate,estimate,timeOfTheDay\nIBM,2023-12-31,2024-01-24,3.78,post-market\n',
    ['2024-01-24', 'IBM', 'earnings', 'after-close'],
  ],
  [
    'Earnings Date,EPS Estimate,Reported EPS\n2024-01-24 16:10:00-05:00,3.78,3.87\n',
    ['2024-01-24', '', 'earnings', 970],
  ],
  ['My calendar\ndate,event,time_et\n20240131,FOMC,2:00 pm\n', ['2024-01-31', '', 'fomc', 840]],
  ['date,symbol\n45315,IBM\n', ['2024-01-24', 'IBM', 'earnings', null]],
  ['2024-01-24,IBM,pre\n', ['2024-01-24', 'IBM', 'earnings', 'before-open']],
  ['2024-01-24\n', ['2024-01-24', '', 'event', null]],
])('%j is recognised as a list of events', async (text, event) => {
  expect(await eventsOf(text)).toEqual([event]);
});

test('prices with a column of report dates stay prices', async () => {
  const rows = Array.from({ length: 20 }, (_, day) => `2024-01-${10 + day},${100 + Math.sin(day)},2024-01-24`);
  expect((await inspect(['Date,Close,Earnings Date', ...rows].join('\n'))).dataset).toHaveProperty('series');
});

test('an order of day and month that the file does not settle is asked for', async () => {
  const text = 'date,event\n01/02/2024,cpi\n03/04/2024,cpi\n';
  await expect(inspect(text)).rejects.toMatchObject({ question: { field: 'dateOrder' } });
  expect((await eventsOf(text, 'cpi.csv', { reading: { dateOrder: 'dmy' } }))[0][0]).toBe('2024-02-01');
});

test('rows without a date and times that mean nothing are named', async () => {
  const { summary } = await inspect('ticker,date,timing\nA,2024-01-24,lunch\nA,soon,AMC\nA,2024-04-24,AMC\n');
  expect(summary.rows).toBe(2);
  expect(summary.warnings).toEqual([expect.stringMatching(/1 row.*line 3/), expect.stringMatching(/"lunch"/)]);
});
