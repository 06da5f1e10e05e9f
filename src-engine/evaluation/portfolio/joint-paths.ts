/**
 * Pairs the assets' own forecasts into joint paths. A filtered historical simulation of all assets together says which
 * asset is how far out in its tail on each day of each path, and the asset's own law of that day gives the return of that
 * rank. This is the Schaake shuffle of weather forecasting, with simulated futures as its template.
 */
import { dot } from '../../numeric/least-squares.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { DayVariances } from './covariance.ts';
import { drawRestorer } from './outlook.ts';
import type { ReturnPanel } from './panel.ts';
import type { StandIns } from './stand-ins.ts';

/** Log returns in percent: for each asset and each day ahead, one a path. */
export type JointMoves = (Float32Array | Float64Array)[][];

export interface JointRequest {
  panel: ReturnPanel;
  origin: number;
  standIns: StandIns;
  days: DayVariances[];
  /** For each asset and day, its condensed draws. */
  laws: Float32Array[][];
  drawCount: number;
  random: RandomStream;
}

const TEMPLATE_DAYS = 2500;

/** GJR-GARCH weights of the last squared shock, of that after a fall besides, and of the last variance. */
interface Dynamics {
  shock: number;
  fall: number;
  memory: number;
}

/** A fall raises the market's part alone, and with it the correlations. */
const MARKET_DYNAMICS = { shock: 0.02, fall: 0.18, memory: 0.86 };
const OWN_DYNAMICS = { shock: 0.08, fall: 0, memory: 0.88 };
/** What is left of those dynamics in past shocks, which are already divided by each asset's recent volatility. */
const MARKET_REST = { shock: 0, fall: 0.16, memory: 0.84 };
const OWN_REST = { shock: 0.04, fall: 0, memory: 0.94 };
/** Where markets close at different hours, a path mostly goes on with the next past day, so that late moves catch up. */
const CHANCE_OF_NEXT_DAY = 0.9;
/** An asset's own shocks always get this much, as their past tails owe part of their weight to changes of variance. */
const LARGEST_BLUR = 0.5;

function withUnitVariance(values: Float64Array): Float64Array {
  const size = Math.sqrt(dot(values, values) / values.length);
  return values.map((value) => value / size || 0);
}

function nextVariance({ shock, fall, memory }: Dynamics, variance: number, move: number): number {
  return 1 - shock - fall / 2 - memory + (shock + fall * +(move < 0)) * move * move + memory * variance;
}

/** Divides by a running size, since the part of a past move that a forecast would have foreseen is no surprise. */
function surprisesOf(values: Float64Array, dynamics: Dynamics): Float64Array {
  let variance = 1;
  const surprises = withUnitVariance(values).map((value) => {
    const surprise = value / Math.sqrt(variance);
    variance = nextVariance(dynamics, variance, value);
    return surprise;
  });
  return withUnitVariance(surprises);
}

/** For each day ahead, the past row that each path lives through. Every row is drawn about equally often. */
function drawRows(rowCount: number, { panel, days, drawCount, random }: JointRequest): Int32Array[] {
  const steps: Int32Array[] = [];
  for (let day = 0; day < days.length; day++) {
    const rows = new Int32Array(drawCount);
    const offset = random.uniform();
    for (let path = 0; path < drawCount; path++) {
      const place = random.integer(path + 1);
      rows[path] = rows[place];
      rows[place] = ((path + offset) * rowCount) / drawCount;
    }
    for (let path = 0; day > 0 && !panel.isSynchronous && path < drawCount; path++) {
      if (random.uniform() < CHANCE_OF_NEXT_DAY) rows[path] = (steps[day - 1][path] + 1) % rowCount;
    }
    steps.push(rows);
  }
  return steps;
}

/** A past row is blurred with a little of another, as by a kernel that keeps the correlations, so that no two paths are alike. */
interface DrawnDay {
  rows: Int32Array;
  others: Int32Array;
}

/** One day of shocks of unit variance under GJR-GARCH, written to `moves`. The variances move on. */
function stepPaths(
  shocks: Float64Array,
  { rows, others }: DrawnDay,
  blur: number,
  variances: Float64Array,
  dynamics: Dynamics,
  moves: Float64Array,
): Float64Array {
  const kept = Math.sqrt(1 - blur * blur);
  for (let path = 0; path < rows.length; path++) {
    const move = (kept * shocks[rows[path]] + blur * shocks[others[path]]) * Math.sqrt(variances[path]);
    moves[path] = move;
    variances[path] = nextVariance(dynamics, variances[path], move);
  }
  return moves;
}

/** A counting sort on x / (1 + |x|), whose buckets are fine enough for the order within one not to matter. */
function rankAssigner(count: number): (template: Float64Array, ascending: Float64Array) => Float32Array {
  const keys = new Int32Array(count);
  const starts = new Int32Array(4 * count + 2);
  return (template, ascending) => {
    starts.fill(0);
    for (let path = 0; path < count; path++) {
      keys[path] = 2 * count * (1 + template[path] / (1 + Math.abs(template[path])));
      starts[keys[path] + 1]++;
    }
    for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
    const moves = new Float32Array(count);
    for (let path = 0; path < count; path++) moves[path] = ascending[starts[keys[path]]++];
    return moves;
  };
}

export function simulateJointly(request: JointRequest): JointMoves {
  const { panel, origin, standIns, days, laws, drawCount, random } = request;
  const past = panel.shocks.slice(Math.max(0, origin - TEMPLATE_DAYS), origin).map((shocks) => {
    const { filled, noise } = standIns.fill(shocks);
    for (let i = 0; i < filled.length; i++) if (noise[i] > 0) filled[i] += Math.sqrt(noise[i]) * random.normal();
    return filled;
  });
  const blur = Math.min(LARGEST_BLUR, past.length ** -0.2);
  const others = drawRows(past.length, request);
  const drawn = drawRows(past.length, request).map((rows, day): DrawnDay => ({ rows, others: others[day] }));
  const column = () => new Float64Array(drawCount);
  const market = withUnitVariance(Float64Array.from(past, (shocks) => dot(shocks, standIns.marketWeights)));
  const marketVariances = column().fill(1);
  const marketSurprises = surprisesOf(market, MARKET_REST);
  const marketMoves = drawn.map((ofDay) =>
    stepPaths(marketSurprises, ofDay, blur, marketVariances, MARKET_DYNAMICS, column()),
  );
  const [restore, assign, template] = [drawRestorer(drawCount), rankAssigner(drawCount), column()];

  return laws.map((law, asset) => {
    const shocks = withUnitVariance(Float64Array.from(past, (row) => row[asset]));
    const loading = dot(shocks, market) / past.length;
    const own = surprisesOf(
      shocks.map((shock, row) => shock - loading * market[row]),
      OWN_REST,
    );
    const ownLoading = Math.sqrt(Math.max(0, 1 - loading * loading));
    const variances = column().fill(1);
    return days.map(({ total, shared }, day) => {
      stepPaths(own, drawn[day], LARGEST_BLUR, variances, OWN_DYNAMICS, template);
      const ofMarket = marketMoves[day];
      for (let path = 0; path < drawCount; path++)
        template[path] = loading * ofMarket[path] + ownLoading * template[path];
      const ofEvent = Math.sqrt(total[asset] / shared[asset] - 1);
      for (let path = 0; ofEvent > 0 && path < drawCount; path++) template[path] += ofEvent * random.normal();
      return assign(template, restore(law[day]));
    });
  });
}

type Moves = JointMoves[number][number];

function addScaled(sums: Float64Array, moves: Moves, weight: number): void {
  for (let path = 0; path < sums.length; path++) sums[path] += weight * moves[path];
}

function rescale(moves: Moves, scale: number): void {
  for (let path = 0; path < moves.length; path++) moves[path] *= scale;
}

function addProfits(profits: Float64Array, logReturns: Float64Array, value: number): void {
  for (let path = 0; path < profits.length; path++) profits[path] += value * (Math.exp(logReturns[path] / 100) - 1);
}

/** The book's return on each day and path: the weighted sum of the log returns. */
export function bookMoves(moves: JointMoves, weights: Float64Array): Float64Array[] {
  return moves[0].map(({ length }, day) => {
    const sums = new Float64Array(length);
    moves.forEach((ofAsset, asset) => addScaled(sums, ofAsset[day], weights[asset]));
    return sums;
  });
}

/**
 * The template has the correlations of the past, so each day's moves are scaled in place until the book has the variance
 * that today's covariance matrix gives it.
 */
export function matchVariances(moves: JointMoves, weights: Float64Array, variances: Float64Array): void {
  bookMoves(moves, weights).forEach((book, day) => {
    const square = dot(book, book) / book.length;
    const scale = square > 0 ? Math.sqrt(variances[day] / square) : 1;
    for (const ofAsset of moves) rescale(ofAsset[day], scale);
  });
}

/** What each path has gained on positions of these values, held unchanged for each of the first `dayCount` days. */
export function bookProfits(moves: JointMoves, values: Float64Array, dayCount: number): Float64Array[] {
  const profits = moves[0].slice(0, dayCount).map(({ length }) => new Float64Array(length));
  moves.forEach((ofAsset, asset) => {
    const sums = new Float64Array(ofAsset[0].length);
    profits.forEach((profit, day) => {
      addScaled(sums, ofAsset[day], 1);
      addProfits(profit, sums, values[asset]);
    });
  });
  return profits;
}
