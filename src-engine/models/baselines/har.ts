import { z } from 'zod';
import type { Section } from '../../core/report.ts';
import { formatNumber } from '../../core/wording/numbers.ts';
import { mean, sum } from '../../numeric/statistics.ts';
import { signalsOf, unusedWarnings, usefulSeries } from '../covariates/outside-series.ts';
import { type DirectForecast, drawDirectly, solvedByTarget } from '../direct-forecast.ts';
import type { FitSummary, Model } from '../model.ts';
import { oneStepSection } from '../one-step-section.ts';
import { normalEstimate } from '../parameter-uncertainty.ts';
import { fromSeriesModel, type SeriesPredictor } from '../series-model.ts';
import { requireMoves, type VarianceSeries } from '../variance-series.ts';
import { designOf, type HarFit, Regression } from './har-regression.ts';

const TERMS = {
  day: { daily: 'the last day', weekly: 'the last 5 days', monthly: 'the last 22 days' },
  '15m': { slot: 'the last slot', hourly: 'the last hour', daily: 'the last day', weekly: 'the last 5 days' },
};

const longestOf = (spans: number[]): number => Math.max(...spans);

function areEqual(one: Float64Array, other: Float64Array): boolean {
  for (let row = 0; row < one.length; row++) if (one[row] !== other[row]) return false;
  return true;
}

function predictor(fit: HarFit): SeriesPredictor {
  const design = designOf(fit);
  const regressionFor = solvedByTarget(design.regressors[0].length, (target) => new Regression(fit, design, target));
  return ({ values, history }, request) => {
    const averages = fit.spans.map((span) => mean(values.subarray(-span)));
    const signals = (fit.outside ?? []).flatMap((name) =>
      signalsOf(history, name).map((signal) => signal[values.length - 1] || 0),
    );
    const latest = Float64Array.of(1, ...(fit.logs ? averages.map(Math.log) : averages), ...signals);
    const { solution: first } = regressionFor({ first: 1, last: 1 });
    const nextStep = first.centreAt(latest) * first.correction;
    const forecasts = request.targets.map((target): DirectForecast => {
      const { solution: regression, shift } = regressionFor(target);
      // An average from the first step on holds that step, so it cannot be less than its share of it.
      const least = target.first === 1 ? nextStep / target.last / regression.correction : 0;
      const centre = Math.max(least, regression.centreAt(latest));
      return {
        mean: centre * regression.correction,
        shift,
        spread() {
          const error = Math.sqrt(regression.varianceAt(latest));
          const standardError = fit.logs ? error : Math.min(0.25, error / centre);
          return { ratios: regression.ratios(), centre, standardError };
        },
      };
    });
    return drawDirectly(forecasts, request);
  };
}

function summarise(fit: HarFit, series: VarianceSeries): FitSummary {
  const design = designOf(fit);
  const regression = new Regression(fit, design, { first: 1, last: 1 });
  const { coefficients } = regression;
  const covariance = regression.covariance();
  const terms = Object.entries(TERMS[series.step]).map(([name, span]) => [name, `the weight of ${span}`]);
  for (const { name, signals } of fit.outside ?? [])
    terms.push(...signals.map((_, i) => [`${name} ${i + 1}`, `the weight of signal ${i + 1} of ${name}`]));
  const unit = fit.logs ? 'log variance' : 'percent squared a day';
  const parameters = [['constant', `the constant, in ${unit}`], ...terms].map(([name, meaning], i) => {
    return [name, normalEstimate(coefficients[i], covariance[i * (coefficients.length + 1)], meaning)] as const;
  });
  const persistence = sum(coefficients.subarray(1, 1 + fit.spans.length));
  return {
    headline:
      `One step ahead, the weights of past ${fit.logs ? 'log ' : ''}variance add up to ${formatNumber(persistence, 2)}. ` +
      'Every further horizon has a regression of its own.',
    parameters: Object.fromEntries(parameters),
    diagnostics: { regressionRows: design.regressors[0].length, persistence },
    warnings: fit.outside ? unusedWarnings(series, fit.outside) : [],
  };
}

function sections(fit: HarFit, series: VarianceSeries): Section[] {
  const design = designOf(fit);
  const regression = new Regression(fit, design, { first: 1, last: 1 });
  const { coefficients, correction } = regression;
  const fitted = design.regressors[0].map(
    (_, row) => correction * regression.centreAt(coefficients.map((_, i) => design.regressors[i][row])),
  );
  const means = new Float64Array(series.values.length).fill(NaN);
  means.set(fitted, longestOf(fit.spans));
  return [oneStepSection(series, means)];
}

function harModel(logs: boolean, naming: Pick<Model, 'name' | 'label' | 'description'>, takesOutside = false): Model {
  return fromSeriesModel<unknown, HarFit>({
    ...naming,
    options: z.strictObject({}),
    steps: ['day', '15m'],
    minimumDays: 50,
    refitDays: takesOutside ? 22 : 1,
    fit(series) {
      const { values, observed, noisy, step, stepsPerDay } = series;
      const known = (signal: Float64Array) => signal.map((value) => value || 0);
      const outside = takesOutside
        ? usefulSeries(series).map(({ name, role, signals }) => ({ name, role, signals: signals.map(known) }))
        : undefined;
      const spans = step === 'day' ? [1, 5, 22] : [1, 4, stepsPerDay, 5 * stepsPerDay];
      requireMoves(observed.subarray(longestOf(spans)), step, 15);
      return { values, observed: areEqual(values, observed) ? values : observed, noisy, logs, spans, outside };
    },
    predictor,
    summarise,
    sections,
  });
}

/** Corsi (2009). */
export const har: Model = harModel(false, {
  name: 'har',
  label: 'HAR',
  description: 'The classic benchmark: a regression on the variance of the last day, week and month.',
});

export const logHar: Model = harModel(true, {
  name: 'log-har',
  label: 'log-HAR',
  description: 'HAR on log variance: simple, hard to beat, and the yardstick for every other model here.',
});

export const logHarWithPredictors: Model = harModel(
  true,
  {
    name: 'log-har-x',
    label: 'log-HAR with predictors',
    description:
      'log-HAR given the same implied volatility, predictors and events as the other models, as a fair rival.',
  },
  true,
);
