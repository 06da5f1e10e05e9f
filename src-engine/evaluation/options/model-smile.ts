/** Option prices from simulated returns. */
import type { OptionType } from '../../market/chain.ts';
import { mean, variance } from '../../numeric/statistics.ts';
import { blackVega, impliedDeviation, intrinsicValue, outOfTheMoneyType } from './black.ts';

/** With fewer paths in the money than this, neither a price nor its error can be trusted. */
const LEAST_PAYING_PATHS = 30;

/** Prices at expiry from log returns in percent, scaled so that their mean is the forward. */
export function pricesAround(forward: number, returns: Float64Array): Float64Array {
  const growths = returns.map((logReturn) => Math.exp(logReturn / 100));
  const scale = forward / mean(growths);
  return growths.map((growth) => scale * growth);
}

export interface SimulatedValue {
  /** The mean payoff, undiscounted, and its Monte Carlo standard error. */
  value: number;
  standardError: number;
  payingPaths: number;
}

/** `prices` are centred on the forward. That acts as a control variate, and the error allows for it by the delta method. */
export function simulatedValue(
  type: OptionType,
  prices: Float64Array,
  forward: number,
  strike: number,
): SimulatedValue {
  const payoffs = prices.map((price) => intrinsicValue(type, price, strike));
  let [payingPaths, paid] = [0, 0];
  for (let path = 0; path < prices.length; path++) {
    if (payoffs[path] === 0) continue;
    payingPaths++;
    paid += prices[path];
  }
  const delta = ((type === 'call' ? 1 : -1) * paid) / (prices.length * forward);
  const hedged = payoffs.map((payoff, path) => payoff - delta * prices[path]);
  return { value: mean(payoffs), standardError: Math.sqrt(variance(hedged) / prices.length), payingPaths };
}

/** The implied deviation σ√T at a strike and its standard error. Both are NaN where too few paths end beyond it. */
export function modelDeviation(
  prices: Float64Array,
  forward: number,
  strike: number,
): { deviation: number; standardError: number } {
  const type = outOfTheMoneyType(forward, strike);
  const { value, standardError, payingPaths } = simulatedValue(type, prices, forward, strike);
  const deviation = payingPaths < LEAST_PAYING_PATHS ? NaN : impliedDeviation(type, forward, strike, value);
  return { deviation, standardError: standardError / blackVega(forward, strike, deviation) };
}
