import type { Figure, Panel, Section } from '../../core/report.ts';
import { blockSums, cumulativeSums } from '../../numeric/running-sums.ts';
import { applyMatrix } from '../../numeric/small-matrix.ts';
import { autocorrelation, evenlySpaced, mean, variance } from '../../numeric/statistics.ts';
import type { PathColumn, SimulationGrid } from '../simulator.ts';
import { integratedAutocovariance } from './autocovariance.ts';
import { CarmaFlow } from './flow.ts';
import { type MgCarma, mgCarmaMoments } from './mg-carma.ts';
import { dailyVariation } from './price.ts';
import { columnOf, momentsTable, pooledCovariance, pooledMean } from '../path-summaries.ts';
import { dailyAutocorrelationFigure, MOST_CORRELATED } from './views.ts';

// Todorov and Tauchen's Figures 7 to 9, drawn from the first path.

const LAG_DAYS = 10;
const MOST_LAGS = 400;
const MOST_SCATTERED = 2000;

function panel(label: string, values: Float64Array, tone: 'accent' | 'alert' = 'accent'): Panel {
  return { label, series: [{ mark: 'line', name: label, tone, values }] };
}

function scatterFigure(integrated: Float64Array, bipower: Float64Array): Figure {
  const days = Array.from({ length: Math.min(integrated.length, MOST_SCATTERED) }, (_, day) => day);
  days.sort((first, second) => integrated[first] - integrated[second]);
  const truth = Float64Array.from(days, (day) => integrated[day]);
  return {
    kind: 'figure',
    id: 'bipower-against-integrated',
    title: 'Bipower variation against the truth',
    ...(days.length < integrated.length && { caption: `The first ${days.length} days.` }),
    x: { scale: 'linear', label: 'Integrated variance (%² a day)', values: truth },
    panels: [
      {
        label: 'Bipower variation (%²)',
        series: [
          { mark: 'points', name: 'Days', tone: 'accent', values: Float64Array.from(days, (day) => bipower[day]) },
          { mark: 'dashed', name: 'Equal', tone: 'reference', values: truth },
        ],
      },
    ],
  };
}

function dailySections(path: PathColumn[], { days, stepsPerDay }: SimulationGrid): Section[] {
  const x = { scale: 'linear', label: 'Day', values: evenlySpaced(1, days, days) } as const;
  const figure = (id: string, title: string, panels: Panel[]): Figure => ({ kind: 'figure', id, title, x, panels });
  const daily = (key: string) => blockSums(columnOf(path, key), stepsPerDay);
  const integrated = daily('integrated_variance');
  const { realized, bipower: products } = dailyVariation(columnOf(path, 'return'), stepsPerDay);
  // The paper's sum has as many products as returns, by reaching into the day before.
  const bipower = products.map((value) => (value * stepsPerDay) / (stepsPerDay - 1));
  const measures = figure('daily-measures', 'Daily measures of variance', [
    panel('Realized variance (%²)', realized),
    ...(stepsPerDay > 1 ? [panel('Bipower variation (%²)', bipower)] : []),
    panel('Integrated variance (%²)', integrated),
  ]);
  const levels = figure('cumulative', 'The price and the two Lévy processes', [
    panel('Log price (%)', cumulativeSums(daily('return'))),
    panel('Sum of price jumps (%)', cumulativeSums(daily('price_jump')), 'alert'),
    panel('Driver of the variance', cumulativeSums(daily('driver_increment'))),
  ]);
  const first = { title: 'By day', blocks: [measures, levels] };
  if (stepsPerDay === 1) return [first];
  const gaps = realized.map((value, day) => value - bipower[day]);
  const jumps = figure('jump-measures', 'Jumps as the daily measures see them', [
    panel('Realized less bipower (%²)', gaps, 'alert'),
    panel(
      'Relative jump',
      gaps.map((gap, day) => gap / realized[day]),
      'alert',
    ),
  ]);
  return [first, { title: 'Jumps', blocks: [jumps, scatterFigure(integrated, bipower)] }];
}

/** Corr(first(t), second(t + lag)) for lags from -reach to reach. */
function crossCorrelation(first: Float64Array, second: Float64Array, reach: number): Float64Array {
  const [left, right] = [first, second].map((values) => {
    const centre = mean(values);
    const scale = Math.sqrt(variance(values) * (values.length - 1));
    return values.map((value) => (value - centre) / scale);
  });
  return evenlySpaced(-reach, reach, 2 * reach + 1).map((_, index) => {
    const lag = index - reach;
    const end = Math.min(left.length, left.length - lag);
    let total = 0;
    for (let t = Math.max(0, -lag); t < end; t++) total += left[t] * right[t + lag];
    return total;
  });
}

/** A price jump tells nothing of earlier variance, and carries its linked driver jump through the state equation. */
function impliedCrossCorrelation(mgCarma: MgCarma, step: number, reach: number): Float64Array {
  const { driver, priceJumps, jumpCovariance } = mgCarmaMoments(mgCarma);
  const { transition, noiseMean } = new CarmaFlow(mgCarma.model, step).moments();
  const order = mgCarma.model.a.length;
  const scale = Math.sqrt(
    priceJumps.variance * step * driver.variance * integratedAutocovariance(mgCarma.model, step, 0)[0],
  );
  const correlations = new Float64Array(2 * reach + 1);
  for (let lag = 0, state = noiseMean; lag <= reach; lag++) {
    correlations[reach + lag] = (jumpCovariance * state[order]) / scale;
    state = applyMatrix(transition, [...state.slice(0, order), 0]);
  }
  return correlations;
}

function dependenceSection(mgCarma: MgCarma, path: PathColumn[], stepsPerDay: number): Section {
  const sample = (key: string) => columnOf(path, key).subarray(0, MOST_CORRELATED);
  const returns = sample('return');
  const reach = Math.max(1, Math.min(LAG_DAYS * stepsPerDay, MOST_LAGS, returns.length - 1));
  const clustering: Figure = {
    kind: 'figure',
    id: 'return-autocorrelations',
    title: 'Volatility clustering',
    x: { scale: 'linear', label: 'Lag (steps)', values: evenlySpaced(1, reach, reach) },
    panels: [
      panel('Autocorrelation of absolute returns', autocorrelation(returns.map(Math.abs), reach).slice(1)),
      panel(
        'Autocorrelation of squared returns',
        autocorrelation(
          returns.map((value) => value * value),
          reach,
        ).slice(1),
      ),
    ],
  };
  const simulated = crossCorrelation(sample('price_jump'), sample('integrated_variance'), reach);
  const leverage: Figure = {
    kind: 'figure',
    id: 'leverage',
    title: 'Leverage',
    caption: "A step's price jumps against the integrated variance that many steps later.",
    x: { scale: 'linear', label: 'Lead of the variance (steps)', values: evenlySpaced(-reach, reach, 2 * reach + 1) },
    panels: [
      {
        label: 'Cross-correlation',
        series: [
          { mark: 'line', name: 'Simulated', tone: 'accent', values: simulated },
          {
            mark: 'dashed',
            name: 'Theory',
            tone: 'reference',
            values: impliedCrossCorrelation(mgCarma, 1 / stepsPerDay, reach),
          },
        ],
      },
    ],
  };
  return { title: 'Dependence', blocks: [clustering, leverage] };
}

function theorySection(mgCarma: MgCarma, paths: PathColumn[][], stepsPerDay: number): Section {
  const moments = mgCarmaMoments(mgCarma);
  const [spot, driver, jumps, returns] = ['spot_variance', 'driver_increment', 'price_jump', 'return'].map((key) =>
    paths.map((path) => columnOf(path, key)),
  );
  const [jumpVariance, returnVariance] = [pooledCovariance(jumps), pooledCovariance(returns)];
  const leverage = pooledCovariance(driver, jumps) / Math.sqrt(pooledCovariance(driver) * jumpVariance);
  const table = momentsTable([
    ['Daily variance of returns (%²)', moments.dailyVariance, stepsPerDay * returnVariance],
    ["Jumps' share of it", moments.jumpShare, jumpVariance / returnVariance],
    ['Mean of spot variance (%² a day)', moments.meanSpotVariance, pooledMean(spot)],
    ['Variance of spot variance', moments.varianceOfSpotVariance, pooledCovariance(spot)],
    ['Correlation of price and variance jumps', moments.leverage, leverage],
  ]);
  const daily = blockSums(columnOf(paths[0], 'integrated_variance'), stepsPerDay);
  return {
    title: 'Against theory',
    blocks: [table, { ...dailyAutocorrelationFigure(mgCarma.model, daily), width: 'full' }],
  };
}

export function mgCarmaSections(mgCarma: MgCarma, grid: SimulationGrid, paths: PathColumn[][]): Section[] {
  return [
    ...dailySections(paths[0], grid),
    dependenceSection(mgCarma, paths[0], grid.stepsPerDay),
    theorySection(mgCarma, paths, grid.stepsPerDay),
  ];
}
