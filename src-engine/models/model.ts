import type { z } from 'zod';
import type { Section } from '../core/report.ts';
import type { WorkContext } from '../core/work.ts';
import type { FutureSteps, MarketHistory, Step } from '../market/history.ts';
import type { ParameterSet } from '../processes/simulator.ts';
import type { RandomStream } from '../random/stream.ts';

/** The steps `first` to `last` after the origin, counted from 1. Its quantity is their average observed variance. */
export interface Target {
  first: number;
  last: number;
}

export interface PredictionRequest {
  targets: Target[];
  /** Reaches at least to the last target. */
  future: FutureSteps;
  drawCount: number;
  random: RandomStream;
}

/** One entry a target. Draw i of every target belongs to the same future, so single steps join up into paths. */
export interface Prediction {
  /** The predictive mean in percent squared per day, exact where the model can give it. */
  mean: Float64Array;
  /** What will be observed, so with noise, jumps, periodicity and parameter uncertainty. Never negative. */
  draws: Float64Array[];
  /** The summed return while the market is open, in percent, from a model that has a price equation of its own. */
  returns?: Float64Array[];
}

/**
 * Predicts from the end of `history`. Successive calls get histories with the fit's first row and no fewer rows than
 * the call before, so a predictor may keep its filter's state. Its answer must not depend on those earlier calls.
 */
export type Predictor = (history: MarketHistory, request: PredictionRequest) => Prediction;

export interface FitRequest<Options, Fit> {
  /** The step that predictions will be asked in. */
  step: Step;
  options: Options;
  /** `rolling` is one of a backtest's many fits, which nobody will read: spend only what forecasts need. */
  purpose: 'final' | 'rolling';
  /** The fit to an earlier window, as a warm start. */
  previous?: Fit;
}

/** An estimate with its 95% interval. */
export interface ParameterEstimate {
  estimate: number;
  lower: number;
  upper: number;
  /** In plain words, such as "shocks halve in 18 days". */
  meaning: string;
}

/** A fit in numbers and words. It is cheap to make, so that a list of symbols can ask for it. */
export interface FitSummary {
  headline: string;
  parameters: Record<string, ParameterEstimate>;
  diagnostics: Record<string, number | string | boolean>;
  warnings: string[];
  /** Each covariate's effect on log variance, by its name, where the model has covariates. */
  covariates?: Record<string, ParameterEstimate>;
  /** Lets the fit open in Simulate. */
  parameterSet?: ParameterSet;
}

/** `Fit` is plain data (numbers, strings, arrays, Float64Arrays), as it is stored and sent between processes. */
export interface Model<Options = unknown, Fit = unknown> {
  name: string;
  label: string;
  /** One sentence for someone choosing a model. */
  description: string;
  /** A strict object whose every field has a default and is wrapped in `field`. */
  options: z.ZodType<Options>;
  steps: readonly Step[];
  minimumDays: number;
  /** How many days a backtest keeps a fit, unless told otherwise. */
  refitDays: number;
  /** The price that the model's recipe measures, where that is not the close. */
  priceBasis?: 'average';
  /** Throws an InputError if the data do not suit the model. */
  fit(history: MarketHistory, request: FitRequest<Options, Fit>, context: WorkContext): Fit | Promise<Fit>;
  predictor(fit: Fit): Predictor;
  summarise(fit: Fit, history: MarketHistory): FitSummary;
  /** The model's own tables and figures: posteriors, traces, fitted against sample autocorrelation and distribution. */
  sections(fit: Fit, history: MarketHistory): Section[];
}
