import type { Table } from '../../core/report.ts';
import { timeColumn } from '../time-axis.ts';
import { rowsAhead, type ScoredBacktest } from './scored-backtest.ts';

/** One model's forecasts at one horizon. Each column has a value an origin: first the outcome, then the forecast. */
interface Batch {
  model: string;
  horizon: number;
  columns: Float64Array[];
}

/** A row without an outcome, such as a slot after an early close, would count as a miss in a reader's own coverage. */
function completeRows({ columns: [outcome, forecast] }: Batch): number[] {
  return [...outcome.keys()].filter((i) => Number.isFinite(outcome[i] + forecast[i]));
}

function stack(
  scored: Pick<ScoredBacktest, 'backtest' | 'timeline'>,
  heading: Pick<Table, 'id' | 'title' | 'caption'>,
  keys: string[],
  batches: Batch[],
): Table {
  const { timeline } = scored;
  const kept = batches.map(completeRows);
  const models = batches.flatMap(({ model }, index) => kept[index].map(() => model));
  const joined = (columnOf: (batch: Batch) => Float64Array) => {
    const values = new Float64Array(models.length);
    let row = 0;
    batches.forEach((batch, index) => {
      const column = columnOf(batch);
      for (const origin of kept[index]) values[row++] = column[origin];
    });
    return values;
  };
  return {
    kind: 'table',
    ...heading,
    zone: timeline.zone,
    columns: [
      { key: 'model', label: 'model', values: models },
      timeColumn(
        timeline,
        'origin',
        joined(() => rowsAhead(scored, 0)),
      ),
      timeColumn(
        timeline,
        'target',
        joined(({ horizon }) => rowsAhead(scored, horizon)),
      ),
      { key: 'horizon', label: 'horizon', values: joined(({ horizon, columns }) => columns[0].map(() => horizon)) },
      ...keys.map((key, index) => ({ key, label: key, values: joined(({ columns }) => columns[index]) })),
    ],
  };
}

/** Every forecast of variance. `target` is the last step of the horizon. */
export function forecastsExport(scored: Pick<ScoredBacktest, 'backtest' | 'timeline'>): Table {
  const { plan, records, actual } = scored.backtest;
  return stack(
    scored,
    { id: 'forecasts', title: 'Forecasts', caption: 'Average variance over the horizon, in percent squared per day.' },
    ['actual', 'mean', ...plan.levels.flatMap((level) => [`lower_${level}`, `upper_${level}`])],
    records.flatMap(({ name, horizons }) =>
      horizons.map(({ mean, bands }, i) => ({
        model: name,
        horizon: plan.horizons[i],
        columns: [actual[i], mean, ...bands.flatMap(({ lower, upper }) => [lower, upper])],
      })),
    ),
  );
}

/** Every forecast of variance, then every value at risk. */
export function backtestExports(scored: ScoredBacktest): Table[] {
  const { plan, records, loss } = scored.backtest;
  const forecasts = forecastsExport(scored);
  if (!plan.risk || scored.scores.risk.length === 0) return [forecasts];
  const { horizon, levels } = plan.risk;
  const risks = stack(
    scored,
    { id: 'value-at-risk', title: 'Value at risk', caption: 'Losses in percent of a long position.' },
    ['loss', ...levels.flatMap((level) => [`var_${level}`, `es_${level}`])],
    records.map(({ name, risk }) => ({
      model: name,
      horizon,
      columns: [loss, ...risk.flatMap(({ valueAtRisk, expectedShortfall }) => [valueAtRisk, expectedShortfall])],
    })),
  );
  return [forecasts, risks];
}
