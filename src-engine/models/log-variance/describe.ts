import { formatFixed } from '../../core/wording/numbers.ts';
import type { Figure, Section } from '../../core/report.ts';
import { densityPoints, kernelDensity } from '../../numeric/kde.ts';
import { autocorrelation, evenlySpaced, finite, mean, variance } from '../../numeric/statistics.ts';
import { CALENDAR_TERMS } from '../covariates/calendar-terms.ts';
import { calendarCount, followCovariates } from '../covariates/covariates.ts';
import { MARKET_TERMS } from '../covariates/market-terms.ts';
import type { FitDescription } from '../model.ts';
import { oneStepSection } from '../one-step-section.ts';
import { drawsOf, estimatesAround, normalEstimate, type Quantity } from '../parameter-uncertainty.ts';
import { posteriorSection } from '../posterior.ts';
import type { VarianceSeries } from '../variance-series.ts';
import type { Trace } from './errors.ts';
import type { LogVarianceFit } from './fit.ts';
import type { ProcessFamily, ProcessParameters } from './process.ts';
import { sampleOf, traceOf } from './sample.ts';

export const COVARIATES_TITLE = 'Covariates';
const FEW_DAYS = 250;

function sharedQuantities(daysPerYear: number): Quantity<ProcessParameters>[] {
  return [
    {
      name: 'level',
      label: 'Log of percent squared a day',
      of: ({ level }) => level,
      meaning: (level) =>
        `the mean of log variance: a typical volatility of ${formatFixed(Math.sqrt(Math.exp(level) * daysPerYear), 1)}% a year`,
    },
    {
      name: 'deviation',
      label: 'Standard deviation',
      of: (parameters) => Math.sqrt(parameters.variance),
      meaning: (deviation) =>
        `volatility is mostly within a factor of ${formatFixed(Math.exp(deviation), 1)} of typical`,
    },
    {
      name: 'noise',
      label: 'Standard deviation',
      of: ({ noiseVariance }) => Math.sqrt(noiseVariance),
      meaning: () => 'the measurement error in log variance, which says nothing of later steps',
    },
  ];
}

/** The covariates that the window has rows for, with their effects in percent of variance. */
function covariateSections({ plan, settings, covariance }: LogVarianceFit, series: VarianceSeries): Section[] {
  const seen = followCovariates(plan)(series).kinds.reduce((bits, kinds) => bits | kinds, 0);
  const labels = [
    ...CALENDAR_TERMS.slice(0, calendarCount(plan)).map(({ label }, i) => ((seen >> i) & 1 ? label : '')),
    ...plan.market.flatMap(({ term }) =>
      ['fading fast', 'fading slowly'].map((pace) => `${MARKET_TERMS[term].label}, ${pace}`),
    ),
  ];
  const shown = [...labels.keys()].filter((i) => labels[i] !== '');
  if (shown.length === 0) return [];
  const effects = shown.map((i) =>
    normalEstimate(settings.effects[i], covariance[(i + 1) * (labels.length + 2)], labels[i]),
  );
  const column = (key: 'estimate' | 'lower' | 'upper', label: string) => {
    return {
      key,
      label,
      format: 'percent',
      decimals: 1,
      values: Float64Array.from(effects, (effect) => 100 * Math.expm1(effect[key])),
    } as const;
  };
  const [fast, slow] = plan.decays.map((decay) => formatFixed(Math.log(0.5) / Math.log(decay)));
  const caption =
    'A calendar term changes the variance of its own day. The others show what one standard deviation does to the next ' +
    `step; fast and slow effects halve in ${fast} and ${slow} steps. Estimates are shrunk, and clear effects are marked.`;
  const columns = [
    { key: 'covariate', label: 'Covariate', values: effects.map(({ meaning }) => meaning) },
    column('estimate', 'Effect on variance'),
    column('lower', '95% lower'),
    column('upper', '95% upper'),
  ];
  const markedRows = [...effects.keys()].filter((row) => effects[row].lower * effects[row].upper > 0);
  return [
    {
      title: COVARIATES_TITLE,
      blocks: [{ kind: 'table', id: 'covariates', title: 'What else moves variance', caption, columns, markedRows }],
    },
  ];
}

function memoryFigure(
  family: ProcessFamily,
  parameters: ProcessParameters,
  { cleaned }: Trace,
  perDay: number,
): Figure {
  const lags = Math.min(perDay === 1 ? 100 : 5 * perDay, Math.floor(cleaned.length / 4));
  const share = parameters.variance / (parameters.variance + parameters.noiseVariance);
  const fitted = family.correlations(parameters.shape, 1 / perDay, lags + 1).map((correlation) => share * correlation);
  return {
    kind: 'figure',
    id: 'log-variance-autocorrelation',
    title: 'Memory of log variance',
    width: 'half',
    caption: "After the covariates. Under long memory a sample's autocorrelations fall short of the true ones.",
    x: { scale: 'linear', label: 'Lag (days)', values: evenlySpaced(1 / perDay, lags / perDay, lags) },
    panels: [
      {
        label: 'Autocorrelation',
        series: [
          { mark: 'points', name: 'Sample', tone: 'neutral', values: autocorrelation(cleaned, lags).subarray(1) },
          { mark: 'line', name: 'Fitted', tone: 'accent', values: fitted.subarray(1) },
        ],
      },
    ],
  };
}

function errorFigure(errors: Float64Array): Figure {
  const points = densityPoints(errors);
  const [centre, spread] = [mean(errors), variance(errors)];
  const normal = points.map((x) => Math.exp(-((x - centre) ** 2) / (2 * spread)) / Math.sqrt(2 * Math.PI * spread));
  return {
    kind: 'figure',
    id: 'error-distribution',
    title: 'One-step errors',
    width: 'half',
    caption: 'The bands resample these errors, with their skew and heavy tails.',
    x: { scale: 'linear', label: 'Error in log variance', values: points },
    panels: [
      {
        label: 'Density',
        series: [
          { mark: 'area', name: 'Errors', tone: 'accent', values: kernelDensity(errors, points) },
          { mark: 'dashed', name: 'Normal', tone: 'reference', values: normal },
        ],
      },
    ],
  };
}

export function describeLogVariance(
  family: ProcessFamily,
  fit: LogVarianceFit,
  series: VarianceSeries,
): FitDescription {
  const { plan, parameters, draws, pool, search } = fit;
  const { stepsPerDay, history } = series;
  const quantities = [...family.quantities(1 / stepsPerDay), ...sharedQuantities(history.daysPerYear)];
  const trace = traceOf(sampleOf(series, plan), fit.settings, fit.rule);
  const errors = finite(pool.errors);
  const warnings = [
    !search.converged && 'The search for the best fit did not settle, so the estimates may be off.',
    history.days.time.length < FEW_DAYS &&
      'With under a year of data, how slowly shocks die out is more assumed than measured.',
    series.noisy &&
      'Squared returns are a very noisy measure, so the parameters are rough and describe a smoothed version of them.',
  ];
  return {
    headline: family.headline(parameters),
    parameters: estimatesAround(quantities, parameters, draws),
    diagnostics: {
      logPosterior: -search.value,
      errorDeviation: Math.sqrt(variance(errors)),
      converged: search.converged,
    },
    warnings: warnings.filter((warning) => warning !== false),
    sections: [
      {
        title: 'Memory and errors',
        blocks: [memoryFigure(family, parameters, trace, stepsPerDay), errorFigure(errors)],
      },
      ...covariateSections(fit, series),
      oneStepSection(
        series,
        trace.forecasts.map((forecast) => Math.exp(forecast + pool.correction)),
      ),
      posteriorSection(drawsOf(quantities, draws)),
    ],
    parameterSet: family.parameterSet?.(parameters),
  };
}
