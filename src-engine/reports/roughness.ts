import { formatCount, formatFixed, formatNumber } from '../core/wording/numbers.ts';
import type { Axis, Facts, Figure, Section, Table } from '../core/report.ts';
import { evenlySpaced } from '../numeric/statistics.ts';
import { bridgeCriticalValue } from '../processes/semistationary/brownian-bridge.ts';
import { changeOfFrequency } from '../processes/semistationary/change-of-frequency.ts';
import { relativeVolatility } from '../processes/semistationary/relative-volatility.ts';
import type { Findings, TestedEstimate } from '../evaluation/roughness/findings.ts';
import type { RoughnessOptions } from '../evaluation/roughness/options.ts';
import type { Sample } from '../evaluation/roughness/sample.ts';

const three = (value: number): string => formatFixed(value, 3);

const AVERAGING = ' Both describe variance averaged over each step, which is smoother than the variance of the moment.';

/** The paper recommends the L2 norm. */
function volatilityVaries({ constantVolatility }: Findings, { level }: RoughnessOptions): boolean {
  return constantVolatility.some(({ norm, pValue }) => norm === 'L2' && pValue < 1 - level / 100);
}

function sampleAxis({ values, clock: { time, zone, rowName } }: Sample): Axis {
  if (!time) return { scale: 'linear', label: rowName, values: values.map((_, row) => row + 1) };
  return { scale: 'time', format: zone ? 'dateTime' : 'date', zone: zone ?? 'UTC', values: time };
}

/** Realized variance is always noisy, so there the noise-robust estimate leads. */
export function headlineOf(sample: Sample, { plain, robust }: Findings): string {
  const hasRobust = !Number.isNaN(robust.alpha);
  const { lower, upper } = hasRobust && sample.of === 'log-variance' ? robust : plain;
  const verdict = upper < 0 ? 'rougher than' : lower > 0 ? 'smoother than' : 'not clearly rougher or smoother than';
  const subject = sample.name[0].toUpperCase() + sample.name.slice(1);
  const quote = ({ alpha, standardError }: TestedEstimate): string =>
    `${three(alpha)} (standard error ${three(standardError)})`;
  const allowance = hasRobust
    ? `or ${quote(robust)} allowing for measurement noise`
    : 'with no allowance for measurement noise';
  return `${subject} ${hasRobust ? 'is' : 'looks'} ${verdict} Brownian motion: α = ${quote(plain)}, ${allowance}.`;
}

function hurstOf({ hurst }: TestedEstimate): string {
  return hurst > 0 ? `Hurst exponent ${three(hurst)}` : 'as rough as white noise';
}

function factsOf(findings: Findings, options: RoughnessOptions): Facts {
  const { plain, robust, observations } = findings;
  return {
    kind: 'facts',
    items: [
      { label: 'Roughness α', value: three(plain.alpha), detail: hurstOf(plain) },
      Number.isNaN(robust.alpha)
        ? { label: 'Allowing for noise', value: 'Unknown' }
        : { label: 'Allowing for noise', value: three(robust.alpha), detail: hurstOf(robust) },
      {
        label: 'Size of its moves',
        value: volatilityVaries(findings, options) ? 'Varies' : 'No clear change',
        detail: `over ${formatCount(observations, 'observation')}`,
      },
    ],
  };
}

function estimateTable(sample: Sample, { plain, robust }: Findings, { power, level, alpha0 }: RoughnessOptions): Table {
  const estimates = Number.isNaN(robust.alpha) ? [plain] : [plain, robust];
  const names = [`Change of frequency, p = ${power}`, 'Noise-robust'].slice(0, estimates.length);
  const column = (key: string, label: string, pick: (estimate: TestedEstimate) => number, decimals = 3) => ({
    key,
    label,
    decimals,
    values: Float64Array.from(estimates, pick),
  });
  return {
    kind: 'table',
    id: 'estimates',
    title: `Estimates, and the test of α = ${alpha0}`,
    caption:
      'α = 0 is as rough as Brownian motion and -1/2 as white noise. Measurement noise pulls the first estimate towards -1/2; the second allows for it, at the cost of precision.' +
      (sample.of === 'log-variance' ? AVERAGING : ''),
    columns: [
      { key: 'estimator', label: 'Estimator', values: names },
      column('alpha', 'α', (estimate) => estimate.alpha),
      column('standard_error', 'Standard error', (estimate) => estimate.standardError),
      column('lower', `${level}% lower`, (estimate) => estimate.lower),
      column('upper', `${level}% upper`, (estimate) => estimate.upper),
      column('statistic', 'z', (estimate) => estimate.test.statistic, 2),
      {
        key: 'p_value',
        label: 'p-value',
        format: 'probability',
        values: Float64Array.from(estimates, ({ test }) => test.pValue),
      },
    ],
  };
}

function volatilityTestTable({ constantVolatility: tests }: Findings): Table {
  return {
    kind: 'table',
    id: 'constant-volatility',
    title: 'Test of constant volatility',
    caption:
      'A small p-value says that the size of the moves of this series changes over the sample. The L2 test is the usual choice; the sup test rejects too seldom in small samples.',
    columns: [
      { key: 'norm', label: 'Norm', values: tests.map(({ norm }) => norm) },
      { key: 'statistic', label: 'Statistic', decimals: 3, values: Float64Array.from(tests, (test) => test.statistic) },
      ...[10, 5, 1].map((level) => ({
        key: `critical_${level}`,
        label: `Critical at ${level}%`,
        decimals: 3,
        values: Float64Array.from(tests, ({ norm }) => bridgeCriticalValue(norm, level / 100)),
      })),
      {
        key: 'p_value',
        label: 'p-value',
        format: 'probability',
        values: Float64Array.from(tests, (test) => test.pValue),
      },
    ],
  };
}

function variogramFigure({ robust }: Findings): Figure {
  return {
    kind: 'figure',
    id: 'variogram',
    title: 'Roughness apart from noise',
    width: 'half',
    caption: `The mean squared change grows as the lag to the power 2α + 1, above a floor of twice the noise's variance, here ${formatNumber(2 * robust.noiseVariance, 3)}. In a very rough series the floor is hard to tell from the roughness.`,
    x: { scale: 'linear', label: 'Lag (steps)', values: robust.variogram.map((_, k) => k + 1) },
    panels: [
      {
        label: 'Mean squared change',
        series: [
          { mark: 'points', name: 'Sample', tone: 'neutral', values: robust.variogram },
          { mark: 'line', name: 'Fitted', tone: 'accent', values: robust.fitted },
        ],
      },
    ],
  };
}

function powerFigure({ values }: Sample): Figure {
  const powers = evenlySpaced(0.5, 4, 8);
  const estimates = powers.map((power) => changeOfFrequency(values, power));
  return {
    kind: 'figure',
    id: 'by-power',
    title: 'The estimate by power',
    width: 'half',
    caption:
      'Every power estimates the same α if the shocks are Brownian. A steep slope points to spikes or jumps, which the higher powers follow.',
    x: { scale: 'linear', label: 'Power p', values: powers },
    panels: [
      {
        label: 'Estimate of α',
        series: [{ mark: 'line', name: 'Change of frequency', tone: 'accent', values: estimates }],
      },
    ],
  };
}

function relativeVolatilityFigure(sample: Sample, { plain }: Findings, { power, level }: RoughnessOptions): Figure {
  const { share, lower, upper, elapsed } = relativeVolatility(sample.values, plain.alpha, power, level / 100);
  for (const column of [share, lower, upper, elapsed]) for (let i = 0; i < column.length; i++) column[i] *= 100;
  const lead = (column: Float64Array): Float64Array => column.map((value, i) => value - elapsed[i]);
  return {
    kind: 'figure',
    id: 'relative-volatility',
    title: 'Relative realized volatility',
    x: sampleAxis(sample),
    caption:
      'The share of the whole variation that has passed. It follows the straight line under constant volatility, and climbs steeply where the series moves most. The band holds point by point.',
    panels: [
      { label: sample.label, series: [{ mark: 'line', name: sample.label, tone: 'neutral', values: sample.values }] },
      {
        label: 'Share of variation (%)',
        series: [
          { mark: 'band', name: `${level}% band`, tone: 'accent', lower, upper },
          { mark: 'line', name: 'Realized', tone: 'accent', values: share },
          { mark: 'dashed', name: 'Constant volatility', tone: 'reference', values: elapsed },
        ],
      },
      {
        label: 'Lead over constant volatility (points)',
        series: [
          { mark: 'band', name: `${level}% band`, tone: 'accent', lower: lead(lower), upper: lead(upper) },
          { mark: 'line', name: 'Realized', tone: 'accent', values: lead(share) },
        ],
      },
    ],
  };
}

export function roughnessSection(sample: Sample, findings: Findings, options: RoughnessOptions): Section {
  return {
    title: 'Roughness',
    blocks: [
      factsOf(findings, options),
      estimateTable(sample, findings, options),
      variogramFigure(findings),
      powerFigure(sample),
      relativeVolatilityFigure(sample, findings, options),
      volatilityTestTable(findings),
    ],
  };
}
