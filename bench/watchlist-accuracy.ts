/**
 * The accuracy of pooled forecasts, close to close. Run: npx node bench/watchlist-accuracy.ts PART...
 *   stocks     the 40 stocks from prices alone
 *   informed   the same with the VIX and earnings dates
 *   pooling    the ETFs and the world's indices: each symbol alone, each panel pooled, and both as one mixed list
 *   young      half of the stocks, cut to 60 days of history, in a list with the other half
 */
import { formatFixed } from '../src-engine/core/wording/numbers.ts';
import { createContext } from '../src-engine/core/work.ts';
import { simulateForecast } from '../src-engine/evaluation/forecast/paths.ts';
import { quartilesOf } from '../src-engine/evaluation/watchlist/skill.ts';
import { hpdInterval } from '../src-engine/numeric/hpd.ts';
import { mean, sorted } from '../src-engine/numeric/statistics.ts';
import { createStream } from '../src-engine/random/stream.ts';
import { type BacktestEachSummary, backtestEachTask } from '../src-engine/tasks/many/backtest-each.ts';
import { fitForList } from '../src-engine/tasks/many/list-fit.ts';
import { gatherPool, NO_POOL, type Pool, preparePooled } from '../src-engine/tasks/many/pooling.ts';
import { fitInput } from '../src-engine/tasks/modelling/fitting.ts';
import type { DatasetsByRole, SeriesDataset } from '../src-engine/tasks/roles.ts';
import { namedEvents, namedSeries, panel } from './panels.ts';

type Scores = BacktestEachSummary['symbols'];

/** The trading days from the start of 2012 to the end of the American panels. */
const TEST_DAYS = 3680;
const HORIZONS = [1, 5, 22];
const YOUNG_DAYS = 60;
const DAYS_BETWEEN_LISTINGS = 63;
const MATURE_DAYS = 1500;

/** QLIKE needs the means alone, so no paths are drawn, which the command does not offer. */
async function backtest(member: SeriesDataset[], pool: boolean, inputs: DatasetsByRole = {}): Promise<Scores> {
  const input = { ...backtestEachTask.input.parse({ target: 'close-to-close', testDays: TEST_DAYS, pool }), draws: 0 };
  const resources = { datasets: { ...inputs, member }, files: [], earlierRuns: [] };
  const { symbols, failures } = (await backtestEachTask.run(input, resources, createContext('1'))).summary;
  if (failures.length > 0) throw new Error(`${failures[0].symbol}: ${failures[0].message}`);
  return symbols;
}

function ratiosAt(symbols: Scores, days: number): number[] {
  return symbols.map(
    ({ scores }) => scores.find(({ model, horizon }) => model === 'auto' && horizon === days)?.qlikeRatio ?? NaN,
  );
}

function print(label: string, symbols: Scores, alone?: Scores): void {
  const cells = HORIZONS.map((days) => {
    const [ratios, before] = [ratiosAt(symbols, days), alone && ratiosAt(alone, days)];
    const worst = before && quartilesOf(ratios.map((ratio, i) => ratio / before[i])).most;
    return formatFixed(quartilesOf(ratios).median, 3) + (worst ? ` (at worst ${formatFixed(worst, 3)} of alone)` : '');
  });
  console.log(`${label}, median QLIKE over GJR's at ${HORIZONS.join(', ')} days: ${cells.join(', ')}`);
}

async function pooling(): Promise<void> {
  const names = ['etf_18_daily', 'world_indices_16_daily'];
  const panels = names.map(panel);
  const mixed = await backtest(panels.flat(), true);
  for (const [i, members] of panels.entries()) {
    const alone = await backtest(members, false);
    print(`${names[i]}, each alone`, alone);
    print(`${names[i]}, pooled`, await backtest(members, true), alone);
    print(`${names[i]}, in the mixed list`, mixed.splice(0, members.length), alone);
  }
}

function rowsOf({ name, series }: SeriesDataset, start: number, end: number): SeriesDataset {
  const columns = Object.entries(series.columns).map(([key, column]) => [key, column.slice(start, end)]);
  return { name, series: { ...series, time: series.time.slice(start, end), columns: Object.fromEntries(columns) } };
}

/** The pool is made once, as each of its days rests on earlier rows alone. */
async function young(): Promise<void> {
  const stocks = panel('us_stocks_40_daily');
  const settings = fitInput.parse({});
  const older = stocks.filter((_, i) => i % 2 === 0).map((dataset) => ({ dataset, inputs: {} }));
  const list = await gatherPool(older, settings, createContext('1'));
  const cases: [string, number, Pool][] = [
    [`${YOUNG_DAYS} days, alone`, YOUNG_DAYS, NO_POOL],
    [`${YOUNG_DAYS} days, in the list`, YOUNG_DAYS, list],
    ['250 days, in the list', 250, list],
    [`${MATURE_DAYS} days, in the list`, MATURE_DAYS, list],
  ];
  for (const [label, days, pool] of cases) {
    const results = HORIZONS.map(() => ({ losses: [] as number[], held: [] as number[] }));
    for (const stock of stocks.filter((_, i) => i % 2 === 1)) {
      const { close = new Float64Array() } = stock.series.columns;
      for (let end = close.length - TEST_DAYS; end + 22 <= close.length; end += DAYS_BETWEEN_LISTINGS) {
        const member = { dataset: rowsOf(stock, Math.max(0, end - days), end), inputs: {} };
        const prepared = preparePooled({ member, settings, pool });
        const predict = prepared.model.predictor((await fitForList(prepared, settings, createContext('1'))).fit);
        const plan = { step: 'day', horizon: 22, drawCount: 1000 } as const;
        const { terms } = simulateForecast(predict, prepared.history, plan, createStream(end, stock.name));
        const squares = close.slice(end, end + 22).map((price, i) => (100 * Math.log(price / close[end + i - 1])) ** 2);
        HORIZONS.forEach((horizon, i) => {
          const [term, actual] = [terms[horizon - 1], mean(squares.subarray(0, horizon))];
          const { lower, upper } = hpdInterval(sorted(term.draws).map(Math.sqrt), 0.9);
          if (actual > 0) results[i].losses.push(actual / term.mean - Math.log(actual / term.mean) - 1);
          results[i].held.push(100 * Number(Math.sqrt(actual) >= lower && Math.sqrt(actual) <= upper));
        });
      }
    }
    const means = (part: 'losses' | 'held', digits: number) =>
      results.map((result) => formatFixed(mean(Float64Array.from(result[part])), digits)).join(', ');
    console.log(
      `${label}, at ${HORIZONS.join(', ')} days: QLIKE ${means('losses', 3)}; ${means('held', 1)}% in the 90% band`,
    );
  }
}

const parts: Record<string, () => Promise<void>> = {
  stocks: async () => print('40 stocks, from prices alone', await backtest(panel('us_stocks_40_daily'), true)),
  async informed() {
    const implied = [namedSeries('predictors/vix_1990_2026.csv.gz')];
    const events = [namedEvents('predictors/earnings_dates_sp500.csv.gz')];
    print(
      '40 stocks, with the VIX and earnings',
      await backtest(panel('us_stocks_40_daily'), true, { implied, events }),
    );
  },
  pooling,
  young,
};

const wanted = process.argv.slice(2);
if (wanted.length === 0 || !wanted.every((part) => Object.hasOwn(parts, part)))
  throw new Error(`Name some of ${Object.keys(parts).join(', ')}.`);
for (const part of wanted) await parts[part]();
