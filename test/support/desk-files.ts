import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatInstant } from '../../src-engine/core/wording/instants.ts';
import { createStream } from '../../src-engine/random/stream.ts';
import { barsAsCsv, madeUpBars } from './bars.ts';
import { makeQuotes, occOf, plainChain } from './chains.ts';
import { madeUpPanel, stackedCsv } from './panel.ts';
import { dailyCsv, madeUpStock } from './stock.ts';

/** From 2 January 2015, so the last is Friday 19 May 2017. */
const DAYS = 600;
const SYMBOLS = ['IBM', 'AAPL', 'MSFT', 'XOM', 'JPM', 'KO'];

function chainFiles(asOf: string, spot: number) {
  const quotes = makeQuotes({ asOf, spot });
  const ofType = (wanted: string) => [
    'contractSymbol,strike,bid,ask',
    ...quotes.flatMap((quote) =>
      quote.type === wanted ? [occOf(quote, 'IBM'), quote.strike, quote.bid, quote.ask].join() : [],
    ),
  ];
  return { 'chain.csv': plainChain(quotes, asOf), 'calls.csv': ofType('call'), 'puts.csv': ofType('put') };
}

function makeFiles(): Record<string, string[]> {
  const { series, implied, reportDates } = madeUpStock({ days: DAYS + 1, reportMove: 6 });
  const [header, ...days] = dailyCsv(series).split('\n');
  const dates = days.map((row) => row.slice(0, 10));
  const panel = madeUpPanel(SYMBOLS, DAYS + 1);
  const random = createStream('desk files');
  const column = (name: string, valueOn: (day: number) => number) => [
    `date,${name}`,
    ...dates.map((date, day) => `${date},${valueOn(day).toFixed(3)}`),
  ];
  const years = ['2015', '2016', '2017'].map((year) => [
    `${year}.csv`,
    [header, ...days.filter((row) => row.startsWith(year))],
  ]);
  let level = 1;
  return {
    ...Object.fromEntries(years),
    ...Object.fromEntries(panel.map((stock) => [`downloads/${stock.name}.csv`, [stackedCsv([stock], 0, DAYS)]])),
    ...chainFiles(dates[DAYS - 1], series.columns.close[DAYS - 1]),
    'IBM.csv': [header, ...days.slice(0, DAYS)],
    'today.csv': [header, days[DAYS]],
    'minutes.csv': [barsAsCsv(madeUpBars({ days: 60, barMinutes: 5 }).series)],
    'vix.csv': [dailyCsv(implied)],
    'earnings.csv': [
      'date,symbol,time',
      ...SYMBOLS.flatMap((symbol) => reportDates.map((date) => `${formatInstant(date, 'date')},${symbol},AMC`)),
    ],
    'panel.csv': [stackedCsv(panel, 0, DAYS)],
    'panel-today.csv': [stackedCsv(panel, DAYS)],
    'book.csv': ['symbol,weight', 'IBM,0.5', 'AAPL,0.4', 'MSFT,0.3', 'XOM,-0.2'],
    'levels.csv': column('level', () => (random.uniform() < 0.1 ? (level = Math.exp(0.2 * random.normal())) : level)),
    'electricity.csv': column('price', () => 40 + 3 * random.normal()),
  };
}

/** Writes a made-up file under each name that the manual's commands use. */
export function writeDeskFiles(folder: string): void {
  mkdirSync(join(folder, 'downloads'), { recursive: true });
  for (const [name, lines] of Object.entries(makeFiles())) writeFileSync(join(folder, name), lines.join('\n'));
}
