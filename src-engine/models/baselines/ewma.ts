import { z } from 'zod';
import { field } from '../../core/options.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import { numericalHessian } from '../../numeric/derivatives.ts';
import { minimizeScalar } from '../../numeric/minimize-scalar.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import { drawDirectly, solvedByTarget, targetAverages } from '../direct-forecast.ts';
import type { FitSummary, Model } from '../model.ts';
import { oneStepSection } from '../one-step-section.ts';
import { halvingIn } from '../parameter-uncertainty.ts';
import { fromSeriesModel, type SeriesPredictor } from '../series-model.ts';
import { requireMoves, type VarianceSeries } from '../variance-series.ts';

const options = z.strictObject({
  decay: field(z.number().min(0.01).max(0.9999).default(0.94), {
    label: 'Decay',
    help: "The share of the average that is kept at each step; 0.94 is RiskMetrics' daily value.",
  }),
  estimateDecay: field(z.boolean().default(false), {
    label: 'Estimate the decay',
    help: 'Use the decay that would have forecast this data set best, one step ahead.',
  }),
});

interface EwmaFit extends Pick<VarianceSeries, 'values' | 'observed'> {
  decay: number;
  /** The standard error of the log of the decay's rate, -log(decay); 0 if the decay was given. */
  rateError: number;
}

/** Origins before this many rows have seen too little to tell how the average errs. */
const WARM_UP = 2;

const shifted = (decay: number, logRateChange: number): number => decay ** Math.exp(logRateChange);

/** The weighted mean of the rows so far. Dividing by the weights' sum spares it a start value. */
function follow(decay: number): (values: Float64Array, length?: number) => number {
  let total = 0;
  let weight = 0;
  let row = 0;
  return (values, length = values.length) => {
    for (; row < length; row++) {
      total = decay * total + values[row];
      weight = decay * weight + 1;
    }
    return total / weight;
  };
}

/** The forecast of each row from those before it. */
function pastForecasts(values: Float64Array, decay: number): Float64Array {
  const average = follow(decay);
  return values.map((_, row) => (row < WARM_UP ? NaN : average(values, row)));
}

/** By the gamma quasi-likelihood, whose dispersion is the variance of observed over forecast. */
function estimateDecay({ values, observed }: VarianceSeries): Pick<EwmaFit, 'decay' | 'rateError'> {
  const termsAt = (decay: number, term: (actual: number, forecast: number) => number): Float64Array =>
    finite(pastForecasts(values, decay).map((forecast, row) => term(observed[row], forecast)));
  const loss = (logRate: number): number =>
    mean(termsAt(shifted(1 / Math.E, logRate), (actual, forecast) => actual / forecast + Math.log(forecast)));
  const { point } = minimizeScalar(loss, -7, 1, 1e-4);
  const decay = shifted(1 / Math.E, point);
  const squares = termsAt(decay, (actual, forecast) => (actual / forecast - 1) ** 2);
  const [curvature] = numericalHessian(([logRate]) => loss(logRate), Float64Array.of(point), 0.01);
  return { decay, rateError: Math.min(1, Math.sqrt(mean(squares) / (squares.length * Math.max(0, curvature))) || 0) };
}

function predictor({ values, observed, decay, rateError }: EwmaFit): SeriesPredictor {
  const [average, slower, faster] = [0, -rateError, rateError].map((change) => follow(shifted(decay, change)));
  const past = pastForecasts(values, decay).subarray(WARM_UP);
  const ratiosFor = solvedByTarget(past.length, (target) =>
    targetAverages(observed, target, WARM_UP).map((actual, origin) => actual / past[origin]),
  );
  return (series, request) => {
    const centre = average(series.values);
    const standardError = Math.abs(Math.log(faster(series.values) / slower(series.values))) / 2;
    const forecasts = request.targets.map((target) => {
      const { solution: ratios, shift } = ratiosFor(target);
      return { mean: centre, shift, spread: () => ({ ratios, centre, standardError }) };
    });
    return drawDirectly(forecasts, request);
  };
}

function summarise({ decay, rateError }: EwmaFit, series: VarianceSeries): FitSummary {
  const meaning = halvingIn(Math.log(0.5) / Math.log(decay) / series.stepsPerDay, "an observation's weight halves");
  const [lower, upper] = [1.96, -1.96].map((errors) => shifted(decay, errors * rateError));
  return {
    headline: `With a decay of ${formatNumber(decay, 3)}, ${meaning}. The forecast is the same at every horizon.`,
    parameters: { decay: { estimate: decay, lower, upper, meaning } },
    diagnostics: { decayEstimated: rateError > 0 },
    warnings: [],
  };
}

export const ewma: Model = fromSeriesModel<z.infer<typeof options>, EwmaFit>({
  name: 'ewma',
  label: 'EWMA',
  description: 'An exponentially weighted average of past variance, as in RiskMetrics; it needs very little data.',
  options,
  steps: ['day', '15m'],
  minimumDays: 10,
  refitDays: 22,
  fit(series, { options: { decay, estimateDecay: estimated } }) {
    const { values, observed } = series;
    requireMoves(observed.subarray(WARM_UP), series.step, 5);
    return { values, observed, ...(estimated ? estimateDecay(series) : { decay, rateError: 0 }) };
  },
  predictor,
  summarise,
  sections: ({ values, decay }, series) => [oneStepSection(series, pastForecasts(values, decay))],
});
