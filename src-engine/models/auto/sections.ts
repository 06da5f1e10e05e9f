import type { Figure, Section, Table } from '../../core/report.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import type { MarketHistory } from '../../market/history.ts';
import { mean } from '../../numeric/statistics.ts';
import { covariateSections } from '../covariates/sections.ts';
import { runningTotals } from '../direct-forecast.ts';
import { rowAxis } from '../one-step-section.ts';
import { type Combination, horizonInWords, lossesOf, lossRatio, rivalOf } from './summary.ts';
import { weightsAt } from './weights.ts';

function weightTable(combination: Combination): Table {
  const { step, members, blend } = combination;
  const rival = rivalOf(combination);
  const percent = (weights: Float64Array): Float64Array =>
    Float64Array.of(...weights.map((weight) => 100 * weight), 100);
  const record =
    ` QLIKE is the loss of ${formatCount(blend.origins.length, 'forecast')} over that of ${members[rival].model.label}; lower is better. ` +
    'Each was made with parameters and weights from before its origin.';
  return {
    kind: 'table',
    id: 'auto-weights',
    title: 'Weights and record on this data set',
    caption: `A weight moves from its starting value only as far as the errors justify.${blend.records.length > 0 ? record : ''}`,
    markedRows: [members.length],
    columns: [
      { key: 'model', label: 'Model', values: [...members.map(({ model }) => model.label), 'Combination'] },
      { key: 'weight', label: 'Weight', format: 'percent', decimals: 0, values: percent(weightsAt(blend.point)) },
      { key: 'prior_weight', label: 'Starting weight', format: 'percent', decimals: 0, values: percent(blend.priors) },
      ...blend.records.map((horizon, i) => ({
        key: `qlike_ratio_${blend.horizons[i]}`,
        label: `QLIKE, ${horizonInWords(step, blend.horizons[i])}`,
        decimals: 3,
        values: Float64Array.from([...horizon.members, horizon.combined], (forecasts) =>
          lossRatio(horizon, forecasts, rival),
        ),
      })),
    ],
  };
}

function calibrationTable({ step, blend }: Combination): Table {
  const coverage = (level: number) => {
    const values = Float64Array.from(
      blend.records,
      ({ ranks }) => 100 * mean(ranks.map((rank) => Number(Math.abs(rank - 0.5) < level / 200))),
    );
    return {
      key: `coverage_${level}`,
      label: `In the ${level}% band`,
      format: 'percent',
      decimals: 1,
      values,
    } as const;
  };
  return {
    kind: 'table',
    id: 'auto-calibration',
    title: 'How the bands were recalibrated',
    caption:
      'The share of those outcomes inside the central bands before recalibration, and the factor now applied to their width.',
    columns: [
      { key: 'horizon', label: 'Average over', values: blend.horizons.map((horizon) => horizonInWords(step, horizon)) },
      ...[50, 90, 95].map(coverage),
      { key: 'width_factor', label: 'Width factor', decimals: 3, values: Float64Array.from(blend.widths) },
    ],
  };
}

function gainFigure(combination: Combination, history: MarketHistory): Figure {
  const { step, members, blend } = combination;
  const [record] = blend.records;
  const rival = rivalOf(combination);
  const rivalLosses = lossesOf(record, record.members[rival]);
  const gains = runningTotals(lossesOf(record, record.combined).map((loss, i) => rivalLosses[i] - loss)).subarray(1);
  return {
    kind: 'figure',
    id: 'auto-gain',
    title: `Gain over ${members[rival].model.label}, ${horizonInWords(step, 1)} ahead`,
    caption: 'A rising line means that the combination was the more accurate.',
    x: rowAxis(history, step, blend.origins),
    panels: [
      {
        label: 'QLIKE saved, cumulative',
        series: [{ mark: 'line', name: 'Combination', tone: 'accent', values: gains }],
      },
    ],
  };
}

export function autoSections(combination: Combination, history: MarketHistory): Section[] {
  const [{ model, fit }] = combination.members;
  const tested = combination.blend.records.length > 0;
  const blocks = [
    weightTable(combination),
    ...(tested ? [calibrationTable(combination), gainFigure(combination, history)] : []),
  ];
  return [
    { title: 'Combination', blocks },
    ...covariateSections(model.summarise(fit, history).covariates, combination.step),
  ];
}
