import { z } from 'zod';
import { field } from '../../core/options.ts';
import type { Section } from '../../core/report.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import { createStream } from '../../random/stream.ts';
import type { FitSummary, Model } from '../model.ts';
import { oneStepSection } from '../one-step-section.ts';
import { halvingIn } from '../parameter-uncertainty.ts';
import { emptyPaths, fromSeriesModel, type SeriesPredictor, type SeriesRequest } from '../series-model.ts';
import { requireMoves, type VarianceSeries } from '../variance-series.ts';
import {
  conditionalVariances,
  firstVariance,
  fitGarch,
  followReturns,
  type GarchFit,
  type GarchForecaster,
} from './garch-fit.ts';
import { garchEstimates, profileSection } from './garch-intervals.ts';
import { type Garch, halfLifeOf, nextVariance, persistenceOf } from './garch-likelihood.ts';

const options = z.strictObject({
  distribution: field(z.enum(['normal', 'student']).default('normal'), {
    label: 'Likelihood',
    help: "Student's t gives extreme returns less say in the estimates.",
    choiceLabels: { normal: 'Normal', student: "Student's t" },
  }),
  asymmetric: field(z.boolean().default(false), {
    label: 'GJR term',
    help: 'Lets a fall raise variance by more than a rise of the same size.',
  }),
});

const MOST_FILTERS = 64;
const MEAN_RUN = 20;

function follow(garch: Garch): (returns: Float64Array) => number {
  // A field is updated in place, where a captured variable would be boxed anew at every row.
  const state = { variance: firstVariance(garch), row: 0 };
  return (returns) => {
    while (state.row < returns.length) state.variance = nextVariance(garch, state.variance, returns[state.row++]);
    return state.variance;
  };
}

/**
 * Filtered historical simulation: each step takes a past row's shock and that row's observed variance together. Rows
 * come in runs (Politis and Romano 1994), as the observed variance stays above or below the model's for weeks.
 */
function simulate(fit: GarchForecaster, models: Garch[], starts: number[], request: SeriesRequest): Float64Array[] {
  const { shocks, ratios, link } = fit;
  const { horizon, drawCount, random } = request;
  const paths = emptyPaths(horizon, drawCount);
  for (let draw = 0; draw < drawCount; draw++) {
    const { omega, rise, fall, beta } = models[draw % models.length];
    let variance = starts[draw % models.length];
    for (let step = 0, row = 0, runEnd = 0; step < horizon; step++, row++) {
      if (step >= runEnd || row === shocks.length) {
        row = random.integer(shocks.length);
        runEnd = step + MEAN_RUN * random.exponential();
      }
      paths[step][draw] = link * variance * ratios[row];
      // This weighs a rise and a fall apart without a branch, which would be mispredicted half the time.
      const shock = shocks[row];
      variance = omega + (beta + 0.5 * shock * ((rise + fall) * shock + (rise - fall) * Math.abs(shock))) * variance;
    }
  }
  return paths;
}

export function garchPredictor(fit: GarchForecaster): SeriesPredictor {
  const models = fit.draws.slice(0, MOST_FILTERS);
  const returnsOf = followReturns(fit);
  const [varianceAfter, ...filters] = [fit.garch, ...models].map(follow);
  return (series, request) => {
    const returns = returnsOf(series);
    const means = new Float64Array(request.horizon);
    for (let step = 0, variance = varianceAfter(returns); step < means.length; step++) {
      means[step] = fit.link * variance;
      variance = nextVariance(fit.garch, variance, NaN);
    }
    const starts = request.drawCount > 0 ? filters.map((filter) => filter(returns)) : [];
    // The recursion is of close-to-close returns, of which the measured variance is only a multiple.
    const closeToClose =
      fit.hasReturns && series.step === 'day' ? means.map((mean) => (mean / fit.link) * fit.scale ** 2) : undefined;
    return { by: 'step', mean: means, closeToClose, draws: simulate(fit, models, starts, request) };
  };
}

function summarise(fit: GarchFit, series: VarianceSeries): FitSummary {
  let parameters: FitSummary['parameters'] | undefined;
  const persistence = persistenceOf(fit.garch);
  const warnings = [
    !fit.hasReturns &&
      'The data have no returns, so the recursion runs on the measured variance, with the normal likelihood and no GJR term.',
    !fit.minimum.converged && 'The search for the maximum did not settle, so the estimates may be off.',
    persistence > 0.999 && 'Shocks hardly die out in this fit, so forecasts far ahead are unreliable.',
  ];
  return {
    headline: `Persistence is ${formatNumber(persistence, 3)}: ${halvingIn(halfLifeOf(fit.garch) / series.stepsPerDay)}.`,
    // The intervals cost many fits, and a combination that reads only the warnings should not pay for them.
    get parameters() {
      return (parameters ??= garchEstimates(fit, series));
    },
    diagnostics: {
      logLikelihood: fit.logLikelihood,
      persistence,
      kurtosis: fit.kurtosis,
      observedOverModelVariance: fit.link / fit.scale ** 2,
      converged: fit.minimum.converged,
    },
    warnings: warnings.filter((warning) => warning !== false),
  };
}

function sections(fit: GarchFit, series: VarianceSeries): Section[] {
  const fitted = conditionalVariances(fit.garch, followReturns(fit)(series)).map((variance) => variance * fit.link);
  return [oneStepSection(series, fitted), profileSection(fit, series)];
}

/** Bollerslev (1986). */
export const garch: Model = fromSeriesModel<z.infer<typeof options>, GarchFit>({
  name: 'garch',
  label: 'GARCH(1,1)',
  description: 'The standard model of returns alone; it suits daily closes, and ignores what intraday data add.',
  options,
  steps: ['day', '15m'],
  minimumDays: 50,
  refitDays: 22,
  fit(series, { options: { distribution, asymmetric }, purpose, previous }, { seed }) {
    requireMoves(series.observed, series.step, 30);
    const settings = {
      previous,
      pairs: purpose === 'final' ? MOST_FILTERS / 2 : 16,
      random: createStream(seed, 'parameters'),
    };
    return fitGarch(series, { asymmetric, student: distribution === 'student' }, settings);
  },
  predictor: garchPredictor,
  summarise,
  sections,
});
