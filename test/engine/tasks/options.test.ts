import { describe, expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { modelDeviation, pricesAround } from '../../../src-engine/evaluation/options/model-smile.ts';
import { valueContract } from '../../../src-engine/evaluation/options/valuation.ts';
import { previousTradingDay } from '../../../src-engine/market/calendar.ts';
import { DAY } from '../../../src-engine/market/zone.ts';
import { variance } from '../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { findTask } from '../../../src-engine/tasks/registry.ts';
import { cboeChain, importChain, lognormalPrice, makeQuotes, plainChain } from '../../support/chains.ts';
import { read, spell } from '../../support/tables.ts';

const AS_OF = Date.parse('2024-01-05');
const near = (value: number, wanted: number, tolerance: number) =>
  expect(Math.abs(value - wanted)).toBeLessThan(tolerance);

/** 1,500 days of 20% volatility that end at 100. Reports come after the close, 13 weeks apart, and move the price by 6%. */
function stock({ end = AS_OF, last = 100, reports = [] as number[], name = 'XYZ' } = {}) {
  const random = createStream('options', 'stock');
  const rows = [];
  const deviation = 0.2 / Math.sqrt(252 * 50);
  for (let date = end, price = last; rows.length < 1500; date = previousTradingDay(date, 'nyse')) {
    const path = [price];
    for (let step = 0; step < 50; step++) path.push((price *= Math.exp(deviation * random.normal())));
    rows.unshift([spell(date, '%Y-%m-%d'), price, Math.max(...path), Math.min(...path), path[0]].join());
    if (reports.includes(previousTradingDay(date, 'nyse'))) price *= Math.exp(random.uniform() < 0.5 ? 0.06 : -0.06);
  }
  return { name, series: read(['Date,Open,High,Low,Close', ...rows]).series };
}

async function run(name: string, input: object, datasets: object) {
  const task = findTask(name);
  const resources = { datasets: { series: [stock()], ...datasets }, files: [], earlierRuns: [] };
  return task.run(task.input.parse({ model: 'har', draws: 4000, ...input }), resources, createContext('1'));
}

const flatChain = async () => [await importChain(cboeChain(makeQuotes()))];
const normalReturns = (seed: number, count: number) =>
  createStream(String(seed), 'smile')
    .fillNormal(new Float64Array(count))
    .map((z) => 8 * z);

describe('the smile of simulated paths', () => {
  test('is flat under constant volatility, and its stated error is its real one', () => {
    for (const strike of [88, 95, 100, 106, 114]) {
      const scores = Float64Array.from({ length: 150 }, (_, seed) => {
        const { deviation, standardError } = modelDeviation(pricesAround(100, normalReturns(seed, 2000)), 100, strike);
        return (deviation - 0.08) / standardError;
      });
      near(scores.reduce((total, score) => total + score) / 150, 0, 4 / Math.sqrt(150));
      near(Math.sqrt(variance(scores)), 1, 4 / Math.sqrt(300));
    }
  });

  test('is flat for a forecast of a stock of constant volatility', async () => {
    const { report } = await run('options', { smileDays: [35] }, { chain: await flatChain() });
    const { series } = report.sections[1].blocks[0].panels[0];
    const [{ values }, { upper }] = series.slice(2);
    const level = values[values.length >> 1];
    const scores = values.map((value, i) => (1.96 * (value - level)) / (upper[i] - value)).filter(Number.isFinite);
    expect(scores.length).toBeGreaterThan(15);
    expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4);
    near(level, 20, 2);
  });

  test.each(['call', 'put', 'straddle'])("gives a %s Black's value", (type) => {
    const contract = { type, strike: 104, spot: 100, rate: 0.05, dividendYield: 0.01, years: 0.25, tradingDays: 63 };
    const { value, standardError, flatValue, volatility } = valueContract(contract, normalReturns(1, 50_000), 0.08);
    const legs = type === 'straddle' ? ['call', 'put'] : [type];
    const exact = legs.reduce(
      (total, leg) => total + Math.exp(-0.0125) * lognormalPrice(leg, 100 * Math.exp(0.01), 104, 0.08),
      0,
    );
    near(value, exact, 4 * standardError);
    near(flatValue, exact, 1e-10);
    near(volatility, 16, 0.3);
  });
});

describe('a chain beside the forecast', () => {
  test("compares total variance to the same date, on the forecast's own paths", async () => {
    const chain = await flatChain();
    const { implied, terms } = (await run('forecast', {}, { chain })).summary;
    // Martin Luther King's day, Presidents' Day and Good Friday do not trade.
    expect(implied.map(({ tradingDays }) => tradingDays)).toEqual([9, 19, 24, 62]);
    for (const row of implied) {
      near((row.byAtTheMoney.implied ** 2 * row.tradingDays) / 252, (25 ** 2 * row.days) / 365, 0.1);
      near((row.implied ** 2 * row.tradingDays) / 252, (row.modelFree ** 2 * row.days) / 365, 1e-9);
      near(row.premium, row.implied - row.forecast, 1e-12);
      near(row.forecast, 20, 2);
    }
    expect(terms[18].target).toBe(implied[1].expiry);
    near(implied[1].forecast, terms[18].forecast, 1e-9);
    near(implied[1].median, terms[18].median, 1e-9);
    expect(implied[0].chanceAbove).toBeGreaterThan(implied[3].chanceAbove);
    expect(terms).toEqual((await run('forecast', {}, {})).summary.terms);
  });

  test('gives an even chance where the options imply the median', async () => {
    const [{ median, days, tradingDays }] = (await run('options', { horizon: 10 }, { chain: await flatChain() }))
      .summary.implied;
    const volatilities = [(median / 100) * Math.sqrt((tradingDays * 365) / (252 * days))];
    const chain = [await importChain(plainChain(makeQuotes({ volatilities, step: 0.5 })))];
    near((await run('options', { horizon: 10 }, { chain })).summary.implied[0].byAtTheMoney.chanceAbove, 50, 0.5);
  });

  test('uses no price after the chain, and minds a gap between their dates', async () => {
    const chain = await flatChain();
    const ending = (date: string) => ({ chain, series: [stock({ end: Date.parse(date) })] });
    const later = ending('2024-03-01');
    expect((await run('options', { proxy: true }, later)).summary.origin).toBe('2024-01-05');
    await expect(run('forecast', {}, later)).rejects.toThrow(/38 trading days later, so the two cannot be compared/);
    await expect(run('options', {}, ending('2023-12-01'))).rejects.toThrow(/Append the prices/);
    for (const date of ['2024-01-03', '2024-01-09']) {
      const { warnings, implied } = (await run('forecast', {}, ending(date))).summary;
      expect(warnings.join()).toMatch(/2 trading days/);
      expect(implied[0].tradingDays).toBe(9);
    }
    const attached = (await run('forecast', {}, { ...later, chain: [{ ...chain[0], attached: true }] })).summary;
    expect([attached.implied, attached.warnings.join()]).toEqual([
      undefined,
      expect.stringMatching(/chain is left out/),
    ]);
  });

  test('counts part of a day for a settlement at the open, and for quotes within the day', async () => {
    const midday = cboeChain(makeQuotes({ days: [14] }), 'SPX', '"Date: January 5, 2024 at 12:45 PM EST"');
    const { origin, implied } = (await run('options', {}, { chain: [await importChain(midday)] })).summary;
    // This stock has no variance at night, so the open of the expiry adds nothing to the close before.
    expect([origin, implied[0].settles]).toEqual(['2024-01-04', 'open']);
    near(implied[0].tradingDays, 8.5, 1e-6);
    near(implied[0].forecast, 20, 2);
  });

  test('minds another underlying', async () => {
    const chain = await flatChain();
    const other = { chain, series: [stock({ last: 40, name: 'ABC' })] };
    await expect(run('options', {}, other)).rejects.toThrow(/different underlyings/);
    expect((await run('options', { proxy: true, horizon: 10 }, other)).summary.warnings.join()).toMatch(
      /the prices are those of ABC/,
    );
    expect(
      (await run('options', { horizon: 10 }, { chain, series: [stock({ last: 90 })] })).summary.warnings.join(),
    ).toMatch(/11% apart/);
  });

  test('takes a missing date and spot from the prices', async () => {
    const calls = plainChain(makeQuotes({ rate: 0, dividendYield: 0 }).filter(({ type }) => type === 'call'));
    const chain = [await importChain(calls.map((line) => line.replace(/^[^,]*,/, '')))];
    const { implied, warnings } = (await run('forecast', {}, { chain })).summary;
    near(implied[0].atTheMoney, 25, 0.01);
    expect(warnings.join()).toMatch(/taken to be of 2024-01-05/);
  });

  test('finds the move that is priced for a report', async () => {
    const reports = Array.from({ length: 24 }, (_, i) => Date.parse('2024-01-23') - 91 * DAY * i).reverse();
    const events = reports.map((date) => ({ date, symbol: '', kind: 'earnings', time: 'after-close' }));
    const quotes = [
      [14, 9, 0],
      [21, 14, 0.08],
      [35, 24, 0.08],
    ].flatMap(([days, tradingDays, move]) => {
      const total = (0.25 ** 2 * tradingDays) / 252 + move ** 2;
      return makeQuotes({ days: [days], volatilities: [Math.sqrt((total * 365) / days)] });
    });
    const datasets = {
      series: [stock({ reports })],
      chain: [await importChain(plainChain(quotes))],
      events: [{ name: 'reports', list: { kind: 'events', zone: null, events } }],
    };
    const [move] = (await run('options', { model: 'auto' }, datasets)).summary.reportMoves;
    expect(move).toMatchObject({ date: '2024-01-23', before: '2024-01-19', after: '2024-01-26' });
    near(move.implied, Math.sqrt(8 ** 2 + 25 ** 2 / 252), 0.02);
    near(move.past, 6.1, 1);
    near(move.forecast, 6.1, 1.5);
  }, 60_000);

  test("gives the usual premium of the underlying's own index, and of no other", async () => {
    const { time } = stock().series;
    const index = (level: number) => [
      {
        name: 'index',
        series: read([
          'Date,Close',
          ...Array.from(time, (date, i) => `${spell(date, '%Y-%m-%d')},${level + 0.1 * Math.sin(i)}`),
        ]).series,
      },
    ];
    const chain = await flatChain();
    const { usualPremium } = (await run('options', { horizon: 10 }, { chain, implied: index(25) })).summary;
    near(usualPremium.premium, 5, 1.2);
    // The chance that 21 squared normal returns average above 1.25² times their variance is 4.8%.
    near(usualPremium.shareAbove, 4.8, 5);
    expect((await run('options', { horizon: 10 }, { chain, implied: index(19) })).summary.usualPremium).toBeNull();
  });
});

test('the calculator keeps to put-call parity, and takes a date or a count of days', async () => {
  const price = async (input: object) => (await run('price-option', { strike: 103, rate: 5, ...input }, {})).summary;
  const [call, put] = [await price({ type: 'call', expiry: '2024-02-02' }), await price({ type: 'put', expiry: '19' })];
  expect([call.tradingDays, put.expiry]).toEqual([19, '2024-02-02']);
  near(call.value - put.value, 100 - 103 * Math.exp((-0.05 * 28) / 365), 1e-9);
  near(call.delta - put.delta, 1, 1e-12);
  near(call.volatility, 20, 2);
  expect((await price({ type: 'call', strike: 150 })).warnings.join()).toMatch(/Too few paths/);
  await expect(price({ expiry: '2023-06-16' })).rejects.toThrow(/must lie 1 to 1000 trading days after 2024-01-05/);
});
