import type { Table, TableColumn } from '../../core/report.ts';
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { PathSummary } from '../../evaluation/forecast/summary.ts';
import type { Scale } from '../../evaluation/scale.ts';
import { rowsFrom } from '../../evaluation/timeline.ts';
import { timeColumn } from '../time-axis.ts';
import { bandColumns } from './fan.ts';
import { riskColumns } from './risk.ts';
import { targetColumn } from './wording.ts';

/** Every run stores its exports, so unless all are asked for, the paths are thinned to about this many rows. */
const SAMPLE_ROWS = 440;

function column(key: string, values: ArrayLike<number>): TableColumn {
  return { key, label: key, values: Float64Array.from(values) };
}

export function forecastExport(paths: ForecastPaths, summary: PathSummary, scale: Scale): Table {
  const { timeline, origin } = paths;
  const { steps, terms, price } = summary;
  const priceColumns = price
    ? [
        column(
          'price_median',
          price.steps.map(({ median }) => median),
        ),
        ...bandColumns(price.steps, undefined, 'price_'),
      ]
    : [];
  return {
    kind: 'table',
    id: 'forecast',
    title: 'Forecast',
    caption: `In ${scale.unit}.`,
    zone: timeline.zone,
    columns: [
      timeColumn(timeline, 'origin', new Float64Array(steps.length).fill(origin - 1)),
      targetColumn(paths),
      column('horizon', rowsFrom(1, steps.length)),
      ...(['forecast', 'mean', 'median'] as const).map((key) =>
        column(
          key,
          steps.map((step) => step[key]),
        ),
      ),
      ...bandColumns(steps),
      ...priceColumns,
      ...riskColumns(summary.risk, paths.history.inPoints),
      ...(['forecast', 'mean', 'median'] as const).map((key) =>
        column(
          `term_${key}`,
          terms.map((term) => term[key]),
        ),
      ),
      ...bandColumns(terms, undefined, 'term_'),
    ],
  };
}

/** A row for each step of each path. */
export function drawsExport(
  { history, timeline, origin, steps, returns, prices }: ForecastPaths,
  scale: Scale,
  all: boolean,
): Table {
  const drawCount = steps[0].draws.length;
  const pathCount = all ? drawCount : Math.min(drawCount, Math.ceil(SAMPLE_ROWS / steps.length));
  const cells = (valueOf: (step: number, path: number) => number) =>
    new Float64Array(pathCount * steps.length).map((_, row) =>
      valueOf(row % steps.length, Math.floor(row / steps.length)),
    );
  const drawn = (paths: Float64Array[]) =>
    cells((step, path) => paths[step][Math.floor((path * drawCount) / pathCount)]);
  return {
    kind: 'table',
    id: 'draws',
    title: 'Draws',
    caption: `${formatFixed(pathCount)} of ${formatCount(drawCount, 'simulated path')}, in ${scale.unit}. The return is the ${history.inPoints ? 'change since the origin, in points' : 'log return since the origin, in percent'}.`,
    zone: timeline.zone,
    columns: [
      column(
        'path',
        cells((_, path) => path + 1),
      ),
      timeColumn(
        timeline,
        'target',
        cells((step) => origin + step),
      ),
      column(scale.name, drawn(steps.map(({ draws }) => draws)).map(scale.show)),
      ...(returns ? [column('return', drawn(returns))] : []),
      ...(prices ? [column('price', drawn(prices.paths))] : []),
    ],
  };
}
