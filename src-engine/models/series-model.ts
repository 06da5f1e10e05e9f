import type { Section } from '../core/report.ts';
import type { WorkContext } from '../core/work.ts';
import { periodicFactors } from '../market/periodicity.ts';
import { mean } from '../numeric/statistics.ts';
import type { FitRequest, FitSummary, Model, Prediction, PredictionRequest, Target } from './model.ts';
import { followSeries, type SeriesRecipe, seriesRecipe, type VarianceSeries } from './variance-series.ts';

export interface SeriesRequest extends PredictionRequest {
  /** The last step that any target reaches. */
  horizon: number;
}

/** On the series' own scale. By `step` it has one entry for each of steps 1 to `horizon`; by `target`, one a target. */
export interface SeriesPrediction extends Prediction {
  by: 'step' | 'target';
}

/** As a `Predictor`: the series grows from call to call, and keeps its first row. `drawCount` may be 0. */
export type SeriesPredictor = (series: VarianceSeries, request: SeriesRequest) => SeriesPrediction;

/** A model that knows nothing of periodicity, gaps or targets. */
export interface SeriesModel<Options, Fit> extends Omit<
  Model<Options>,
  'fit' | 'predictor' | 'summarise' | 'sections'
> {
  fit(series: VarianceSeries, request: FitRequest<Options, Fit>, context: WorkContext): Fit | Promise<Fit>;
  predictor(fit: Fit): SeriesPredictor;
  summarise(fit: Fit, series: VarianceSeries): FitSummary;
  sections(fit: Fit, series: VarianceSeries): Section[];
}

export interface SeriesFit<Fit> {
  recipe: SeriesRecipe;
  fit: Fit;
}

/** After a break in the level, a model's mean can rest on futures beyond all experience. It is held to this. */
const MOST_OVER_PEAK = 2;

export function horizonOf(targets: Target[]): number {
  return targets.reduce((last, target) => Math.max(last, target.last), 0);
}

/** Zeros for `horizon` steps of `drawCount` draws, in one allocation. */
export function emptyPaths(horizon: number, drawCount: number): Float64Array[] {
  const all = new Float64Array(horizon * drawCount);
  return Array.from({ length: horizon }, (_, step) => all.subarray(step * drawCount, (step + 1) * drawCount));
}

function weightedSum(paths: Float64Array[], { first, last }: Target, weightAt: (step: number) => number): Float64Array {
  const total = new Float64Array(paths[0].length);
  for (let step = first - 1; step < last; step++) {
    const weight = weightAt(step);
    const draws = paths[step];
    for (let i = 0; i < total.length; i++) total[i] += weight * draws[i];
  }
  return total;
}

function fromSteps(steps: Prediction, targets: Target[], factors: Float64Array): Prediction {
  const means = steps.mean.map((value, step) => value * factors[step]);
  const { returns } = steps;
  return {
    mean: Float64Array.from(targets, ({ first, last }) => mean(means.subarray(first - 1, last))),
    draws: targets.map((target) =>
      weightedSum(steps.draws, target, (step) => factors[step] / (target.last - target.first + 1)),
    ),
    ...(returns && {
      returns: targets.map((target) => weightedSum(returns, target, (step) => Math.sqrt(factors[step]))),
    }),
  };
}

function fromTargets(plain: Prediction, targets: Target[], factors: Float64Array): Prediction {
  const scales = targets.map(({ first, last }) => mean(factors.subarray(first - 1, last)));
  return {
    mean: plain.mean.map((value, target) => value * scales[target]),
    draws: plain.draws.map((draws, target) => (scales[target] === 1 ? draws : draws.map((x) => x * scales[target]))),
  };
}

/** Puts the periodicity back into a prediction and averages its steps into the targets. */
function restorePrediction(
  prediction: SeriesPrediction,
  { periodicity }: SeriesRecipe,
  { targets, future, horizon }: SeriesRequest,
): Prediction {
  const factors = periodicity ? periodicFactors(periodicity, future) : new Float64Array(horizon).fill(1);
  return (prediction.by === 'step' ? fromSteps : fromTargets)(prediction, targets, factors);
}

/** Makes a model written on a plain variance series work on histories, at both steps. */
export function fromSeriesModel<Options, Fit>(model: SeriesModel<Options, Fit>): Model<Options, SeriesFit<Fit>> {
  return {
    ...model,
    async fit(history, request, context) {
      const recipe = seriesRecipe(history, request.step);
      const series = followSeries(recipe)(history);
      return { recipe, fit: await model.fit(series, { ...request, previous: request.previous?.fit }, context) };
    },
    predictor({ recipe, fit }) {
      const follow = followSeries(recipe);
      const predict = model.predictor(fit);
      return (history, request) => {
        const seriesRequest = { ...request, horizon: horizonOf(request.targets) };
        const series = follow(history);
        const prediction = predict(series, seriesRequest);
        const mean = prediction.mean.map((value) => Math.min(value, MOST_OVER_PEAK * series.peak));
        return restorePrediction({ ...prediction, mean }, recipe, seriesRequest);
      };
    },
    summarise: ({ recipe, fit }, history) => model.summarise(fit, followSeries(recipe)(history)),
    sections: ({ recipe, fit }, history) => model.sections(fit, followSeries(recipe)(history)),
  };
}
