/** Made-up option chains whose true values are known. */
import { createContext } from '../../src-engine/core/work.ts';
import type { OptionChain } from '../../src-engine/market/chain.ts';
import { DAY } from '../../src-engine/market/zone.ts';
import { normalCdf } from '../../src-engine/numeric/special.ts';
import { importTask } from '../../src-engine/tasks/import.ts';
import { takingLists } from '../../src-engine/tasks/list-import.ts';
import { impliedTask } from '../../src-engine/tasks/options/implied.ts';
import type { ListDataset } from '../../src-engine/tasks/roles.ts';
import { sourceOf, spell } from './tables.ts';

export interface MadeQuote {
  expiry: number;
  years: number;
  forward: number;
  strike: number;
  type: 'call' | 'put';
  bid: number;
  ask: number;
}

export const MARKET = { asOf: '2024-01-05', spot: 100, rate: 0.05, dividendYield: 0.01, volatilities: [0.25] };

/** Written apart from the engine's formula. */
export function lognormalPrice(type: string, forward: number, strike: number, deviation: number): number {
  const d1 = Math.log(forward / strike) / deviation + deviation / 2;
  const call = forward * normalCdf(d1) - strike * normalCdf(d1 - deviation);
  return type === 'call' ? call : call - forward + strike;
}

/** An American option on Cox, Ross and Rubinstein's tree, as the mean of an odd and an even number of steps. */
export function treePrice(type: string, strike: number, years: number, market = MARKET, stepCount = 150): number {
  const { spot, rate, dividendYield, volatilities } = market;
  const onTree = (steps: number) => {
    const up = Math.exp(volatilities[0] * Math.sqrt(years / steps));
    const chance = (Math.exp(((rate - dividendYield) * years) / steps) - 1 / up) / (up - 1 / up);
    const discount = Math.exp((-rate * years) / steps);
    const values = new Float64Array(steps + 2);
    for (let step = steps; step >= 0; step--) {
      for (let node = 0, price = spot * up ** -step; node <= step; node++, price *= up * up) {
        const held = discount * (chance * values[node + 1] + (1 - chance) * values[node]);
        values[node] = Math.max(held, type === 'call' ? price - strike : strike - price);
      }
    }
    return values[0];
  };
  return (onTree(stepCount) + onTree(stepCount + 1)) / 2;
}

/** The price is lognormal with one of `volatilities`, each as likely, so the model-free variance is their mean square. */
export function makeQuotes(
  recipe: Partial<typeof MARKET> & { days?: number[]; step?: number; american?: boolean } = {},
): MadeQuote[] {
  const market = { ...MARKET, ...recipe };
  const { asOf, spot, rate, dividendYield, volatilities, days = [14, 28, 35, 91], step = 1, american } = market;
  return days.flatMap((count) => {
    const [years, expiry] = [count / 365, Date.parse(asOf) + count * DAY];
    const forward = spot * Math.exp((rate - dividendYield) * years);
    const reach = Math.exp(5 * Math.max(...volatilities) * Math.sqrt(years));
    const first = Math.ceil(spot / reach / step);
    const strikes = Array.from({ length: (spot * reach) / step - first }, (_, i) =>
      Number(((first + i) * step).toFixed(3)),
    );
    return strikes.flatMap((strike) =>
      (['call', 'put'] as const).map((type) => {
        const prices = volatilities.map((volatility) =>
          lognormalPrice(type, forward, strike, volatility * Math.sqrt(years)),
        );
        const european = (Math.exp(-rate * years) * prices.reduce((total, one) => total + one)) / prices.length;
        const price = american ? treePrice(type, strike, years, market) : european;
        const [bid, ask] = [-1, 1].map((side) =>
          Math.max(0, Number((price + side * (0.0005 + 0.004 * price)).toFixed(4))),
        );
        return { expiry, years, forward, strike, type, bid, ask };
      }),
    );
  });
}

export const occOf = ({ expiry, type, strike }: MadeQuote, root = 'XYZ') =>
  `${root}${spell(expiry, '%Y%m%d').slice(2)}${type[0].toUpperCase()}${String(Math.round(1000 * strike)).padStart(8, '0')}`;

export function plainChain(quotes: MadeQuote[], asOf = MARKET.asOf): string[] {
  const rows = quotes.map(({ expiry, strike, type, bid, ask }) =>
    [asOf, spell(expiry, '%Y-%m-%d'), strike, type, bid, ask].join(),
  );
  return ['date,expiry,strike,type,bid,ask', ...rows];
}

/** Each call with the put that follows it. */
export const sideBySide = (quotes: MadeQuote[]) => quotes.flatMap((call, i) => (i % 2 ? [] : [[call, quotes[i + 1]]]));

export function cboeChain(
  quotes: MadeQuote[],
  root = 'XYZ',
  saved = '"Date: January 7, 2024 at 10:52 AM EST"',
  spot = MARKET.spot,
): string[] {
  const side = 'Last Sale,Net,Bid,Ask,Volume,IV,Delta,Gamma,Open Interest';
  const cells = (quote: MadeQuote) => [occOf(quote, root), 0, 0, quote.bid, quote.ask, 0, 0, 0, 0, 0];
  return [
    '',
    `"Made Up, Inc.",Last: ${spot},Change:  0.5`,
    `${saved},Bid: 99,Ask: 101,Size: 1*1,Volume: 0`,
    `Expiration Date,Calls,${side},Strike,Puts,${side}`,
    ...sideBySide(quotes).map(([call, put]) =>
      [
        new Date(call.expiry).toUTCString().slice(0, 16).replace(',', ''),
        ...cells(call),
        call.strike.toFixed(2),
        ...cells(put),
      ].join(),
    ),
  ];
}

/** Reads files as the window does, without being told what they hold. `files` maps names to lines. */
export async function importChain(files: string[] | Record<string, string[] | Uint8Array>, reading = {}) {
  const sources = Object.entries(Array.isArray(files) ? { 'chain.csv': files } : files).map(([name, content]) =>
    sourceOf(content, name),
  );
  const task = takingLists(importTask);
  const resources = { datasets: {}, files: sources, earlierRuns: [] };
  const { dataset } = await task.run(task.input.parse({ reading }), resources, createContext('1'));
  return dataset as ListDataset<OptionChain>;
}

export async function impliedOf(files: Parameters<typeof importChain>[0], input = {}, reading = {}) {
  const resources = { datasets: { chain: [await importChain(files, reading)] }, files: [], earlierRuns: [] };
  return (await impliedTask.run(impliedTask.input.parse(input), resources, createContext('1'))).summary;
}
