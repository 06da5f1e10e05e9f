import { expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import { HOUR } from '../../../src-engine/market/zone.ts';
import { changeOfFrequency } from '../../../src-engine/processes/semistationary/change-of-frequency.ts';
import { semistationaryParameters } from '../../../src-engine/processes/semistationary/parameters.ts';
import { createPathSampler } from '../../../src-engine/processes/semistationary/path.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { roughnessTask } from '../../../src-engine/tasks/roughness.ts';
import { madeUpBars } from '../../support/bars.ts';
import { dailySeries } from '../../support/daily-data.ts';
import { onClock, read } from '../../support/tables.ts';

function pathOf(choice: object, days = 3000) {
  const parameters = semistationaryParameters.parse({ lambda: 0.01, ...choice });
  return createPathSampler(parameters, { days, stepsPerDay: 1 }).draw(createStream(1)).values;
}

function closes(close: Float64Array): MarketSeries {
  return {
    ...dailySeries({ days: close.length }),
    kind: 'closes',
    valueColumn: 'Price',
    unitFactor: 1,
    columns: { close },
  };
}

async function run(series: MarketSeries, input: object = {}) {
  const resources = { datasets: { series: [{ name: 'Made up', series }] }, files: [], earlierRuns: [] };
  return roughnessTask.run(roughnessTask.input.parse(input), resources, createContext('1'));
}

test('daily values are taken as they stand, negative ones too', async () => {
  const { summary, report } = await run(closes(pathOf({ alpha: -0.2 })), { alpha0: -0.2 });
  expect(summary).toMatchObject({ of: 'value', observations: 3000, warnings: [] });
  expect(Math.abs(summary.alpha + 0.2)).toBeLessThan(3 * summary.standardError);
  expect(summary.test.statistic).toBeCloseTo((summary.alpha + 0.2) / summary.standardError, 12);
  expect(summary.constantVolatility.map(({ norm }) => norm)).toEqual(['L1', 'L2', 'sup']);
  expect(report.headline).toMatch(/^"Price" is rougher than Brownian motion/);
});

test('realized variance is taken in logs, with zeros as missing', async () => {
  const logVariance = pathOf({ alpha: -0.3, sigma: 0.3 });
  const series: MarketSeries = {
    ...closes(logVariance),
    kind: 'realized',
    columns: { realizedVariance: logVariance.map(Math.exp).fill(0, 50, 52) },
  };
  const [{ summary }, direct] = [await run(series), await run(closes(logVariance.fill(NaN, 50, 52)))];
  expect(summary).toMatchObject({ of: 'log-variance', observations: 2998 });
  expect(summary.alpha).toBeCloseTo(direct.summary.alpha, 10);
  expect((await run(series, { of: 'value' })).summary.alpha).not.toBeCloseTo(summary.alpha, 3);
});

test.each(['value', 'log_rv', 'log price'])('a column named %s is used as the file has it', async (name) => {
  const values = pathOf({ alpha: -0.3, sigma: 0.3 }, 500);
  const { summary } = await run(read([name, ...Array.from(values, String)]).series, { of: 'value' });
  expect(summary.alpha).toBeCloseTo(changeOfFrequency(values, 2), 10);
});

test('intraday bars give daily or 15-minute log variance', async () => {
  const { series } = madeUpBars({ days: 40 });
  expect((await run(series)).summary).toMatchObject({ of: 'log-variance', observations: 40 });
  expect((await run(series, { step: '15m' })).summary.observations).toBeGreaterThan(1000);
  expect((await run(madeUpBars({ days: 5 }).series)).report.headline).toMatch(/^15-minute log variance/);
});

test('pure noise gets no noise-robust estimate', async () => {
  const { summary, report } = await run(closes(createStream(2).fillNormal(new Float64Array(500))));
  expect(summary.noiseRobust.alpha).toBeNaN();
  expect(report.headline).toMatch(/no allowance for measurement noise/);
});

test('stochastic volatility is detected', async () => {
  const { summary } = await run(
    closes(pathOf({ volatility: 'exponential-ou', beta: 0.002, volatilityOfVolatility: 0.04 })),
  );
  for (const { pValue } of summary.constantVolatility) expect(pValue).toBeLessThan(0.001);
});

test('a weekly pattern is named, and taken out on request', async () => {
  const series = closes(pathOf({ alpha: 0 }).map((value, day) => value + (day % 7 === 0 ? 2 : 0)));
  expect((await run(series)).summary.warnings.join()).toMatch(/repeats every 7/);
  const { summary } = await run(series, { period: 7 });
  expect(Math.abs(summary.alpha)).toBeLessThan(3 * summary.standardError);
});

test.each([
  { rows: 'days', hours: 24, period: 7, weekends: true },
  { rows: 'weekdays', hours: 24, period: 5, weekends: false },
  { rows: 'hours across clock changes', hours: 1, period: 24, weekends: true },
])('absent rows do not shift the pattern of $rows', async ({ hours, period, weekends }) => {
  const zone = 'Europe/Berlin';
  const rows = Array.from(pathOf({ alpha: -0.1, level: 100 }), (value, row) => {
    const instant = Date.UTC(2015, 0, 20) + row * hours * HOUR;
    const local = new Date(hours === 1 ? onClock(instant, zone) : instant);
    const peak = hours === 1 ? local.getUTCHours() === 18 : local.getUTCDay() === 3;
    const time = new Date(instant).toISOString().slice(0, hours === 1 ? undefined : 10);
    return { value, line: `${time},${value + (peak ? 10 : 0)}`, open: weekends || local.getUTCDay() % 6 !== 0 };
  }).filter(({ open }, row) => open && row % 200 !== 77);
  const { series } = read(['time,price', ...rows.map(({ line }) => line)], hours === 1 ? { zone } : {});
  const { summary } = await run(series, { of: 'value', period });
  const unseasonal = Float64Array.from(rows, ({ value }) => value);
  expect(Math.abs(summary.alpha - changeOfFrequency(unseasonal, 2))).toBeLessThan(0.005);
});

test('a hypothesis beyond the limit theorem brings a warning', async () => {
  expect((await run(closes(pathOf({}, 300)), { alpha0: 0.3 })).summary.warnings.join()).toMatch(/α₀ of 1\/4/);
});

test.each([
  ['a smooth path', pathOf({ alpha: 0.4 }), /1\/4 or more/],
  ['fast reversion', pathOf({ alpha: 0, lambda: 1 }), /may be too sparse/],
  ['white noise', createStream(1).fillNormal(new Float64Array(1000)), /nearly uncorrelated/],
  ['a short series', pathOf({}, 20), /imprecise/],
])('%s brings its warning, and finite results', async (_, values, warning) => {
  const { summary } = await run(closes(values));
  expect(summary.warnings.join()).toMatch(warning);
  expect(JSON.stringify({ ...summary, noiseRobust: {} })).not.toContain('null');
});

test.each([
  ['too few values', pathOf({}, 19), {}, /at least 20 observations/],
  ['every third value missing', pathOf({}, 300).map((value, i) => (i % 3 ? value : NaN)), {}, /unbroken runs/],
  ['a straight line', new Float64Array(100).map((_, i) => 0.1 * i), {}, /straight line/],
  ['a zigzag', new Float64Array(100).map((_, i) => i % 2), {}, /no roughness/],
  ['too many lags', pathOf({}, 100), { lags: 50 }, /at most 33/],
  ['too long a season', pathOf({}, 100), { period: 50 }, /seasonal period/],
])('%s is refused', async (_, values, input, message) => {
  await expect(run(closes(values), input)).rejects.toThrow(message);
});
