import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import { type MarketHistory, measuresAt, type Step } from '../../market/history.ts';
import { isPooled } from '../../market/outside/outside.ts';
import { sum } from '../../numeric/statistics.ts';
import { createStream } from '../../random/stream.ts';
import type { FitSummary, Model } from '../model.ts';
import { drawAroundOptimum, estimatesAround } from '../parameter-uncertainty.ts';
import { isNoisy } from '../variance-series.ts';
import type { Blend, HorizonRecord } from './blend.ts';
import { USUAL_MEMBERS } from './members.ts';
import { shortHistory } from './short-history.ts';
import { weightsAt } from './weights.ts';

export interface Combination {
  step: Step;
  members: { model: Model; fit: unknown }[];
  blend: Blend;
  leftOut: string[];
}

export const horizonInWords = (step: Step, horizon: number): string =>
  formatCount(horizon, step === 'day' ? 'day' : 'slot');

/** The member that the record is set against: log-HAR, or else the first. */
export function rivalOf({ members }: Combination): number {
  return Math.max(
    0,
    members.findIndex(({ model }) => model.name === 'log-har'),
  );
}

/** QLIKE, which is undefined for an outcome of 0: those count for nothing. */
export function lossesOf({ actual }: HorizonRecord, forecasts: Float64Array): Float64Array {
  return actual.map((value, i) => (value > 0 ? value / forecasts[i] - Math.log(value / forecasts[i]) - 1 : 0));
}

export function lossRatio(record: HorizonRecord, forecasts: Float64Array, rival: number): number {
  return sum(lossesOf(record, forecasts)) / sum(lossesOf(record, record.members[rival]));
}

function headlineOf(combination: Combination, leader: number): string {
  const { step, members } = combination;
  const blend = combination.blend.targets.measured;
  const { label, description } = members[leader].model;
  const share = formatFixed(100 * weightsAt(blend.weights[0].point)[leader]);
  const mixture =
    members.length === 1
      ? `One model is used: ${label}. ${description}`
      : `The forecast combines ${members.length} models. For the open hours ${horizonInWords(step, 1)} ahead, ${label} leads with ${share}% of the weight.`;
  const rival = rivalOf(combination);
  const ratio =
    blend.records.length > 0 && members.length > 1
      ? lossRatio(blend.records[0], blend.records[0].combined, rival)
      : NaN;
  if (!Number.isFinite(ratio)) return mixture;
  return (
    `${mixture} In ${formatCount(blend.origins.length, 'out-of-sample forecast')} on this data set, the combination's error was ` +
    `${formatFixed(100 * Math.abs(1 - ratio), 1)}% ${ratio <= 1 ? 'below' : 'above'} that of ${members[rival].model.label}.`
  );
}

function warningsOf({ step, members, blend, leftOut }: Combination, history: MarketHistory): string[] {
  const days = formatCount(history.days.time.length, 'day');
  const notes = [
    members.every(({ model }) => model === shortHistory)
      ? `No model can be fitted to these ${days}, so the forecast is the recent mean, with bands of a usual width. Import a longer history for a better one.`
      : blend.targets.measured.records.length === 0 &&
        !isPooled(history.outside) &&
        `These ${days} are too few to test the models on, so the weights are the usual ones and the bands are not fitted to their errors.`,
    isNoisy(measuresAt(history, step)) &&
      step === '15m' &&
      'Each slot holds only a few returns, so the bands of single slots are wide. Finer bars would narrow them.',
  ];
  return [...leftOut, ...notes.filter((note) => note !== false)];
}

/** Each warning of the members once, with the members that give it. */
function memberWarnings({ members }: Combination, summaries: FitSummary[]): string[] {
  return [...new Set(summaries.flatMap(({ warnings }) => warnings))].map((warning) => {
    const givers = [...members.keys()].filter((i) => summaries[i].warnings.includes(warning));
    return `${givers.map((i) => members[i].model.label).join(' and ')}, within the combination: ${warning}`;
  });
}

export function summariseAuto(combination: Combination, history: MarketHistory): FitSummary {
  const { members } = combination;
  const blend = combination.blend.targets.measured;
  const [{ point, hessian }] = blend.weights;
  const weights = weightsAt(point);
  const quantities = members.map(({ model }, i) => ({
    name: model.name,
    label: 'Weight',
    of: (drawn: Float64Array) => drawn[i],
    meaning: () => `the weight of ${model.label}, one step ahead`,
  }));
  const draws = drawAroundOptimum(point, hessian, 1000, createStream('weights')).map(weightsAt);
  const unused = USUAL_MEMBERS.map((name) => [
    name,
    { estimate: 0, lower: 0, upper: 0, meaning: 'not a member for these data' },
  ]);
  const summaries = members.map(({ model, fit }) => model.summarise(fit, history));
  return {
    headline: headlineOf(combination, weights.indexOf(Math.max(...weights))),
    parameters: { ...Object.fromEntries(unused), ...estimatesAround(quantities, weights, draws) },
    diagnostics: { forecastsTested: blend.origins.length },
    warnings: [...warningsOf(combination, history), ...memberWarnings(combination, summaries)],
    members: members.map(({ model }, i) => ({
      label: model.label,
      weight: weights[i],
      headline: summaries[i].headline,
    })),
    covariates: summaries[0].covariates,
  };
}
