import type { FutureSteps } from '../../market/history.ts';
import { periodicFactors } from '../../market/periodicity.ts';
import { sum } from '../../numeric/statistics.ts';
import { drawDrift } from '../../processes/harris/price-equation.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { Prediction, PredictionRequest, Target } from '../model.ts';
import { emptyPaths, horizonOf } from '../series-model.ts';
import type { PriceModel } from './price-model.ts';
import type { Recipe } from './recipe.ts';

/** One future of the adjusted variance, a value a row. */
export interface AdjustedPath {
  /** What drives the price. */
  spot: Float64Array;
  /** What is seen of it. */
  measured: Float64Array;
}

/** A fitted process at an origin. */
export interface VarianceFuture {
  /** The mean of each coming row's adjusted variance. */
  expected: Float64Array;
  /** Whether price jumps grow with the simulated spot variance, or only with the expected one. */
  jumpsFollowSpot: boolean;
  /** Fills `path` with future number `draw`. */
  simulate(draw: number, path: AdjustedPath, random: RandomStream): void;
}

export type FutureRows = Pick<FutureSteps, 'weekday' | 'slot'>;

/** Each posterior draw in a forecast needs a filter or sampler of its own: at most this many, and every eighth. */
const MOST_DRAWS = 32;
const LEAST_THINNING = 8;

/** The posterior draws that forecasts use, evenly spread over the chains. */
export function spreadDraws<Draw>(chains: Draw[][]): Draw[] {
  const draws = chains.flat();
  const thinning = Math.max(LEAST_THINNING, Math.ceil(draws.length / MOST_DRAWS));
  return draws.filter((_, index) => (draws.length - 1 - index) % thinning === 0);
}

function rowsPerStep({ step, rowsPerDay }: Recipe): number {
  return step === 'day' ? rowsPerDay : 1;
}

/** The calendar of the rows that a request reaches. */
export function futureRows(recipe: Recipe, { targets, future }: PredictionRequest): FutureRows {
  const width = rowsPerStep(recipe);
  const rows = new Float64Array(horizonOf(targets) * width);
  return {
    weekday: rows.map((_, row) => future.weekday[Math.floor(row / width)]),
    slot: rows.map((_, row) => (width === 1 ? future.slot[row] : row % width)),
  };
}

/** Writes each target's sum of `values`, or their average, into its column. */
function record(columns: Float64Array[], draw: number, values: Float64Array, spans: Target[], average: boolean): void {
  for (let target = 0; target < spans.length; target++) {
    const { first, last } = spans[target];
    let total = 0;
    for (let row = first - 1; row < last; row++) total += values[row];
    columns[target][draw] = average ? total / (last - first + 1) : total;
  }
}

/** Puts periodicity, jumps and still prices back, and draws the returns of Anzarut and Mena's equation 4. */
export function predictObserved(
  { recipe, price }: { recipe: Recipe; price: PriceModel },
  future: VarianceFuture,
  rows: FutureRows,
  { targets, drawCount, random }: PredictionRequest,
): Prediction {
  const { periodicity, rowsPerDay, dayScale } = recipe;
  const { jumps, zeroShare, forecastDrift: drift, returnScale } = price;
  const width = rowsPerStep(recipe);
  const spans = targets.map(({ first, last }) => ({ first: (first - 1) * width + 1, last: last * width }));
  const factors = periodicity ? periodicFactors(periodicity, rows) : rows.slot.map(() => 1);
  const blank = (): Float64Array => new Float64Array(factors.length);
  const [path, variances, returns] = [{ spot: blank(), measured: blank() }, blank(), blank()];
  const jumpScales = future.jumpsFollowSpot ? path.spot : future.expected;
  const draws = emptyPaths(targets.length, drawCount);
  const returnDraws = emptyPaths(targets.length, drift ? drawCount : 0);

  for (let draw = 0; draw < drawCount; draw++) {
    future.simulate(draw, path, random);
    const { mu, beta } = drift ? drawDrift(drift, random) : { mu: 0, beta: 0 };
    for (let row = 0; row < factors.length; row++) {
      const integrated = (returnScale * path.spot[row] * factors[row]) / rowsPerDay;
      const still = zeroShare > 0 && random.uniform() < zeroShare;
      variances[row] = still ? 0 : dayScale * path.measured[row] * factors[row];
      returns[row] = still ? 0 : mu / rowsPerDay + beta * integrated + Math.sqrt(integrated) * random.normal();
      if (still || jumps.share === 0 || random.uniform() >= jumps.share) continue;
      const jump = random.integer(jumps.variances.length);
      const scale = jumpScales[row] * factors[row];
      variances[row] += dayScale * scale * jumps.variances[jump];
      returns[row] += Math.sqrt(scale / rowsPerDay) * jumps.returns[jump];
    }
    record(draws, draw, variances, spans, true);
    if (drift) record(returnDraws, draw, returns, spans, false);
  }

  const jumpMean = jumps.share > 0 ? (jumps.share * sum(jumps.variances)) / jumps.variances.length : 0;
  const means = future.expected.map((level, row) => dayScale * (1 - zeroShare) * (1 + jumpMean) * level * factors[row]);
  const mean = Float64Array.from(spans, ({ first, last }) => sum(means.subarray(first - 1, last)) / (last - first + 1));
  return { mean, draws, ...(drift && { returns: returnDraws }) };
}
