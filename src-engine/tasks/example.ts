import { z } from 'zod';
import recipe from '../../resources/example-project.json' with { type: 'json' };
import type { Facts } from '../core/report.ts';
import { formatInstant } from '../core/wording/instants.ts';
import { formatCount, formatFixed } from '../core/wording/numbers.ts';
import type { PositionList } from '../market/positions.ts';
import { simulateMarket } from '../processes/example-market.ts';
import { simulatePeer } from '../processes/example-peers.ts';
import { addReportMoves, scheduleReports } from '../processes/example-reports.ts';
import { createStream } from '../random/stream.ts';
import { simulateChain } from './options/example-chain.ts';
import type { Task } from './task.ts';

export interface ExampleSummary {
  name: string;
  rows: number;
  days: number;
  /** `YYYY-MM-DD HH:MM:SS` on the market's clock. */
  first: string;
  last: string;
  simulated: true;
}

function recipeFacts(): Facts {
  const halfLives = recipe.factors.map(({ halfLife }) => halfLife).join(', ');
  return {
    kind: 'facts',
    items: [
      { label: 'Volatility', value: `${recipe.volatility}%`, detail: 'a year, without jumps and nights' },
      { label: 'Half-lives', value: halfLives, detail: 'days, of the parts of log variance' },
      { label: 'Jumps', value: formatFixed(252 * recipe.jumps.perDay), detail: 'a year' },
      { label: 'Overnight', value: `${formatFixed(100 * recipe.overnight.share)}%`, detail: "of a day's variance" },
      { label: 'Reports', value: `±${recipe.reports.move}%`, detail: 'the move after each, once a quarter' },
    ],
  };
}

function exampleBook(): PositionList {
  const { name, peers, book } = recipe;
  const assets = [{ name, value: book.stockValue }, ...peers].map(({ name: symbol, value }) => ({
    symbol,
    type: 'asset' as const,
    value,
  }));
  return {
    kind: 'positions',
    currency: 'USD',
    positions: [...assets, { symbol: 'Cash', type: 'cash', value: book.cash }],
  };
}

/** The data sets of the example project: a stock with its reports and its options attached, and if asked three more symbols and a book. */
export const exampleTask: Task<{ book: boolean }, ExampleSummary> = {
  name: 'example',
  label: 'Example',
  view: 'history',
  makesDataset: true,
  input: z.strictObject({ book: z.boolean().default(false) }),
  run({ book }, _resources, context) {
    const { name, days, barMinutes, zone } = recipe;
    const bars = simulateMarket(recipe, createStream(context.seed, 'example'));
    const series = addReportMoves(bars, recipe.reports, recipe.tick, createStream(context.seed, 'reports'));
    const reports = scheduleReports(recipe.reports);
    const rows = series.time.length;
    const [first, last] = [0, rows - 1].map((row) => formatInstant(series.time[row], 'seconds', zone));
    return {
      title: 'Example data',
      summary: { name, rows, days, first, last, simulated: true },
      report: {
        headline: `${formatCount(rows, `simulated ${barMinutes}-minute bar`)} of a made-up stock, over ${formatCount(days, 'trading day')}. They are not market data.`,
        warnings: [],
        sections: [{ title: 'Recipe', blocks: [recipeFacts()] }],
      },
      dataset: { name, series },
      members: book
        ? [
            ...recipe.peers.map((peer) => ({
              name: peer.name,
              series: simulatePeer(bars, peer, createStream(context.seed, peer.name)),
            })),
            { name: recipe.book.name, list: exampleBook() },
          ]
        : undefined,
      attachments: [
        { role: 'events', dataset: { name: recipe.reports.name, list: reports } },
        { role: 'chain', dataset: { name: recipe.chain.name, list: simulateChain(series, reports, recipe.chain) } },
      ],
    };
  },
};
