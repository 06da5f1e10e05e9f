import { gammaSurvival, logGamma, normalCdf } from '../../../numeric/special.ts';
import { categoricalSampler } from '../../../random/categorical.ts';
import { drawGamma } from '../../../random/gamma.ts';
import type { RandomStream } from '../../../random/stream.ts';

/**
 * The law G of the days between two draws from Q. A stationary path starts part of the way through a holding time, so
 * its first has the density (1 - G) / mean, and its autocorrelation is the tail of that law. Anzarut and Mena's
 * r(t) = 1 - G(t) holds only from a jump at time 0.
 */
export interface HoldingLaw {
  mean: number;
  first(random: RandomStream): number;
  next(random: RandomStream): number;
  correlation(lag: number): number;
}

/** The SF-Harris process itself, with `rate` jumps a day. */
export function exponentialHolding(rate: number): HoldingLaw {
  const draw = (random: RandomStream): number => random.exponential() / rate;
  return { mean: 1 / rate, first: draw, next: draw, correlation: (lag) => Math.exp(-rate * lag) };
}

// In the next three, the first holding time is a uniform share of a draw from G weighted by length.

function gammaHolding(mean: number, shape: number): HoldingLaw {
  const scale = mean / shape;
  return {
    mean,
    first: (random) => random.uniform() * scale * drawGamma(random, shape + 1),
    next: (random) => scale * drawGamma(random, shape),
    correlation: (lag) => gammaSurvival(lag / scale, shape + 1) - (lag / mean) * gammaSurvival(lag / scale, shape),
  };
}

function weibullHolding(mean: number, shape: number): HoldingLaw {
  const scale = mean / Math.exp(logGamma(1 + 1 / shape));
  return {
    mean,
    first: (random) => random.uniform() * scale * drawGamma(random, 1 + 1 / shape) ** (1 / shape),
    next: (random) => scale * random.exponential() ** (1 / shape),
    correlation: (lag) => gammaSurvival((lag / scale) ** shape, 1 / shape),
  };
}

function logNormalHolding(mean: number, deviation: number): HoldingLaw {
  return {
    mean,
    first: (random) => random.uniform() * mean * Math.exp(deviation * (random.normal() + deviation / 2)),
    next: (random) => mean * Math.exp(deviation * (random.normal() - deviation / 2)),
    correlation(lag) {
      const distance = Math.log(mean / lag) / deviation;
      return normalCdf(distance + deviation / 2) - (lag / mean) * normalCdf(distance - deviation / 2);
    },
  };
}

/** The tail (1 + t / scale)^-index, for an index above 1. Below 2 the memory is long. */
function paretoHolding(mean: number, index: number): HoldingLaw {
  const scale = mean * (index - 1);
  return {
    mean,
    first: (random) => scale * Math.expm1(random.exponential() / (index - 1)),
    next: (random) => scale * Math.expm1(random.exponential() / index),
    correlation: (lag) => (1 + lag / scale) ** (1 - index),
  };
}

/** The semi-Markov extension (section 2.3). Each takes the mean and a shape. */
export const semiMarkovHoldings = {
  gamma: gammaHolding,
  weibull: weibullHolding,
  'log-normal': logNormalHolding,
  pareto: paretoHolding,
};

// The mixture process (section 6) draws a rate afresh at each jump. Slow rates are held for longer, so for the rate in
// force to have the law F, as the autocorrelation asks, the rates drawn at jumps must have F weighted by the rate.

/** The autocorrelation is the sum of weight x exp(-rate x lag), equation 12. The weights add up to 1. */
export function discreteRateHolding(rates: Float64Array, weights: Float64Array): HoldingLaw {
  const weighted = (value: (rate: number) => number): number =>
    rates.reduce((total, rate, i) => total + weights[i] * value(rate), 0);
  const meanRate = weighted((rate) => rate);
  const inForce = categoricalSampler(weights);
  const atJump = categoricalSampler(weights.map((weight, i) => (weight * rates[i]) / meanRate));
  return {
    mean: 1 / meanRate,
    first: (random) => random.exponential() / rates[inForce(random)],
    next: (random) => random.exponential() / rates[atJump(random)],
    correlation: (lag) => weighted((rate) => Math.exp(-rate * lag)),
  };
}

/** The autocorrelation is (1 + lag / timeScale)^(-2 (1 - hurst)), equation 13. */
export function gammaRateHolding(hurst: number, timeScale: number): HoldingLaw {
  const shape = 2 - 2 * hurst;
  return {
    mean: timeScale / shape,
    first: (random) => (timeScale * random.exponential()) / drawGamma(random, shape),
    next: (random) => (timeScale * random.exponential()) / drawGamma(random, shape + 1),
    correlation: (lag) => (1 + lag / timeScale) ** -shape,
  };
}
