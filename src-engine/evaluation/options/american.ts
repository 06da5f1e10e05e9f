import type { OptionType } from '../../market/chain.ts';
import { normalCdf } from '../../numeric/special.ts';
import { type BlackMarket, blackPrice, forwardOf, normalDensity } from './black.ts';

/**
 * What the right to exercise early adds to a European option's price, by the quadratic approximation of Barone-Adesi
 * and Whaley (1987). The rate and the dividend yield must not be negative; `deviation` is σ√T.
 */
export function earlyExercisePremium(type: OptionType, market: BlackMarket, strike: number, deviation: number): number {
  const { spot, rate, dividendYield, years } = market;
  if ((type === 'call' ? dividendYield : rate) * years < 1e-7) return 0;
  const sign = type === 'call' ? 1 : -1;
  const [discount, kept] = [Math.exp(-rate * years), Math.exp(-dividendYield * years)];
  const growth = forwardOf(market) / spot;
  const drift = (2 * (rate - dividendYield) * years) / deviation ** 2 - 1;
  const pull = (2 / deviation ** 2) * (rate > 0 ? (rate * years) / -Math.expm1(-rate * years) : 1);
  const power = (-drift + sign * Math.sqrt(drift ** 2 + 4 * pull)) / 2;
  const european = (price: number) => discount * blackPrice(type, price * growth, strike, deviation);

  // Newton's method finds the price at which exercising is as good as holding.
  let critical = strike * Math.exp(sign * deviation);
  let premiumThere = 0;
  for (let iteration = 0; iteration < 50; iteration++) {
    const d1 = Math.log((critical * growth) / strike) / deviation + deviation / 2;
    const unhedged = 1 - kept * normalCdf(sign * d1);
    premiumThere = sign * (critical - strike) - european(critical);
    const gap = premiumThere - (sign * unhedged * critical) / power;
    const slope = sign * unhedged * (1 - 1 / power) + (kept * normalDensity(d1)) / (deviation * power);
    const step = gap / slope;
    // The premium is flat in the critical price at the root, so a rough root is enough.
    if (Math.abs(step) < 2e-3 * critical * deviation) break;
    critical = Math.max(critical - step, critical / 4);
  }
  if (sign * (spot - critical) >= 0) return Math.max(0, sign * (spot - strike) - european(spot));
  return Math.max(0, premiumThere) * (spot / critical) ** power;
}
