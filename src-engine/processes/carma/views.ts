import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { Block, Facts, Figure, FigureSeries, Table } from '../../core/report.ts';
import { polynomialRoots } from '../../numeric/polynomial.ts';
import { autocorrelation, evenlySpaced } from '../../numeric/statistics.ts';
import { impliedArma } from './arma.ts';
import { integratedAutocovariance } from './autocovariance.ts';
import { autoregressiveRoots, type Carma, halfLivesOf, rescaleCarma } from './carma.ts';
import { type BrokenCondition, formatRoot } from './conditions.ts';
import { carmaKernel } from './kernel.ts';

// Figures and tables that the CARMA simulators and models share.

/** Sample correlations are taken over at most this many values, which is plenty to draw them. */
export const MOST_CORRELATED = 100_000;

export function halfLifeFact(model: Carma): Facts['items'][number] {
  return {
    label: 'Shocks halve in',
    value: `${formatNumber(halfLivesOf(model)[0], 3)} days`,
    detail: `CARMA(${model.a.length},${model.b.length - 1})`,
  };
}

export function kernelFigure(model: Carma): Figure {
  const halfLives = halfLivesOf(model);
  const [shortest, longest] = [halfLives[halfLives.length - 1], halfLives[0]];
  const wide = longest > 30 * shortest;
  const times = wide
    ? evenlySpaced(Math.log(shortest / 20), Math.log(8 * longest), 240).map(Math.exp)
    : evenlySpaced(0, 10 * longest, 240);
  return {
    kind: 'figure',
    id: 'kernel',
    title: 'Kernel',
    width: 'half',
    caption: 'What is left of a unit jump of the driver.',
    x: { scale: wide ? 'log' : 'linear', label: 'Days since the jump', values: times },
    panels: [
      { label: 'g(t)', series: [{ mark: 'line', name: 'Kernel', tone: 'accent', values: carmaKernel(model, times) }] },
    ],
  };
}

/** The autocorrelation of the daily integrals, beside that of a daily sample if there is one. */
export function dailyAutocorrelationFigure(model: Carma, sample?: Float64Array): Figure {
  const reach = Math.min(250, Math.max(10, Math.ceil(4 * halfLivesOf(model)[0])));
  const lags = Math.max(1, Math.min(reach, (sample?.length ?? Infinity) - 1));
  const covariances = integratedAutocovariance(model, 1, lags);
  const theory = covariances.subarray(1).map((covariance) => covariance / covariances[0]);
  const series: FigureSeries[] = [{ mark: 'line', name: 'Theory', tone: 'reference', values: theory }];
  if (sample) {
    const values = autocorrelation(sample.subarray(0, MOST_CORRELATED), lags).slice(1);
    series.unshift({ mark: 'bars', name: 'Simulated', tone: 'accent', values });
  }
  return {
    kind: 'figure',
    id: sample ? 'simulated-autocorrelation' : 'implied-autocorrelation',
    width: 'half',
    title: 'Persistence of the daily integral',
    x: { scale: 'linear', label: 'Lag (days)', values: evenlySpaced(1, lags, lags) },
    panels: [{ label: 'Autocorrelation', series }],
  };
}

/** The model in both papers' normalisations, each with its own driver, and its daily ARMA form. */
export function formsTable(model: Carma, driver: { mean: number; variance: number }): Table {
  const list = (values: number[]) => values.map((value) => formatNumber(value)).join(', ');
  const scaled = (divisor: number) =>
    divisor === 0
      ? 'none, as b0 is 0'
      : `b = ${list(rescaleCarma(model, divisor).b)}; E L(1) = ${formatNumber(driver.mean * divisor)}; ` +
        `Var L(1) = ${formatNumber(driver.variance * divisor ** 2)}`;
  const rootList = (roots: ReturnType<typeof polynomialRoots>) =>
    roots
      .filter(({ im }) => im >= 0)
      .map(formatRoot)
      .join(', ') || 'none';
  const { ar, ma } = impliedArma(model, 1);
  const fixed = (values: number[]) => values.map((value) => formatFixed(value, 4)).join(', ');
  const rows = [
    ['a1, ..., ap', list(model.a)],
    ['Roots of a(z)', rootList(autoregressiveRoots(model))],
    ['Half-lives (days)', list(halfLivesOf(model))],
    ['Zeros of b(z)', rootList(polynomialRoots(model.b))],
    ['Brockwell and Lindner (bq = 1)', scaled(model.b[model.b.length - 1])],
    ['Todorov and Tauchen (b0 = 1)', scaled(model.b[0])],
    ['ARMA of the daily integral', `AR ${fixed(ar)}; MA ${fixed(ma)}`],
  ];
  return {
    kind: 'table',
    id: 'carma-forms',
    title: 'The same model in each form',
    columns: [
      { key: 'form', label: 'Form', values: rows.map(([form]) => form) },
      { key: 'values', label: 'Values', values: rows.map(([, values]) => values) },
    ],
  };
}

/** The part of a preview that depends on the kernel. `tolerated` are the conditions that fail but need not hold. */
export function kernelBlocks(
  model: Carma,
  driver: { mean: number; variance: number },
  tolerated: BrokenCondition[],
): Block[] {
  const text =
    tolerated.map(({ problem }) => problem).join(' ') ||
    'The model is causal and invertible, and its kernel is never negative.';
  return [kernelFigure(model), dailyAutocorrelationFigure(model), { kind: 'note', text }, formsTable(model, driver)];
}
