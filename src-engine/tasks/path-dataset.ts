import { z } from 'zod';
import { InputError } from '../core/errors.ts';
import { field } from '../core/options.ts';
import { formatCount } from '../core/wording/numbers.ts';
import { nextTradingDay } from '../market/calendar.ts';
import { formatHours, MINUTES_PER_DAY } from '../market/hours.ts';
import type { MarketSeries, Session } from '../market/series.ts';
import { DAY, MINUTE } from '../market/zone.ts';
import { blockSums } from '../numeric/running-sums.ts';
import type { PathColumn, SimulationGrid } from '../processes/simulator.ts';
import { pathOf, type SimulatedPaths } from '../reports/simulation.ts';
import type { SeriesDataset } from './roles.ts';
import type { Task } from './task.ts';

const FIRST_DATE = Date.UTC(2001, 0, 1);
const FIRST_PRICE = 100;
const PREFERRED_COLUMNS = ['return', 'integrated_variance'];
/** An exchange's day, Todorov and Tauchen's eight hours, and the whole day. */
const SESSIONS: Session[] = [
  { open: 570, close: 960 },
  { open: 480, close: 960 },
  { open: 0, close: MINUTES_PER_DAY },
];

const input = z.strictObject({
  name: field(z.string().trim().min(1).max(200).optional(), { label: 'Name', help: 'What to call the data set.' }),
  path: field(z.int().min(1).default(1), { label: 'Path', help: 'Which path of the simulation, counted from 1.' }),
  column: field(z.string().optional(), {
    label: 'Column',
    help: 'By default return, which gives prices. integrated_variance gives the true daily variance instead.',
    advanced: true,
  }),
});

export interface PathDatasetSummary {
  name: string;
  rows: number;
  kind: MarketSeries['kind'];
  column: string;
}

/** A series, and how it was made from the path, in words. */
interface Conversion {
  series: MarketSeries;
  how: string;
}

function weekdays(count: number): Float64Array {
  let date = FIRST_DATE - DAY;
  return new Float64Array(count).map(() => (date = nextTradingDay(date, 'weekdays')));
}

function dailySeries(
  kind: MarketSeries['kind'],
  key: string,
  columns: MarketSeries['columns'],
  count: number,
): MarketSeries {
  return {
    kind,
    columns,
    valueColumn: key,
    unitFactor: 1,
    simulated: true,
    frequency: 'daily',
    time: weekdays(count),
    dated: true,
    barLength: 0,
    stamp: 'end',
    market: { zone: 'UTC', sessions: [SESSIONS[0]], calendar: 'weekdays' },
  };
}

/** The price before the first step, and after each. */
function pricesFrom(returns: Float64Array): Float64Array {
  const prices = new Float64Array(returns.length + 1).fill(FIRST_PRICE);
  for (let i = 0; i < returns.length; i++) prices[i + 1] = prices[i] * Math.exp(returns[i] / 100);
  const last = prices[returns.length];
  if (last > 1e-300 && last < 1e300) return prices;
  throw new InputError(
    'The simulated price leaves the range that a number can hold.',
    'Simulate fewer days, or use a smaller drift or variance.',
  );
}

/** Hours that the steps cut into whole minutes, where there are such. */
function sessionFor(stepsPerDay: number): Session {
  const usual = SESSIONS.find(({ open, close }) => (close - open) % stepsPerDay === 0);
  if (usual || stepsPerDay > SESSIONS[0].close) return usual ?? SESSIONS[0];
  const length = stepsPerDay * Math.max(1, Math.round(390 / stepsPerDay));
  return { open: SESSIONS[0].close - length, close: SESSIONS[0].close };
}

function asPrices(returns: Float64Array, { days, stepsPerDay }: SimulationGrid): Conversion {
  const prices = pricesFrom(returns);
  if (stepsPerDay === 1) {
    return { series: dailySeries('closes', 'price', { close: prices }, days + 1), how: 'daily prices from 100' };
  }
  const session = sessionFor(stepsPerDay);
  const barLength = ((session.close - session.open) * MINUTE) / stepsPerDay;
  const daily = dailySeries('bars', 'price', { open: prices.slice(0, -1), close: prices.slice(1) }, days);
  const time = returns.map(
    (_, i) =>
      daily.time[Math.floor(i / stepsPerDay)] + session.open * MINUTE + Math.round((i % stepsPerDay) * barLength),
  );
  const market = { ...daily.market, sessions: [session] };
  return {
    series: { ...daily, frequency: 'intraday', time, barLength: Math.floor(barLength), stamp: 'start', market },
    how: `prices from 100, on weekdays at ${formatHours([session])} UTC with no move overnight`,
  };
}

function convert({ key, values }: PathColumn, path: PathColumn[], grid: SimulationGrid): Conversion {
  const { days, stepsPerDay } = grid;
  if (key === 'return') return asPrices(values, grid);
  if (key === 'integrated_variance' || key === 'spot_variance') {
    const sums = blockSums(values, stepsPerDay);
    const realizedVariance = key === 'spot_variance' ? sums.map((total) => total / stepsPerDay) : sums;
    const returns = path.find((column) => column.key === 'return');
    const columns = { realizedVariance, ...(returns && { returns: blockSums(returns.values, stepsPerDay) }) };
    return { series: dailySeries('realized', key, columns, days), how: "each day's true variance" };
  }
  const series = values.every((value) => value > 0)
    ? dailySeries('closes', key, { close: values.slice() }, values.length)
    : dailySeries('returns', key, { returns: values.slice() }, values.length);
  return { series: { ...series, dated: false }, how: `the column ${key} as it stands, one undated row a step` };
}

function chooseColumn(path: PathColumn[], key: string | undefined): PathColumn {
  const keys = path.map((column) => column.key);
  const wanted = key ?? PREFERRED_COLUMNS.find((preferred) => keys.includes(preferred)) ?? keys[0];
  if (keys.includes(wanted)) return path[keys.indexOf(wanted)];
  throw new InputError(`The simulation has no column "${wanted}".`, `Choose from ${keys.join(', ')}.`);
}

export const pathDatasetTask: Task<z.infer<typeof input>, PathDatasetSummary, SeriesDataset> = {
  name: 'path-dataset',
  label: 'Path as data',
  view: 'history',
  makesDataset: true,
  input,
  run(request, { earlierRuns: [simulation] }) {
    if (simulation?.task !== 'simulate') {
      throw new InputError(
        'No simulation was chosen.',
        'Run a simulation, then make a data set from one of its paths.',
      );
    }
    const state = simulation.result.state as SimulatedPaths;
    if (request.path > state.paths) {
      throw new InputError(
        `The simulation has ${formatCount(state.paths, 'path')}, so there is no path ${request.path}.`,
        `Choose a number from 1 to ${state.paths}.`,
      );
    }
    const path = pathOf(state, request.path - 1);
    const column = chooseColumn(path, request.column);
    const { series, how } = convert(column, path, state);
    const name = request.name ?? `${state.name}${state.paths > 1 ? `, path ${request.path}` : ''} (simulated)`;
    const rows = series.time.length;
    const note = `It holds ${how}. Nothing in it is market data.`;
    return {
      title: `Data set: ${name}`,
      summary: { name, rows, kind: series.kind, column: column.key },
      report: {
        headline: `${name} is now a data set of ${formatCount(rows, 'row')}.`,
        warnings: [],
        sections: [{ title: 'Data set', blocks: [{ kind: 'note', text: note }] }],
      },
      dataset: { name, series },
    };
  },
};
