import { smoothSequence } from '../../numeric/smooth-sequence.ts';
import { logGamma } from '../../numeric/special.ts';
import { maternCorrelations } from '../../processes/semistationary/matern.ts';

/** The power series loses digits as e^x, and the asymptotic one gains them as e^(2x). Here both are within 1e-11. */
const CROSSOVER = 10;
const POWER_TERMS = 30;
const ASYMPTOTIC_TERMS = 18;
const UNCORRELATED_LAG = 60;
/** Near an order of 1, the two power series cancel. */
const LARGEST_ORDER = 0.9;

function polynomial(coefficients: Float64Array, count: number, x: number): number {
  let value = 0;
  for (let k = count - 1; k >= 0; k--) value = value * x + coefficients[k];
  return value;
}

function productTerms(count: number, first: number, ratioAt: (k: number) => number): Float64Array {
  const terms = new Float64Array(count).fill(first);
  for (let k = 1; k < count; k++) terms[k] = terms[k - 1] * ratioAt(k);
  return terms;
}

/**
 * As `maternCorrelations`, to an absolute error of 1e-10 and many times as fast, since a fit asks for hundreds of them.
 * K_v comes from the power series of I_-v and I_v (DLMF 10.25.2, 10.27.4), and for large arguments from DLMF 10.40.2.
 */
export function maternCorrelationsBySeries(alpha: number, decayPerStep: number, count: number): Float64Array {
  const order = alpha + 0.5;
  if (!(order > 0 && order <= LARGEST_ORDER)) return maternCorrelations(alpha, decayPerStep, count);
  const regular = productTerms(POWER_TERMS, 1, (k) => 1 / (k * (k - order)));
  const singular = productTerms(
    POWER_TERMS,
    Math.exp(logGamma(1 - order) - logGamma(1 + order)),
    (k) => 1 / (k * (k + order)),
  );
  const scale = Math.sqrt(Math.PI) * Math.exp(-logGamma(order));
  const asymptotic = productTerms(ASYMPTOTIC_TERMS, scale, (k) => (4 * order * order - (2 * k - 1) ** 2) / (8 * k));
  const correlationAt = (lag: number): number => {
    const x = decayPerStep * lag;
    if (x > CROSSOVER)
      return Math.exp((order - 0.5) * Math.log(x / 2) - x) * polynomial(asymptotic, ASYMPTOTIC_TERMS, 1 / x);
    const [square, terms] = [(x * x) / 4, 10 + Math.floor(2 * x)];
    return (
      polynomial(regular, terms, square) - Math.exp(order * Math.log(square)) * polynomial(singular, terms, square)
    );
  };
  const correlations = new Float64Array(count);
  correlations.set(smoothSequence(correlationAt, Math.min(count, Math.ceil(UNCORRELATED_LAG / decayPerStep))));
  return correlations;
}
