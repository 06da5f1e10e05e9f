import type { z } from 'zod';
import type { Section } from '../core/report.ts';
import type { WorkContext } from '../core/work.ts';
import type { FutureSteps, MarketHistory, Step } from '../market/history.ts';
import type { ParameterSet } from '../processes/simulator.ts';
import type { RandomStream } from '../random/stream.ts';
import type { EventPrediction } from './events/effects.ts';
import type { EventKind } from './events/law.ts';
import type { Stretches } from './stretch.ts';

/** The steps `first` to `last` after the origin, counted from 1. Its quantity is their average observed variance. */
export interface Target {
  first: number;
  last: number;
}

/** What is forecast: the variance measured while the market is open, or the squared close-to-close return. */
export const VARIANCE_TARGETS = ['measured', 'close-to-close'] as const;
export type VarianceTarget = (typeof VARIANCE_TARGETS)[number];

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
  /** The expected squared close-to-close return, from a model that forecasts it itself. Without it, see `closeLink`. */
  closeToClose?: Float64Array;
  /** How the bands of realized close-to-close variance are to be corrected, from a model that has learned it. */
  closeStretches?: Stretches;
  /** Where events fall among the targets, what the paths of prices need to show them. */
  events?: EventPrediction;
}

/** What moves a forecast besides recent shocks: an effect on the log variance of each step ahead. */
export interface Driver {
  /** `leverage`, `calendar`, or the name of a predictor. */
  name: string;
  effects: Float64Array;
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
  /** The models that it combines, each with its weight one step ahead, from 0 to 1. */
  members?: { label: string; weight: number; headline: string }[];
  /** The law of each kind of event, where the model was given events. */
  events?: EventKind[];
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
  /** It uses predictors and events. Other models are given a history without them. */
  takesOutside?: boolean;
  /** Its parameters were written down by the user, so its `fit` estimates none of them. */
  given?: boolean;
  /** Throws an InputError if the data do not suit the model. */
  fit(history: MarketHistory, request: FitRequest<Options, Fit>, context: WorkContext): Fit | Promise<Fit>;
  predictor(fit: Fit): Predictor;
  /** The drivers of a forecast from the end of `history`, one effect for each step of `future`. */
  drivers?(fit: Fit, history: MarketHistory, future: FutureSteps): Driver[];
  summarise(fit: Fit, history: MarketHistory): FitSummary;
  /** The model's own tables and figures: posteriors, traces, fitted against sample autocorrelation and distribution. */
  sections(fit: Fit, history: MarketHistory): Section[];
}
