import type { Figure, Section, Table } from '../../../core/report.ts';
import { kernelDensity } from '../../../numeric/kde.ts';
import { autocorrelation, evenlySpaced, finite, quantile, sorted } from '../../../numeric/statistics.ts';
import { createStream } from '../../../random/stream.ts';
import type { VarianceSeries } from '../../variance-series.ts';
import { commonPaths } from './common-paths.ts';
import { type Features, featuresOf } from './family.ts';
import type { MgCarmaFit } from './fit.ts';
import { LARGE_MISS, missesOf } from './summary.ts';

const DRAWN_DAYS = 10_000;

function momentsTable({ labels, observed, simulated }: MgCarmaFit, misses: Float64Array): Table {
  return {
    kind: 'table',
    id: 'mg-carma-moments',
    title: 'Matched moments',
    caption: `Variances are in units of the data's mean. A miss is in standard errors; those beyond ${LARGE_MISS} are marked.`,
    marksFaults: true,
    markedRows: [...misses.keys()].filter((k) => Math.abs(misses[k]) > LARGE_MISS),
    columns: [
      { key: 'moment', label: 'Moment', values: labels },
      { key: 'data', label: 'Data', decimals: 4, values: observed },
      { key: 'model', label: 'Model', decimals: 4, values: simulated },
      { key: 'miss', label: 'Miss', decimals: 1, values: misses },
    ],
  };
}

function comparisonFigures(
  { returnsPerDay, seed, level }: MgCarmaFit,
  features: Features,
  { observed }: VarianceSeries,
): Figure[] {
  const { realized } = commonPaths(DRAWN_DAYS, returnsPerDay, createStream(seed, 'figures'))(features);
  const [data, model] = [observed, realized].map((values) => values.map((value) => Math.log10(value + 0.001 * level)));
  const figure = (
    id: string,
    title: string,
    x: Figure['x'],
    label: string,
    curve: (logs: Float64Array) => Float64Array,
  ): Figure => ({
    kind: 'figure',
    id,
    title,
    width: 'half',
    x,
    panels: [
      {
        label,
        series: [
          { mark: 'line', name: 'Data', tone: 'neutral', values: curve(data) },
          { mark: 'line', name: 'Model', tone: 'accent', values: curve(model) },
        ],
      },
    ],
  });
  const lags = Math.min(100, Math.floor(data.length / 3));
  const ascending = sorted(finite(data));
  const points = evenlySpaced(quantile(ascending, 0.001) - 0.3, quantile(ascending, 0.999) + 0.3, 200);
  return [
    figure(
      'mg-carma-autocorrelation',
      'Persistence of log variance',
      { scale: 'linear', label: 'Lag (days)', values: evenlySpaced(1, lags, lags) },
      'Autocorrelation',
      (logs) => autocorrelation(logs, lags).slice(1),
    ),
    figure(
      'mg-carma-density',
      'Distribution of realized variance',
      { scale: 'log', label: 'Variance (%² a day)', values: points.map((point) => 10 ** point) },
      'Density of its log',
      (logs) => kernelDensity(finite(logs), points),
    ),
  ];
}

export function momentSections(fit: MgCarmaFit, series: VarianceSeries): Section[] {
  const figures = comparisonFigures(fit, featuresOf(fit.point, fit.level), series);
  return [{ title: 'Moments', blocks: [...figures, momentsTable(fit, missesOf(fit))] }];
}
