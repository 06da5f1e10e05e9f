/** Black's (1976) formula for a European option on a forward, its inverse and its Greeks. */
import type { OptionType } from '../../market/chain.ts';
import { normalCdf } from '../../numeric/special.ts';

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / ROOT_TWO_PI;
}

export function intrinsicValue(type: OptionType, forward: number, strike: number): number {
  return Math.max(0, type === 'call' ? forward - strike : strike - forward);
}

export function outOfTheMoneyType(forward: number, strike: number): OptionType {
  return strike < forward ? 'put' : 'call';
}

/** The time value over √(FK), for `distance` = |ln(F/K)|. Calls and puts share it. */
function scaledTimeValue(distance: number, deviation: number): number {
  const centre = -distance / deviation;
  const growth = Math.exp(distance / 2);
  return normalCdf(centre + deviation / 2) / growth - growth * normalCdf(centre - deviation / 2);
}

/** The undiscounted price. `deviation` is that of the log price at expiry, σ√T, as a decimal. */
export function blackPrice(type: OptionType, forward: number, strike: number, deviation: number): number {
  const timeValue = deviation > 0 ? scaledTimeValue(Math.abs(Math.log(forward / strike)), deviation) : 0;
  return intrinsicValue(type, forward, strike) + Math.sqrt(forward * strike) * Math.max(0, timeValue);
}

/** The slope of the undiscounted price in the deviation. */
export function blackVega(forward: number, strike: number, deviation: number): number {
  return forward * normalDensity(Math.log(forward / strike) / deviation + deviation / 2);
}

/**
 * The deviation σ√T that gives an undiscounted price; NaN unless the price lies strictly within its arbitrage bounds.
 * The log of the time value is concave in the deviation, so Newton's method climbs to the root from any lower bound.
 */
export function impliedDeviation(type: OptionType, forward: number, strike: number, price: number): number {
  const distance = Math.abs(Math.log(forward / strike));
  const target = (price - intrinsicValue(type, forward, strike)) / Math.sqrt(forward * strike);
  if (!(target > 0 && target < Math.exp(-distance / 2))) return NaN;
  let deviation = Math.max(distance / Math.sqrt(-2 * Math.log(target)), target * ROOT_TWO_PI);
  for (let iteration = 0; iteration < 100; iteration++) {
    const value = scaledTimeValue(distance, deviation);
    const slope = normalDensity(Math.hypot(distance / deviation, deviation / 2));
    // At the first bound the value can underflow.
    const step = value > 0 ? (Math.log(target / value) * value) / slope : deviation / 100;
    deviation += step;
    if (step < 1e-9 * deviation) break;
  }
  return deviation;
}

/** Rates are continuously compounded decimals, and time is in years. */
export interface BlackMarket {
  spot: number;
  rate: number;
  dividendYield: number;
  years: number;
}

export function forwardOf({ spot, rate, dividendYield, years }: BlackMarket): number {
  return spot * Math.exp((rate - dividendYield) * years);
}

/** Slopes of the discounted price: in the spot, twice in the spot, in the deviation, and in the rate. */
export function blackSlopes(
  type: OptionType,
  market: BlackMarket,
  strike: number,
  deviation: number,
): { delta: number; gamma: number; vega: number; rho: number } {
  const { spot, rate, dividendYield, years } = market;
  const sign = type === 'call' ? 1 : -1;
  const d1 = Math.log(forwardOf(market) / strike) / deviation + deviation / 2;
  const kept = Math.exp(-dividendYield * years);
  return {
    delta: sign * kept * normalCdf(sign * d1),
    gamma: (kept * normalDensity(d1)) / (spot * deviation),
    vega: spot * kept * normalDensity(d1),
    rho: sign * years * strike * Math.exp(-rate * years) * normalCdf(sign * (d1 - deviation)),
  };
}
