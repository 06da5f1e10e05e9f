import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import type { Figure, Section, Table } from '../../core/report.ts';
import { type MarketHistory, measuresAt, type Step } from '../../market/history.ts';
import { mean, sum } from '../../numeric/statistics.ts';
import { createStream } from '../../random/stream.ts';
import { runningTotals } from '../direct-forecast.ts';
import { COVARIATES_TITLE } from '../log-variance/describe.ts';
import type { FitDescription, Model } from '../model.ts';
import { rowAxis } from '../one-step-section.ts';
import { drawAroundOptimum, estimatesAround } from '../parameter-uncertainty.ts';
import { isNoisy } from '../variance-series.ts';
import type { Blend, HorizonRecord } from './blend.ts';
import { shortHistory } from './short-history.ts';
import { weightsAt } from './weights.ts';

interface Combination {
  step: Step;
  members: { model: Model; fit: unknown }[];
  blend: Blend;
  leftOut: string[];
}

const spanOf = (step: Step, horizon: number): string => formatCount(horizon, step === 'day' ? 'day' : 'slot');

/** The member that the record is set against: log-HAR, or else the first. */
function rivalOf({ members }: Combination): number {
  return Math.max(
    0,
    members.findIndex(({ model }) => model.name === 'log-har'),
  );
}

/** QLIKE, which is undefined for an outcome of 0: those count for nothing. */
function lossesOf({ actual }: HorizonRecord, forecasts: Float64Array): Float64Array {
  return actual.map((value, i) => (value > 0 ? value / forecasts[i] - Math.log(value / forecasts[i]) - 1 : 0));
}

function lossRatio(record: HorizonRecord, forecasts: Float64Array, rival: number): number {
  return sum(lossesOf(record, forecasts)) / sum(lossesOf(record, record.members[rival]));
}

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
        label: `QLIKE, ${spanOf(step, blend.horizons[i])}`,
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
      { key: 'horizon', label: 'Average over', values: blend.horizons.map((horizon) => spanOf(step, horizon)) },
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
    title: `Gain over ${members[rival].model.label}, ${spanOf(step, 1)} ahead`,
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

function headlineOf(combination: Combination, leader: number): string {
  const { step, members, blend } = combination;
  const { label, description } = members[leader].model;
  const share = formatFixed(100 * weightsAt(blend.point)[leader]);
  const mixture =
    members.length === 1
      ? `One model is used: ${label}. ${description}`
      : `The forecast combines ${members.length} models, led by ${label} with ${share}% of the weight.`;
  const rival = rivalOf(combination);
  const ratio =
    blend.records.length > 0 && members.length > 1
      ? lossRatio(blend.records[0], blend.records[0].combined, rival)
      : NaN;
  if (!Number.isFinite(ratio)) return mixture;
  return (
    `${mixture} In ${formatCount(blend.origins.length, 'out-of-sample forecast')} on this data set, its error ${spanOf(step, 1)} ahead was ` +
    `${formatFixed(100 * Math.abs(1 - ratio), 1)}% ${ratio <= 1 ? 'below' : 'above'} that of ${members[rival].model.label}.`
  );
}

function warningsOf({ step, members, blend, leftOut }: Combination, history: MarketHistory): string[] {
  const days = formatCount(history.days.time.length, 'day');
  const notes = [
    members.every(({ model }) => model === shortHistory)
      ? `No model can be fitted to these ${days}, so the forecast is the recent mean, with bands of a usual width. Import a longer history for a better one.`
      : blend.records.length === 0 &&
        `These ${days} are too few to test the models on, so the weights are the usual ones and the bands are not recalibrated.`,
    isNoisy(measuresAt(history, step)) &&
      step === '15m' &&
      'Each slot holds only a few returns, so the bands of single slots are wide. Finer bars would narrow them.',
  ];
  return [...leftOut, ...notes.filter((note) => note !== false)];
}

export function describeAuto(combination: Combination, history: MarketHistory): FitDescription {
  const { members, blend } = combination;
  const weights = weightsAt(blend.point);
  const quantities = members.map(({ model }, i) => ({
    name: model.name,
    label: 'Weight',
    of: (drawn: Float64Array) => drawn[i],
    meaning: () => `the weight of ${model.label}`,
  }));
  const draws = drawAroundOptimum(blend.point, blend.hessian, 1000, createStream('weights')).map(weightsAt);
  const tested = blend.records.length > 0;
  const blocks = [
    weightTable(combination),
    ...(tested ? [calibrationTable(combination), gainFigure(combination, history)] : []),
  ];
  const [first] = members;
  const covariates: Section[] = first.model
    .describe(first.fit, history)
    .sections.filter(({ title }) => title === COVARIATES_TITLE);
  return {
    headline: headlineOf(combination, weights.indexOf(Math.max(...weights))),
    parameters: estimatesAround(quantities, weights, draws),
    diagnostics: { forecastsTested: blend.origins.length },
    warnings: warningsOf(combination, history),
    sections: [{ title: 'Combination', blocks }, ...covariates],
  };
}
