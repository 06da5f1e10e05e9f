import { formatFixed } from '../../core/wording/numbers.ts';
import { finite, variance } from '../../numeric/statistics.ts';
import { calendarTerm } from '../covariates/calendar-terms.ts';
import { followCovariates } from '../covariates/covariates.ts';
import { marketTerms } from '../covariates/market-terms.ts';
import { unusedWarnings } from '../covariates/outside-series.ts';
import type { FitSummary, ParameterEstimate } from '../model.ts';
import { estimatesAround, normalEstimate, type Quantity } from '../parameter-uncertainty.ts';
import type { VarianceSeries } from '../variance-series.ts';
import type { LogVarianceFit } from './fit.ts';
import type { ProcessFamily, ProcessParameters } from './process.ts';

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

export function reportedQuantities(
  family: ProcessFamily,
  { stepsPerDay, history }: VarianceSeries,
): Quantity<ProcessParameters>[] {
  return [...family.quantities(1 / stepsPerDay), ...sharedQuantities(history.daysPerYear)];
}

/** The covariates that the window has rows for. */
export function covariateEstimates(
  { plan, settings, covariance }: LogVarianceFit,
  series: VarianceSeries,
): Record<string, ParameterEstimate> {
  const seen = followCovariates(plan)(series).kinds.reduce((bits, kinds) => bits | kinds, 0);
  const terms = [
    ...plan.calendar.map((name, i) => ({ name, label: calendarTerm(name).label, shown: ((seen >> i) & 1) === 1 })),
    ...marketTerms(plan).flatMap(({ name, label }) => [
      { name: `${name}Fast`, label: `${label}, fading fast`, shown: true },
      { name: `${name}Slow`, label: `${label}, fading slowly`, shown: true },
    ]),
  ];
  const estimates = terms.map(
    ({ name, label }, i) =>
      [name, normalEstimate(settings.effects[i], covariance[(i + 1) * (terms.length + 2)], label)] as const,
  );
  return Object.fromEntries(estimates.filter((_, i) => terms[i].shown));
}

export function summariseLogVariance(family: ProcessFamily, fit: LogVarianceFit, series: VarianceSeries): FitSummary {
  const { parameters, draws, pool, search } = fit;
  const warnings = [
    !search.converged && 'The search for the best fit did not settle, so the estimates may be off.',
    series.history.days.time.length < FEW_DAYS &&
      'With under a year of data, how slowly shocks die out is more assumed than measured.',
    series.noisy &&
      'Squared returns are a very noisy measure, so the parameters are imprecise and describe a smoothed version of them.',
  ];
  return {
    headline: family.headline(parameters),
    parameters: estimatesAround(reportedQuantities(family, series), parameters, draws),
    diagnostics: {
      logPosterior: -search.value,
      errorDeviation: Math.sqrt(variance(finite(pool.errors))),
      converged: search.converged,
    },
    warnings: [...warnings.filter((warning) => warning !== false), ...unusedWarnings(series, fit.plan.outside ?? [])],
    covariates: covariateEstimates(fit, series),
    parameterSet: family.parameterSet?.(parameters),
  };
}
