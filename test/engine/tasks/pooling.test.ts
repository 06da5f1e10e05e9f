import { expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import { priorStretches, widenedForYouth } from '../../../src-engine/models/auto/calibration.ts';
import { withCommonVolatility } from '../../../src-engine/models/multiscale/common-volatility.ts';
import { maternCorrelationsBySeries } from '../../../src-engine/models/rough/matern-series.ts';
import { maternCorrelations } from '../../../src-engine/processes/semistationary/matern.ts';
import { backtestEachTask } from '../../../src-engine/tasks/many/backtest-each.ts';
import { gatherPool, preparePooled } from '../../../src-engine/tasks/many/pooling.ts';
import { watchlistTask } from '../../../src-engine/tasks/many/watchlist.ts';
import { fitInput } from '../../../src-engine/tasks/modelling/fitting.ts';
import { madeUpPanel } from '../../support/panel.ts';
import { madeUpStock, reportsOf } from '../../support/stock.ts';

const DAYS = 800;
const panel = madeUpPanel(['A', 'B', 'C', 'D', 'E', 'F'], DAYS);
const run = (task, input, datasets, more = {}) =>
  task.run(task.input.parse(input), { datasets, files: [], earlierRuns: [], ...more }, createContext('1'));

function withRows({ name, series }, change: (column: Float64Array, name: string) => Float64Array, time = series.time) {
  const columns = Object.fromEntries(Object.entries(series.columns).map(([key, column]) => [key, change(column, key)]));
  return { name, series: { ...series, time, columns } };
}

/** From row `first` on, every other day's high is raised, and so its variance. */
const stormyFrom = (dataset, first: number) =>
  withRows(dataset, (column, name) =>
    column.map((value, row) => (name === 'high' && row >= first && (row - first) % 2 === 0 ? 1.05 * value : value)),
  );

function commonOf(datasets, index: number): Float64Array | undefined {
  const histories = withCommonVolatility(
    datasets.map(({ series }) => ({ series, history: prepareHistory(series).history })),
  );
  return histories[index].outside?.series[0].level;
}

test("nothing after an origin reaches a member through the common volatility or the list's coefficients", async () => {
  const settings = fitInput.parse({});
  const seenBy = async (datasets) => {
    const members = datasets.map((dataset) => ({ dataset, inputs: {} }));
    const pool = await gatherPool(members, settings, createContext('1'));
    const { days, outside } = preparePooled({ member: members[0], settings, pool }).history;
    const known = days.time.findIndex((date) => date === panel[0].series.time[CUT]);
    const [{ signals, priors }] = outside.series;
    return {
      known: [signals.map((signal) => signal.slice(0, known)), priors.filter(({ from }) => from < days.time[known])],
      later: [signals[0][known], priors.at(-1)],
    };
  };
  // The first trading day of 2017, on which that year's coefficients come into use, is the last that is left alone.
  const CUT = 1 + panel[0].series.time.findIndex((date) => date >= Date.UTC(2017, 0));
  const [plain, altered] = [
    await seenBy(panel),
    await seenBy([panel[0], ...panel.slice(1).map((one) => stormyFrom(one, CUT))]),
  ];
  expect(plain.known[1].length).toBeGreaterThan(0);
  expect(altered.known).toEqual(plain.known);
  plain.later.forEach((value, i) => expect(altered.later[i]).not.toEqual(value));
});

test("a market that closes earlier sees New York's day only on its next day", () => {
  const tokyo = { series: { ...panel[0].series, reading: { zone: 'Asia/Tokyo' } } };
  const others = panel.slice(1);
  const [plain, altered] = [others, others.map((one) => stormyFrom(one, 700))].map((list) =>
    commonOf([tokyo, ...list], 0),
  );
  const day = prepareHistory(tokyo.series).history.days.time.indexOf(panel[0].series.time[700]);
  expect(altered.findIndex((value, i) => !Object.is(value, plain[i]))).toBe(day + 1);
});

test('a market that is full skips further members, but takes those that outlast the others', async () => {
  const names = Array.from({ length: 140 }, (_, i) => `S${100 + i}`);
  const upTo = (dataset, end: number) =>
    withRows(dataset, (column) => column.slice(0, end), dataset.series.time.slice(0, end));
  const datasets = madeUpPanel(names, 60).map((dataset, i) => (i < 133 ? upTo(dataset, 50) : dataset));
  const members = datasets.map((dataset) => ({ dataset, inputs: {} }));
  const { markets } = await gatherPool(members, fitInput.parse({}), createContext('1'));
  expect([...markets[0].counts.subarray(20)]).toEqual([...new Array(30).fill(100), ...new Array(10).fill(7)]);
});

test("a young symbol's bands are widened, most of all a month ahead, and a mature one's are not", () => {
  const usual = priorStretches('close-to-close', 'day');
  const factors = widenedForYouth(usual, 60).calm.map(({ upper }, i) => upper / usual.calm[i].upper);
  expect([factors[0] > 1, factors[1] > factors[0], factors[2] > factors[1]]).toEqual([true, true, true]);
  expect(widenedForYouth(usual, 1000)).toEqual(usual);
});

test('a symbol whose volatility is its own is forecast alone', () => {
  const stranger = madeUpStock({ days: DAYS, seed: 'stranger' });
  expect(
    commonOf([stranger, ...panel], 0)
      ?.subarray(-300)
      .some(Number.isFinite) ?? false,
  ).toBe(false);
  expect(
    commonOf([stranger, ...panel], 1)
      .subarray(-300)
      .every(Number.isFinite),
  ).toBe(true);
});

test('a row does not depend on its place, a young symbol is pooled, and a bad one stops nothing', async () => {
  const young = withRows({ ...panel[5], name: 'NEW' }, (column) => column.slice(-60), panel[5].series.time.slice(-60));
  const flat = withRows({ ...panel[5], name: 'FLAT' }, (column) => column.map(() => 10));
  const member = [...panel.slice(0, 5), young, flat];
  const events = [reportsOf([panel[0].series.time[DAYS - 1] + 7 * 86_400_000], 'before-open', 'B')];
  const [{ rows, failures }, reversed] = await Promise.all(
    [member, [...member].reverse()].map(
      async (member) => (await run(watchlistTask, { draws: 200 }, { member, events })).summary,
    ),
  );
  expect(reversed.rows.reverse()).toEqual(rows);
  expect(failures).toEqual([{ symbol: 'FLAT', message: expect.stringContaining('constant') }]);
  expect(rows.map(({ pooled }) => pooled)).toEqual(new Array(6).fill(true));
  expect(rows.map(({ nextEvent }) => nextEvent?.kind)).toEqual([
    undefined,
    'earnings',
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
  // All share one law, so the young symbol's forecast should lie among those of the others.
  expect(Math.abs(Math.log(rows[5].forecast / rows[0].forecast))).toBeLessThan(0.3);
});

test("a list's backtest scores are those of its exported forecasts", async () => {
  const input = { models: ['multiscale'], target: 'close-to-close', testDays: 70, horizons: [1, 5] };
  const { summary, exports } = await run(backtestEachTask, input, { member: panel }, { wantsExport: true });
  const table = Object.fromEntries(exports[0].columns.map(({ key, values }) => [key, values]));
  expect(exports[0].columns.at(-1).key).toBe('symbol');
  const rowsOf = (symbol, model) =>
    [...table.symbol.keys()].filter(
      (i) => table.symbol[i] === symbol && table.model[i] === model && table.horizon[i] === 5,
    );
  const lossOf = (symbol, model) =>
    rowsOf(symbol, model).reduce(
      (total, i) => total + table.actual[i] / table.mean[i] - Math.log(table.actual[i] / table.mean[i]) - 1,
      0,
    );
  const ratios = panel.map(({ name }) => lossOf(name, 'multiscale') / lossOf(name, 'gjr')).sort((a, b) => a - b);
  expect(
    summary.summary.find(({ model, horizon }) => model === 'multiscale' && horizon === 5).qlikeRatio.median,
  ).toBeCloseTo((ratios[2] + ratios[3]) / 2, 10);
  const inside = rowsOf('A', 'multiscale').map(
    (i) => table.actual[i] >= table.lower_90[i] && table.actual[i] <= table.upper_90[i],
  );
  const { bands } = summary.symbols[0].scores.find(({ model, horizon }) => model === 'multiscale' && horizon === 5);
  expect(bands[1].coverage).toBeCloseTo((100 * inside.filter(Boolean).length) / inside.length, 10);
});

test('the series for the Matérn correlations agree with the integral', () => {
  for (const alpha of [-0.499, -0.3, 0, 0.39, 0.45]) {
    for (const decay of [1e-4, 0.02, 0.7]) {
      const exact = maternCorrelations(alpha, decay, 1500);
      const errors = maternCorrelationsBySeries(alpha, decay, 1500).map((value, lag) => Math.abs(value - exact[lag]));
      expect(Math.max(...errors)).toBeLessThan(1e-10);
    }
  }
});
