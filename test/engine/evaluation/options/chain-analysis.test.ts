import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analyseChain } from '../../../../src-engine/evaluation/options/chain-analysis.ts';
import { marketDensity } from '../../../../src-engine/evaluation/options/market-density.ts';
import { chooseSnapshot } from '../../../../src-engine/evaluation/options/snapshot.ts';
import { evenlySpaced } from '../../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { cboeChain, impliedOf, importChain, makeQuotes, plainChain } from '../../../support/chains.ts';
import { hasMarketData, marketFile } from '../../../support/market-data.ts';

const near = (value: number, wanted: number, tolerance: number) =>
  expect(Math.abs(value - wanted)).toBeLessThan(tolerance);

test('parity gives back the forward and the rate, and the strip the mean of a random variance', async () => {
  const { expiries, thirtyDay, exercise, warnings } = await impliedOf(
    plainChain(makeQuotes({ volatilities: [0.1, 0.3], step: 0.25 })),
  );
  expect([exercise, warnings, expiries.map(({ days }) => days)]).toEqual(['european', [], [14, 28, 35, 91]]);
  for (const { days, forward, rate, atTheMoney, modelFree } of expiries) {
    near(forward, 100 * Math.exp((0.04 * days) / 365), 1e-3);
    near(rate, 5, 0.05);
    // At the money a price is nearly linear in volatility.
    near(atTheMoney, 20, 0.03);
    near(modelFree, Math.sqrt(500), 0.03);
  }
  near(thirtyDay, Math.sqrt(500), 0.03);
});

test('options on a stock are freed of early exercise, unless their prices are European', async () => {
  const recipe = { days: [28, 182, 364], step: 5, rate: 0.06 };
  const lines = cboeChain(makeQuotes({ ...recipe, american: true }));
  const [american, european] = [await impliedOf(lines), await impliedOf(cboeChain(makeQuotes(recipe)))];
  expect([american.exercise, european.exercise]).toEqual(['american', 'european']);
  for (const { atTheMoney, forward, days } of [...american.expiries, ...european.expiries]) {
    near(atTheMoney, 25, 0.15);
    near(forward, 100 * Math.exp((0.05 * days) / 365), 0.1);
  }
  const naive = await impliedOf(lines, { exercise: 'european' });
  expect(Math.abs(naive.expiries[2].atTheMoney - 25)).toBeGreaterThan(0.5);
});

test('bad quotes are counted by reason and change nothing', async () => {
  const quotes = makeQuotes({ days: [28] });
  const clean = await impliedOf(plainChain(quotes));
  const at = (strike: number, type: string) => quotes.find((quote) => quote.strike === strike && quote.type === type);
  Object.assign(at(95, 'put'), { bid: 3, ask: 3.1 });
  Object.assign(at(106, 'call'), { bid: 0.01, ask: 0.02 });
  Object.assign(at(90, 'call'), { bid: 11, ask: 10 });
  Object.assign(at(110, 'put'), { bid: 0, ask: 0 });
  const extra = [
    { ...at(100, 'call'), expiry: Date.parse('2024-01-05') },
    { ...at(100, 'put'), ask: 9 },
  ];
  const { leftOut, expiries } = await impliedOf(plainChain([...quotes, ...extra]));
  expect(leftOut).toEqual({
    ...clean.leftOut,
    arbitrage: 2,
    crossed: 1,
    expired: 1,
    duplicate: 1,
    empty: clean.leftOut.empty + 1,
  });
  near(expiries[0].modelFree, clean.expiries[0].modelFree, 0.05);
});

test.each([1, 2, 3])('a fifth of the quotes may be stale (seed %d)', async (seed) => {
  const random = createStream(String(seed), 'stale');
  const quotes = makeQuotes().map((quote) => {
    const factor = random.uniform() < 0.2 ? Math.exp(0.5 * random.normal()) : 1;
    return { ...quote, bid: quote.bid * factor, ask: quote.ask * factor };
  });
  for (const { atTheMoney, forward, days } of (await impliedOf(plainChain(quotes))).expiries) {
    near(atTheMoney, 25, 0.5);
    near(forward, 100 * Math.exp((0.04 * days) / 365), 0.05);
  }
});

test('the strip ends at two strikes in a row without a bid', async () => {
  const without = async (strikes: number[]) => {
    const quotes = makeQuotes({ days: [28] }).map((quote) =>
      strikes.includes(quote.strike) ? { ...quote, bid: 0 } : quote,
    );
    return (await impliedOf(plainChain(quotes))).expiries[0];
  };
  near((await without([93, 95])).modelFree, 25, 0.15);
  expect((await without([94, 95])).modelFree).toBeLessThan(23.5);
});

test('a chain of the strikes near the money alone is said to understate the variance', async () => {
  const { warnings, expiries } = await impliedOf(
    plainChain(makeQuotes().filter(({ strike }) => Math.abs(strike - 100) < 6)),
  );
  expect(warnings.join()).toMatch(/strikes stop too near the money/);
  expect(expiries.every(({ truncated }) => truncated)).toBe(true);
  near(expiries[1].atTheMoney, 25, 0.01);
});

test('calls alone need the spot, and the rate may be written either way', async () => {
  const lines = plainChain(makeQuotes({ dividendYield: 0 }).filter(({ type }) => type === 'call'));
  await expect(impliedOf(lines)).rejects.toThrow(/give the spot price/);
  for (const rate of [5, 0.05]) near((await impliedOf(lines, { spot: 100, rate })).expiries[3].atTheMoney, 25, 0.01);
});

test('the implied density is that of the mixture behind the prices', async () => {
  const volatilities = [0.18, 0.3];
  const { list } = await importChain(plainChain(makeQuotes({ volatilities, days: [91] })));
  const [expiry] = analyseChain(
    chooseSnapshot([list], undefined, { assumptions: new Set(), warnings: new Set() }),
  ).expiries;
  const prices = evenlySpaced(70, 140, 36);
  const lognormal = (price: number, deviation: number) =>
    Math.exp(-0.5 * (Math.log(price / expiry.forward) / deviation + deviation / 2) ** 2) /
    (price * deviation * Math.sqrt(2 * Math.PI));
  marketDensity(expiry, prices).forEach((density, i) => {
    const [calm, wild] = volatilities.map((volatility) => lognormal(prices[i], volatility * Math.sqrt(91 / 365)));
    near(density, (calm + wild) / 2, 4e-4);
  });
});

describe.skipIf(!hasMarketData)('real chains', () => {
  const analyse = (...names: string[]) =>
    impliedOf(Object.fromEntries(names.map((name) => [name, readFileSync(marketFile('chains', name))])));

  test.each([
    ['cboe_spx_2022-02-05.csv.gz', '2022-02-04', 23.22],
    ['cboe_spx_2024-01-07.csv.gz', '2024-01-05', 13.35],
    ['gatheral_spx_ivols_2023-02-15.csv.gz', '2023-02-15', 18.23],
  ])(
    '%s gives the close of the VIX',
    async (name, asOf, vix) => {
      const summary = await analyse(name);
      expect([summary.asOf, summary.warnings]).toEqual([asOf, []]);
      near(summary.thirtyDay, vix, 0.1);
    },
    20_000,
  );

  test("AMD agrees with Cboe's own volatilities, at a week and at two years", async () => {
    const { expiries, leftOut } = await analyse('cboe_amd_2023-08-20.csv.gz');
    expect(leftOut.adjusted).toBe(80);
    near(expiries[0].atTheMoney, 50.5, 0.3);
    near(expiries.at(-1).atTheMoney, 45.4, 0.5);
  });

  test('Deribit and Yahoo need no option', async () => {
    expect(await analyse('deribit_eth_2024-01-08.csv.gz')).toMatchObject({ asOf: '2024-01-08', spot: 2222.19 });
    const apple = await analyse('yfinance_aapl_calls_exp2025-12-19.csv', 'yfinance_aapl_puts_exp2025-12-19.csv');
    expect([apple.asOf, apple.expiries[0].days]).toEqual(['2025-11-24', 25]);
    near(apple.spot, 275.92, 1);
  });
});
