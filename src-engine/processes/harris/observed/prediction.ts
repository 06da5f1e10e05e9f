import type { Figure, FigureSeries } from '../../../core/report.ts';
import { hpdInterval } from '../../../numeric/hpd.ts';
import { evenlySpaced, mean, median, quantile, sorted } from '../../../numeric/statistics.ts';
import type { RandomStream } from '../../../random/stream.ts';
import type { PathEstimate } from './likelihood.ts';
import type { Marginal } from './marginal.ts';
import type { ObservedPath } from './path.ts';

/** A path's future at `times`. Each band has one value a time. */
export interface PathForecast {
  times: Float64Array;
  median: Float64Array;
  bands: { level: number; lower: Float64Array; upper: Float64Array }[];
}

const PATH_COUNT = 2000;
const MOST_DRAWS = 200;

/**
 * Section 3.2: paths from the last observation, each under a posterior draw, give HPD bands at `levels` percent. A band is
 * a single point for as long as the chance of no jump exceeds its level.
 */
export function forecastPath(
  { times: pastTimes, values }: ObservedPath,
  { marginal, draws }: { marginal: Marginal; draws: PathEstimate[] },
  { times, levels }: { times: Float64Array; levels: number[] },
  random: RandomStream,
): PathForecast {
  const thinning = Math.ceil(draws.length / MOST_DRAWS);
  const laws = draws
    .filter((_, index) => index % thinning === 0)
    .map(({ alpha, law }) => ({ alpha, draw: marginal.sampler(law) }));
  const states = new Float64Array(PATH_COUNT).fill(values[values.length - 1]);
  const bands = levels.map((level) => ({ level, lower: times.slice(), upper: times.slice() }));
  const medians = times.map((time, step) => {
    const gap = time - (times[step - 1] ?? pastTimes[pastTimes.length - 1]);
    for (let path = 0; path < PATH_COUNT; path++) {
      const { alpha, draw } = laws[path % laws.length];
      if (random.exponential() < alpha * gap) states[path] = draw(random);
    }
    const ascending = sorted(states);
    for (const band of bands) {
      ({ lower: band.lower[step], upper: band.upper[step] } = hpdInterval(ascending, band.level / 100));
    }
    return quantile(ascending, 0.5);
  });
  return { times, median: medians, bands };
}

/** The wait until the path leaves its last value, in days: a mixture of exponential laws over the posterior. */
export interface NextChange {
  mean: number;
  /** A rough scale of the wait, which is finite even where the mean is not. */
  typical: number;
  probabilityWithin(days: number): number;
}

/** A jump back onto the same atom of Q cannot be seen, so it does not count. */
export function nextChange(marginal: Marginal, draws: PathEstimate[], lastValue: number): NextChange {
  const rates = Float64Array.from(draws, ({ alpha, law }) => alpha * (1 - marginal.mass(law, lastValue)));
  return {
    mean: mean(rates.map((rate) => 1 / rate)),
    typical: 1 / median(rates),
    probabilityWithin: (days) => mean(rates.map((rate) => -Math.expm1(-rate * days))),
  };
}

/** Figure 3. `heldOut` is what the path did at the forecast's times, where that is known. */
export function forecastFigure(
  path: ObservedPath,
  forecast: PathForecast,
  label: string,
  heldOut?: Float64Array,
): Figure {
  const pastLength = path.times.length;
  const joined = (past: Float64Array | null, future?: Float64Array): Float64Array => {
    const values = new Float64Array(pastLength + forecast.times.length).fill(NaN);
    if (past) values.set(past);
    if (future) values.set(future, pastLength);
    return values;
  };
  const bands = [...forecast.bands].reverse().map(({ level, lower, upper }): FigureSeries => ({
    mark: 'band',
    name: `${level}% HPD band`,
    tone: 'accent',
    lower: joined(null, lower),
    upper: joined(null, upper),
  }));
  return {
    kind: 'figure',
    id: 'path-forecast',
    title: 'The path and where it may go',
    caption: 'The bands open as a jump becomes likely, and then hold the likeliest values of Q.',
    x: { scale: 'linear', label: 'Time (days)', values: joined(path.times, forecast.times) },
    marker: { index: pastLength - 1, label: 'Last observation used' },
    panels: [
      {
        label,
        series: [
          ...bands,
          { mark: 'steps', name: 'Observed', tone: 'neutral', values: joined(path.values, heldOut) },
          { mark: 'line', name: 'Median', tone: 'accent', values: joined(null, forecast.median) },
        ],
      },
    ],
  };
}

export function nextChangeFigure({ typical, probabilityWithin }: NextChange): Figure {
  const days = evenlySpaced(0, 5 * typical, 101);
  const values = days.map((wait) => 100 * probabilityWithin(wait));
  return {
    kind: 'figure',
    id: 'next-change',
    title: 'When the next jump comes',
    caption: 'The chance that the path has left its last value, with the uncertainty about the jump rate.',
    x: { scale: 'linear', label: 'Days after the last observation', values: days },
    panels: [{ label: 'Probability (%)', series: [{ mark: 'line', name: 'Has jumped', tone: 'accent', values }] }],
  };
}
