import { formatFixed, formatNumber } from '../core/wording/numbers.ts';
import type { Facts, Table } from '../core/report.ts';
import type { ParameterDraws } from '../models/posterior.ts';
import { ESTIMATOR_LABELS } from '../processes/harris/observed/estimators.ts';
import { pathLogLikelihood } from '../processes/harris/observed/likelihood.ts';
import type { NextChange, PathForecast } from '../processes/harris/observed/prediction.ts';
import type { PathEstimation, PathSource } from '../evaluation/harris-path/estimation.ts';

const FAMILY_NAMES = { gig: 'GIG', 'log-normal': 'Log-normal', normal: 'Normal', discrete: 'Discrete' };
/** A wider table would not fit, so a larger discrete law is shown in the posteriors alone. */
const MOST_LAW_COLUMNS = 5;
/** Where more of the neighbours than this differ, the path is seen too seldom, or through noise. */
const RESTLESS_SHARE = 0.95;

export function parameterDraws({ problem, chains }: PathEstimation): ParameterDraws[] {
  return ['alpha', ...problem.marginal.names].map((name, index) => ({
    name,
    label: index === 0 ? 'Jumps a day' : name,
    chains: chains.map((chain) => Float64Array.from(chain, ({ alpha, law }) => (index === 0 ? alpha : law[index - 1]))),
    meaning: (estimate) => (index === 0 ? `a jump every ${formatNumber(1 / estimate, 3)} days` : 'a parameter of Q'),
  }));
}

export function pathFacts({ values, clock }: PathSource, { family, problem }: PathEstimation, wait: NextChange): Facts {
  const items = [
    { label: 'Observations', value: formatFixed(values.length), detail: clock },
    { label: 'Changes', value: formatFixed(problem.tally.fresh.length - 1), detail: `${FAMILY_NAMES[family]} Q` },
    {
      label: 'Next change expected in',
      value: `${formatNumber(wait.mean, 3)} days`,
      detail: `${formatFixed(100 * wait.probabilityWithin(1))}% chance within a day`,
    },
  ];
  return { kind: 'facts', items };
}

export function estimatorTable({ problem, estimates }: PathEstimation): Table {
  const { names } = problem.marginal;
  const lawColumns = (names.length > MOST_LAW_COLUMNS ? [] : names).map((name, index) => ({
    key: name,
    label: name,
    values: Float64Array.from(estimates, ({ law }) => law[index]),
  }));
  const likelihoods = Float64Array.from(estimates, (estimate) => pathLogLikelihood(problem, estimate));
  return {
    kind: 'table',
    id: 'estimators',
    title: 'Five estimates',
    caption:
      'NDNJ counts only the changes, so it misses jumps that fall between the same two observations. The others allow for them.',
    columns: [
      { key: 'estimator', label: 'Estimator', values: ESTIMATOR_LABELS },
      { key: 'alpha', label: 'alpha (a day)', values: Float64Array.from(estimates, ({ alpha }) => alpha) },
      ...lawColumns,
      { key: 'log_likelihood', label: 'Log-likelihood', decimals: 2, values: likelihoods },
    ],
  };
}

export function forecastTable({ times, median, bands }: PathForecast): Table {
  const bandColumns = bands.flatMap(({ level, lower, upper }) => [
    { key: `lower_${level}`, label: `${level}% lower`, values: lower },
    { key: `upper_${level}`, label: `${level}% upper`, values: upper },
  ]);
  return {
    kind: 'table',
    id: 'path-bands',
    title: 'Bands',
    columns: [
      { key: 'time', label: 'Time (days)', values: times },
      { key: 'median', label: 'Median', values: median },
      ...bandColumns,
    ],
  };
}

export function pathWarnings({ values }: PathSource, { family, problem }: PathEstimation): string[] {
  const share = (problem.tally.fresh.length - 1) / (values.length - 1);
  if (share <= RESTLESS_SHARE) {
    return family === 'discrete' ? ['Q is discrete, so the time of the next jump says more than the bands do.'] : [];
  }
  return [
    `${formatFixed(100 * share, 1)}% of neighbouring values differ, so the jump rate is barely bounded from above. ` +
      'These estimators need a path that is seen without noise; for market prices, fit the harris model instead.',
  ];
}
