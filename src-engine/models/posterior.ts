import type { Figure, Section, Table } from '../core/report.ts';
import { spaced } from '../core/wording/names.ts';
import { formatFixed } from '../core/wording/numbers.ts';
import { effectiveSampleSize, pooled, splitRhat } from '../numeric/chain-diagnostics.ts';
import { hpdInterval } from '../numeric/hpd.ts';
import { densityPoints, kernelDensity } from '../numeric/kde.ts';
import { evenlySpaced, quantile, sorted } from '../numeric/statistics.ts';
import type { FitSummary, ParameterEstimate } from './model.ts';

export interface ParameterDraws {
  /** The key in `FitSummary.parameters`. */
  name: string;
  /** The quantity and its unit, for an axis. */
  label: string;
  /** Equally long Markov chains, or one array of independent draws. */
  chains: Float64Array[];
  /** Puts the estimate into plain words. */
  meaning(estimate: number): string;
}

const GREATEST_RHAT = 1.05;
const LEAST_EFFECTIVE_SIZE = 100;

/** Each parameter's median and 95% HPD interval. */
export function estimatesOf(parameters: ParameterDraws[]): Record<string, ParameterEstimate> {
  return Object.fromEntries(
    parameters.map(({ name, chains, meaning }) => {
      const ascending = sorted(pooled(chains));
      const estimate = quantile(ascending, 0.5);
      return [name, { estimate, ...hpdInterval(ascending, 0.95), meaning: meaning(estimate) }];
    }),
  );
}

function posteriorFigure({ name, label, chains }: ParameterDraws): Figure {
  const draws = pooled(chains);
  const points = densityPoints(draws);
  const density = kernelDensity(draws, points);
  const { lower, upper } = hpdInterval(sorted(draws), 0.95);
  const inside = density.map((value, i) => (points[i] >= lower && points[i] <= upper ? value : NaN));
  const series = [
    { mark: 'area', name: '95% interval', tone: 'accent', values: inside },
    { mark: 'line', name: 'Density', tone: 'accent', values: density },
  ] as const;
  return {
    kind: 'figure',
    id: `posterior-${name}`,
    title: spaced(name),
    width: 'half',
    x: { scale: 'linear', label, values: points },
    panels: [{ label: 'Density', series: [...series] }],
  };
}

function traceFigure({ name, label, chains }: ParameterDraws): Figure {
  const { length } = chains[0];
  return {
    kind: 'figure',
    id: `trace-${name}`,
    title: spaced(name),
    width: 'half',
    x: { scale: 'linear', label: 'Draw', values: evenlySpaced(1, length, length) },
    panels: [{ label, series: chains.map((values, index) => ({ mark: 'line', name: `Chain ${index + 1}`, values })) }],
  };
}

/** One density a parameter, with its 95% interval shaded. */
export function posteriorSection(parameters: ParameterDraws[]): Section {
  return { title: 'Posteriors', blocks: parameters.map(posteriorFigure) };
}

function chainChecks(parameters: ParameterDraws[]): { rhats: Float64Array; sizes: Float64Array; poor: number[] } {
  const rhats = Float64Array.from(parameters, ({ chains }) => splitRhat(chains));
  const sizes = Float64Array.from(parameters, ({ chains }) => effectiveSampleSize(chains));
  const poor = [...parameters.keys()].filter((i) => rhats[i] > GREATEST_RHAT || sizes[i] < LEAST_EFFECTIVE_SIZE);
  return { rhats, sizes, poor };
}

/** Whether Markov chains can be trusted: the worst R-hat and effective size, and a warning if they are poor. */
export function convergenceOf(parameters: ParameterDraws[]): Pick<FitSummary, 'diagnostics' | 'warnings'> {
  const { rhats, sizes, poor } = chainChecks(parameters);
  const rhat = Math.max(...rhats);
  const size = Math.min(...sizes);
  const warning =
    `The sampler has not settled for ${poor.map((i) => parameters[i].name).join(', ')}: R-hat reaches ` +
    `${formatFixed(rhat, 2)} and the draws are worth ${formatFixed(size)} independent ones, so the intervals are rough. ` +
    'Fit again with more draws.';
  const { chains } = parameters[0];
  return {
    diagnostics: { chains: chains.length, drawsPerChain: chains[0].length, rhat, effectiveSampleSize: size },
    warnings: poor.length > 0 ? [warning] : [],
  };
}

export function samplerSection(parameters: ParameterDraws[]): Section {
  const { rhats, sizes, poor } = chainChecks(parameters);
  const table: Table = {
    kind: 'table',
    id: 'convergence',
    title: 'Do the chains agree?',
    caption: `R-hat should be below ${GREATEST_RHAT}, and the effective sample size above ${LEAST_EFFECTIVE_SIZE}.`,
    marksFaults: true,
    markedRows: poor,
    columns: [
      { key: 'parameter', label: 'Parameter', values: parameters.map(({ name }) => spaced(name)) },
      { key: 'rhat', label: 'R-hat', decimals: 3, values: rhats },
      { key: 'ess', label: 'Effective sample size', format: 'integer', values: sizes },
    ],
  };
  return { title: 'Sampler', blocks: [table, ...parameters.map(traceFigure)] };
}
