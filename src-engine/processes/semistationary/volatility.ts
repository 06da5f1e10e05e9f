import type { RandomStream } from '../../random/stream.ts';

/**
 * log sigma(t) = scale int e^(-beta (t - s)) dB(s) (Bennedsen, Lunde and Pakkanen, 4.1, where the scale is 1).
 * It is log sigma that is Ornstein-Uhlenbeck, not log sigma^2 as the captions of their Tables 7 and 8 say.
 */
export interface LogVolatility {
  /** A day. */
  beta: number;
  scale: number;
  /** The correlation of B with the driver's Brownian part. */
  leverage: number;
}

export function logVolatilityVariance({ beta, scale }: LogVolatility): number {
  return (scale * scale) / (2 * beta);
}

/** E sigma^2. Null stands for sigma = 1. */
export function meanSquareVolatility(volatility: LogVolatility | null): number {
  return volatility ? Math.exp(2 * logVolatilityVariance(volatility)) : 1;
}

/** Sigma at the ends of the steps whose Brownian increments are the standard normals `shocks`, from a stationary start. */
export function fillVolatility(
  volatility: LogVolatility,
  step: number,
  shocks: Float64Array,
  random: RandomStream,
  target: Float64Array,
): void {
  const decay = volatility.beta * step;
  const deviation = Math.sqrt(logVolatilityVariance(volatility));
  const persistence = Math.exp(-decay);
  const innovation = deviation * Math.sqrt(-Math.expm1(-2 * decay));
  // The exact covariance of the step's innovation with its shock.
  const shared = (volatility.leverage * volatility.scale * -Math.expm1(-decay) * Math.sqrt(step)) / decay;
  const own = Math.sqrt(Math.max(0, innovation * innovation - shared * shared));
  random.fillNormal(target);
  let logSigma = deviation * target[0];
  target[0] = Math.exp(logSigma);
  for (let i = 1; i < target.length; i++) {
    logSigma = persistence * logSigma + shared * shocks[i - 1] + own * target[i];
    target[i] = Math.exp(logSigma);
  }
}
