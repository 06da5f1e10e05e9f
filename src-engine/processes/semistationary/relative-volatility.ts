import { normalQuantile } from '../../numeric/special.ts';
import { bridgePValue, NORMS, type Norm } from './brownian-bridge.ts';
import { absolutePower } from './change-of-frequency.ts';
import {
  absoluteMoment,
  admissibleAlpha,
  bridgeVariationVariance,
  incrementVariationVariance,
} from './limit-constants.ts';

/** Every array has one entry a value. Increments that touch a NaN add nothing, to the variation or to the clock. */
export interface RelativeVolatility {
  /** The share of the whole sample's power variation so far, which estimates that of the integral of sigma^p. */
  share: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  /** The share of the increments so far: what `share` follows under constant volatility. */
  elapsed: Float64Array;
}

export interface ConstantVolatilityTest {
  norm: Norm;
  statistic: number;
  pValue: number;
}

/** The running sum of |increment|^power. At power 0 it counts them. */
function runningVariation(values: Float64Array, power: number): Float64Array {
  const running = new Float64Array(values.length);
  for (let i = 1; i < values.length; i++) {
    const increment = values[i] - values[i - 1];
    const term = Number.isNaN(increment) ? 0 : power === 0 ? 1 : absolutePower(increment, power);
    running[i] = running[i - 1] + term;
  }
  return running;
}

/** With its pointwise band at `confidence`, in (0, 1) (Bennedsen, Lunde and Pakkanen, equations 10 and 11). */
export function relativeVolatility(
  values: Float64Array,
  alpha: number,
  power: number,
  confidence: number,
): RelativeVolatility {
  const last = values.length - 1;
  const [counts, variation, doubled] = [0, power, 2 * power].map((exponent) => runningVariation(values, exponent));
  const lambda = incrementVariationVariance(admissibleAlpha(alpha), power, counts[last]);
  const scale =
    (normalQuantile(0.5 + confidence / 2) * Math.sqrt(lambda / absoluteMoment(2 * power))) / variation[last];
  const share = variation.map((value) => value / variation[last]);
  const reach = share.map(
    (value, i) => scale * Math.sqrt((1 - value) ** 2 * doubled[i] + value ** 2 * (doubled[last] - doubled[i])),
  );
  return {
    share,
    lower: share.map((value, i) => Math.max(0, value - reach[i])),
    upper: share.map((value, i) => Math.min(1, value + reach[i])),
    elapsed: counts.map((count) => count / counts[last]),
  };
}

/**
 * The alpha at which neighbouring increments have the sample's correlation, which is 2^(2 alpha) - 1. Its error is about
 * half that of the estimate from second differences, and lambda_p is steep in alpha, so the test keeps more of its power.
 */
function alphaOfIncrements(values: Float64Array): number {
  let products = 0;
  let squares = 0;
  for (let i = 2; i < values.length; i++) {
    const earlier = values[i - 1] - values[i - 2];
    const later = values[i] - values[i - 1];
    if (Number.isNaN(earlier + later)) continue;
    products += earlier * later;
    squares += (earlier * earlier + later * later) / 2;
  }
  return admissibleAlpha(Math.log2(Math.max(0, 1 + products / squares)) / 2);
}

/** Under constant volatility the scaled gap between share and clock tends to a Brownian bridge (equation 12). */
export function testConstantVolatility(values: Float64Array, power: number): ConstantVolatilityTest[] {
  const last = values.length - 1;
  const counts = runningVariation(values, 0);
  const variation = runningVariation(values, power);
  const count = counts[last];
  const lambda = bridgeVariationVariance(alphaOfIncrements(values), power, count);
  const scale = absoluteMoment(power) * Math.sqrt(count / lambda);
  const statistics = { L1: 0, L2: 0, sup: 0 };
  for (let i = 1; i <= last; i++) {
    if (counts[i] === counts[i - 1]) continue;
    const gap = scale * Math.abs(variation[i] / variation[last] - counts[i] / count);
    statistics.L1 += gap / count;
    statistics.L2 += (gap * gap) / count;
    statistics.sup = Math.max(statistics.sup, gap);
  }
  return NORMS.map((norm) => ({ norm, statistic: statistics[norm], pValue: bridgePValue(norm, statistics[norm]) }));
}
