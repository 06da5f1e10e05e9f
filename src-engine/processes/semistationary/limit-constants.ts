import { logGamma } from '../../numeric/special.ts';

/**
 * The constants in the central limit theorems for power variations (Bennedsen, Lunde and Pakkanen, appendix A), for
 * alpha in (-1/2, 1/2) and any power p > 0. They are sums of covariances of powers of fractional Brownian differences.
 */

/** m_p = E|U|^p for a standard normal U. */
export function absoluteMoment(power: number): number {
  return Math.exp((power / 2) * Math.LN2 + logGamma((power + 1) / 2)) / Math.sqrt(Math.PI);
}

/** Cov(|U|^p, |V|^p) of standard normals by their correlation r: m_p^2 (2F1(-p/2, -p/2; 1/2; r^2) - 1) (Nabeya 1951). */
function powerCovariance(power: number): (correlation: number) => number {
  const squaredMoment = absoluteMoment(power) ** 2;
  return (correlation) => {
    const square = correlation * correlation;
    if (square > 1 - 1e-12) return absoluteMoment(2 * power) - squaredMoment;
    let total = 0;
    for (let k = 0, term = 1; term > 1e-15 * total; k++) {
      term *= ((k - power / 2) ** 2 * square) / ((k + 0.5) * (k + 1));
      total += term;
    }
    return squaredMoment * total;
  };
}

/** An estimate may lie anywhere; the constants are taken at the nearest admissible value. */
export function admissibleAlpha(alpha: number): number {
  return Math.min(0.499, Math.max(-0.499, alpha));
}

/** j^(2 alpha + 1) for j = 0, ..., count - 1: the variogram of fractional Brownian motion. */
function fractionalVariogram(alpha: number, count: number): Float64Array {
  const variogram = new Float64Array(count);
  for (let j = 1; j < count; j++) variogram[j] = Math.exp((2 * alpha + 1) * Math.log(j));
  return variogram;
}

/** The terms fall as j^(4 alpha - 6), so those left out add less than 1e-8 for alpha below 1/4. */
const SECOND_DIFFERENCE_LAGS = 100;

/** Lambda_p of equation 7: the limiting covariances of the variations of second differences at lags 1 and 2. */
export function variationCovariances(alpha: number, power: number): { first: number; cross: number; second: number } {
  const variogram = fractionalVariogram(alpha, SECOND_DIFFERENCE_LAGS + 6);
  const at = (j: number): number => variogram[Math.abs(j)];
  const lagOne = new Float64Array(SECOND_DIFFERENCE_LAGS + 4).map(
    (_, j) => (4 * (at(j - 1) + at(j + 1)) - 6 * at(j) - at(j - 2) - at(j + 2)) / (8 - 2 * at(2)),
  );
  const rho = (j: number): number => lagOne[Math.abs(j)];
  // A second difference at lag 2 is three neighbours at lag 1 with weights 1, 2, 1, and has at(2) times their variance.
  const mixed = (j: number): number => rho(j - 1) + 2 * rho(j) + rho(j + 1);
  const covariance = powerCovariance(power);
  const sums = { first: 0, cross: 0, second: 0 };
  for (let j = 0; j <= SECOND_DIFFERENCE_LAGS; j++) {
    const sides = j === 0 ? 1 : 2;
    sums.first += sides * covariance(rho(j));
    sums.cross += sides * covariance(mixed(j) / Math.sqrt(at(2)));
    sums.second += sides * covariance((mixed(j - 1) + 2 * mixed(j) + mixed(j + 1)) / at(2));
  }
  return sums;
}

const FIRST_DIFFERENCE_LAGS = 200;

/** The sum over |j| < count of w(|j| / count) times the covariance of the increments' powers at lag j. */
function weightedCovarianceSum(alpha: number, power: number, count: number, weightCoefficients: number[]): number {
  const lags = Math.min(count - 1, FIRST_DIFFERENCE_LAGS);
  const variogram = fractionalVariogram(alpha, lags + 2);
  const covariance = powerCovariance(power);
  let total = covariance(1);
  let last = 0;
  for (let j = 1; j <= lags; j++) {
    last = covariance((variogram[j + 1] - 2 * variogram[j] + variogram[j - 1]) / 2);
    total += 2 * last * weightCoefficients.reduceRight((weight, coefficient) => (weight * j) / count + coefficient, 0);
  }
  if (lags === count - 1) return total;
  // Further out the covariance falls as j^(4 alpha - 2), and the sum is an integral.
  const start = lags + 0.5;
  const span = Math.log(count / start);
  const integral = (rise: number): number => start ** rise * (rise === 0 ? span : Math.expm1(rise * span) / rise);
  const tail = (count === Infinity ? weightCoefficients.slice(0, 1) : weightCoefficients).reduce(
    (sum, coefficient, k) => sum + (coefficient * integral(4 * alpha - 1 + k)) / count ** k,
    0,
  );
  return total + 2 * last * lags ** (2 - 4 * alpha) * tail;
}

/**
 * lambda_p of equation 11, in its form for `count` increments, where lag j has the weight 1 - j / count. Unlike its
 * limit, it is finite from alpha = 1/4 on, where an estimate may stray. For p = 2 the limit is 2 + 4 sum rho(j)^2; the
 * paper prints 2 + 2 sum, counting each pair of increments once.
 */
export function incrementVariationVariance(alpha: number, power: number, count: number): number {
  return weightedCovarianceSum(alpha, power, count, [1, -1]);
}

/**
 * lambda_p for the bridge of equation 12. Tying the running sum down at its end removes much of the covariance at long
 * lags. The weight 1 - 5h + 6h^2 - 2h^3 at h = j / count gives the bridge's squared L2 norm its limiting mean of 1/6
 * at every alpha. The limit is the same as above, and the value for independent increments is a floor.
 */
export function bridgeVariationVariance(alpha: number, power: number, count: number): number {
  return Math.max(powerCovariance(power)(1), weightedCovarianceSum(alpha, power, count, [1, -5, 6, -2]));
}
