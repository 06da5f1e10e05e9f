import { InputError } from '../../core/errors.ts';
import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import { normalQuantile } from '../../numeric/special.ts';
import { autocorrelation, finite, mean } from '../../numeric/statistics.ts';
import {
  completeShare,
  estimateRoughness,
  testRoughness,
  type RoughnessEstimate,
} from '../../processes/semistationary/change-of-frequency.ts';
import {
  defaultLagCount,
  estimateNoiseRobust,
  type NoiseRobustEstimate,
} from '../../processes/semistationary/noise-robust.ts';
import {
  testConstantVolatility,
  type ConstantVolatilityTest,
} from '../../processes/semistationary/relative-volatility.ts';
import { assessSampling, SPARSE_DECAY } from '../../processes/semistationary/sparse-sampling.ts';
import type { RoughnessOptions } from './options.ts';
import { LEAST_OBSERVATIONS, type Sample } from './sample.ts';

export interface TestedEstimate extends RoughnessEstimate {
  hurst: number;
  lower: number;
  upper: number;
  test: { alpha0: number; statistic: number; pValue: number };
}

export interface Findings {
  /** Those that are not missing. */
  observations: number;
  plain: TestedEstimate;
  robust: TestedEstimate & NoiseRobustEstimate;
  constantVolatility: ConstantVolatilityTest[];
  sampling: { decayPerStep: number; bias: number };
}

/** From here on the paper finds the estimator satisfactory. */
const ENOUGH_OBSERVATIONS = 200;

function checkSample({ name, values }: Sample, lags: number): void {
  const usable = values.length > 4 ? Math.round(completeShare(values) * (values.length - 4)) + 4 : values.length;
  if (usable < LEAST_OBSERVATIONS) {
    throw new InputError(
      `Roughness needs at least ${LEAST_OBSERVATIONS} observations in unbroken runs, and ${name} has ${usable}.`,
      `Import a longer series; ${ENOUGH_OBSERVATIONS} observations give a useful estimate.`,
    );
  }
  if (3 * lags > usable) {
    throw new InputError(
      `${formatCount(usable, 'observation')} are too few for ${lags} lags.`,
      `Choose at most ${Math.floor(usable / 3)}.`,
    );
  }
  const bends = finite(values.subarray(4).map((value, i) => Math.abs(value - 2 * values[i + 2] + values[i])));
  if (!(mean(bends) > 1e-13 * mean(finite(values).map(Math.abs)))) {
    throw new InputError(
      `The series ${name} is constant or a straight line, so it has no roughness.`,
      'Check that the right column was chosen.',
    );
  }
}

export function findingsOf(sample: Sample, options: RoughnessOptions): Findings {
  const { values } = sample;
  const { alpha0, power, level } = options;
  const observations = finite(values).length;
  const lags = options.lags ?? defaultLagCount(observations);
  checkSample(sample, lags);
  const tested = <Estimate extends RoughnessEstimate>(estimate: Estimate): Estimate & TestedEstimate => {
    const reach = normalQuantile(0.5 + level / 200) * estimate.standardError;
    return {
      ...estimate,
      hurst: estimate.alpha + 0.5,
      lower: estimate.alpha - reach,
      upper: estimate.alpha + reach,
      test: { alpha0, ...testRoughness(estimate, alpha0) },
    };
  };
  const plain = tested(estimateRoughness(values, power));
  return {
    observations,
    plain,
    robust: tested(estimateNoiseRobust(values, lags)),
    constantVolatility: testConstantVolatility(values, power),
    sampling: assessSampling(values, plain.alpha),
  };
}

/** A weekly or daily cycle shows as increments that are correlated at its length, which no rough process has. */
function seasonalPeriod(values: Float64Array, observations: number): number | undefined {
  const periods = [5, 7, 24, 48].filter((period) => 5 * period <= observations);
  // Their signs, as two spikes a week apart are no pattern.
  const increments = values.subarray(1).map((value, i) => Math.sign(value - values[i]));
  const correlations = autocorrelation(increments.subarray(-20_000), Math.max(0, ...periods) + 1);
  const peak = (lag: number): number => correlations[lag] - Math.max(0, correlations[lag - 1], correlations[lag + 1]);
  return periods.find((period) => peak(period) > Math.max(0.08, 4.5 / Math.sqrt(observations)));
}

function samplingWarning({ values }: Sample, { sampling, observations }: Findings): string | false {
  if (autocorrelation(values, 1)[1] < Math.max(0.1, 2 / Math.sqrt(observations))) {
    return 'Sampling is too sparse: neighbouring observations are nearly uncorrelated, as returns or pure noise are, and the estimate then tends to -1/2 whatever α is.';
  }
  return (
    sampling.decayPerStep >= SPARSE_DECAY &&
    `Sampling may be too sparse: the series reverts to its mean at a rate of about ${formatNumber(sampling.decayPerStep, 2)} a step, which would lower the estimate by about ${formatFixed(-sampling.bias, 2)}. Measurement noise has the same effect.`
  );
}

export function warningsOf(sample: Sample, findings: Findings, options: RoughnessOptions): string[] {
  const { observations, plain, robust } = findings;
  const missing = sample.values.length - observations;
  const period = options.period ? undefined : seasonalPeriod(sample.values, observations);
  return [
    ...sample.warnings,
    plain.alpha >= 0.25 &&
      'The estimate of α is 1/4 or more, where the limit theorems fail: do not rely on the standard error, the band or the p-values.',
    options.alpha0 >= 0.25 &&
      'The limit theorem behind the test does not hold at an α₀ of 1/4 or more: do not rely on its p-value.',
    plain.alpha <= -0.5 &&
      'The estimate of α is -1/2 or less, which no semistationary process has: noise dominates at this step.',
    samplingWarning(sample, findings),
    Number.isNaN(robust.alpha) &&
      'These data cannot tell roughness from measurement noise, so there is no noise-robust estimate.',
    period !== undefined &&
      `The series has a pattern that repeats every ${period} observations, which distorts both estimates. Set the seasonal period to ${period} to take it out.`,
    observations < ENOUGH_OBSERVATIONS &&
      `With ${formatCount(observations, 'observation')} the estimate is imprecise and biased downward; it needs about ${ENOUGH_OBSERVATIONS}.`,
    missing > 0.05 * observations &&
      `${formatCount(missing, 'value')} of ${formatFixed(sample.values.length)} are missing${sample.of === 'value' ? '' : ' or zero'}; differences that touch them are left out.`,
  ].filter((warning) => warning !== false);
}
