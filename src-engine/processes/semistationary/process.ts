import { InputError } from '../../core/errors.ts';
import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import { normalInverseGaussianDriver } from '../levy/normal-inverse-gaussian.ts';
import { createSubordinator } from '../levy/subordinators.ts';
import type { Semistationary } from './convolution.ts';
import { gammaKernel, powerLawKernel } from './kernel.ts';
import type { SemistationaryParameters } from './parameters.ts';
import { logVolatilityVariance, meanSquareVolatility } from './volatility.ts';

/** Y = level + drift term + sigma X (Bennedsen, Lunde and Pakkanen, equation 1). */
export interface SemistationaryProcess extends Semistationary {
  mean: number;
  /** Of sigma X. A drift that follows stochastic volatility adds to it. */
  variance: number;
}

export function isGaussian({ volatility, jumps }: Semistationary): boolean {
  return !volatility && !jumps;
}

function jumpsOf({
  driver,
  driverShape,
  driverAsymmetry,
  jumpShare,
}: SemistationaryParameters): Semistationary['jumps'] {
  if (driver === 'brownian' || jumpShare === 0) return null;
  return {
    share: jumpShare,
    driver:
      driver === 'normal-inverse-gaussian'
        ? normalInverseGaussianDriver(driverShape, driverAsymmetry)
        : createSubordinator(driver, Math.sqrt(driverShape), 1),
  };
}

const LARGEST_LOG_VOLATILITY_DEVIATION = 5;
const LARGEST_LOG_VARIANCE = 50;

function checkProcess(process: SemistationaryProcess, { scheme, output }: SemistationaryParameters): void {
  const { volatility, jumps } = process;
  if ((scheme === 'cholesky' || scheme === 'circulant') && !isGaussian(process)) {
    throw new InputError(
      'The exact schemes need a Brownian driver and constant volatility.',
      'Choose the automatic or the hybrid scheme.',
    );
  }
  if (volatility && volatility.leverage !== 0 && jumps?.share === 1) {
    throw new InputError(
      'Leverage acts through the Brownian part of the driver, and this driver has none.',
      'Set the jump share below 1, or the leverage to 0.',
    );
  }
  const deviation = volatility ? Math.sqrt(logVolatilityVariance(volatility)) : 0;
  if (deviation > LARGEST_LOG_VOLATILITY_DEVIATION) {
    throw new InputError(
      `Log σ would have a standard deviation of ${formatNumber(deviation, 3)}, and at most ${LARGEST_LOG_VOLATILITY_DEVIATION} can be simulated.`,
      'Raise the volatility reversion β, or lower the volatility of log σ.',
    );
  }
  const extreme = Math.abs(process.mean) + 4 * Math.sqrt(process.variance);
  if (output === 'log-variance' && extreme > LARGEST_LOG_VARIANCE) {
    throw new InputError(
      `Log variance would reach ${formatFixed(extreme)} in size, which no market has.`,
      'Bring the level and the drift nearer to 0, or lower the volatility σ.',
    );
  }
}

/** Throws an InputError that names a broken condition. */
export function processOf(parameters: SemistationaryParameters): SemistationaryProcess {
  const { alpha, lambda, beta, leverage, volatilityOfVolatility: scale } = parameters;
  const kernel =
    parameters.kernel === 'gamma' ? gammaKernel(alpha, lambda) : powerLawKernel(alpha, lambda, parameters.tailExponent);
  const volatility = parameters.volatility === 'constant' ? null : { beta, scale, leverage };
  const meanSquare = parameters.sigma ** 2 * meanSquareVolatility(volatility);
  const process = {
    kernel,
    volatility,
    jumps: jumpsOf(parameters),
    mean: parameters.level + (parameters.drift + parameters.driftPerVariance * meanSquare) / parameters.driftDecay,
    variance: meanSquare * kernel.variance,
  };
  checkProcess(process, parameters);
  return process;
}
