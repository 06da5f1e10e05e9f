import type { Section } from '../core/report.ts';
import type { WorkContext } from '../core/work.ts';
import type { FutureSteps } from '../market/history.ts';
import { periodicFactors } from '../market/periodicity.ts';
import { scratch } from '../numeric/scratch.ts';
import { mean } from '../numeric/statistics.ts';
import type { Driver, FitRequest, FitSummary, Model, Prediction, PredictionRequest, Target } from './model.ts';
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
  'fit' | 'predictor' | 'drivers' | 'summarise' | 'sections'
> {
  fit(series: VarianceSeries, request: FitRequest<Options, Fit>, context: WorkContext): Fit | Promise<Fit>;
  predictor(fit: Fit): SeriesPredictor;
  drivers?(fit: Fit, series: VarianceSeries, future: FutureSteps): Driver[];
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
  const all = scratch(horizon * drawCount);
  const paths = [];
  for (let step = 0; step < horizon; step++) paths.push(all.subarray(step * drawCount, (step + 1) * drawCount));
  return paths;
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

/** Averages a prediction of steps 1, 2, ... into targets, each step times its factor. */
export function fromSteps(
  steps: Prediction,
  targets: Target[],
  factors: Float64Array = steps.mean.map(() => 1),
): Prediction {
  const averages = (values: Float64Array) => {
    const means = scratch(targets.length);
    targets.forEach(
      ({ first, last }, i) => (means[i] = first === last ? values[first - 1] : mean(values.subarray(first - 1, last))),
    );
    return means;
  };
  const isItself = ({ first, last }: Target) => first === last && factors[first - 1] === 1;
  const means = steps.mean.map((value, step) => value * factors[step]);
  const { returns, closeToClose } = steps;
  return {
    ...steps,
    mean: averages(means),
    closeToClose: closeToClose && averages(closeToClose),
    draws: targets.map((target) =>
      isItself(target)
        ? steps.draws[target.first - 1]
        : weightedSum(steps.draws, target, (step) => factors[step] / (target.last - target.first + 1)),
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
    drivers: ({ recipe, fit }, history, future) => model.drivers?.(fit, followSeries(recipe)(history), future) ?? [],
    summarise: ({ recipe, fit }, history) => model.summarise(fit, followSeries(recipe)(history)),
    sections: ({ recipe, fit }, history) => model.sections(fit, followSeries(recipe)(history)),
  };
}
