import { leastSquares } from '../../numeric/least-squares.ts';
import { blackPrice, outOfTheMoneyType } from './black.ts';
import type { ExpiryAnalysis } from './chain-analysis.ts';

const LEAST_STRIKES = 7;
/** The least width of the kernel at the money, in standard deviations and in gaps between strikes. */
const [WIDTH_IN_DEVIATIONS, WIDTH_IN_GAPS] = [0.35, 1.2];

/** The implied deviation at any strike, by local quadratic regression on the log strike. The kernel widens in the wings. */
function smoothSmile({ smile, forward, atTheMoney }: ExpiryAnalysis): (strike: number) => number {
  const deviation = Math.sqrt(atTheMoney);
  const positions = Float64Array.from(smile, ({ strike }) => Math.log(strike / forward) / deviation);
  const mids = Float64Array.from(smile, ({ mid }) => mid);
  const precisions = Float64Array.from(smile, ({ bid, mid, ask }) => 1 / (0.01 + (ask - bid || mid) / mid) ** 2);
  const central = positions.filter((position) => Math.abs(position) < 2).length;
  const width = Math.max(WIDTH_IN_DEVIATIONS, (WIDTH_IN_GAPS * 4) / Math.max(2, central));
  return (strike) => {
    const here = Math.log(strike / forward) / deviation;
    const offsets = positions.map((position) => (position - here) / (width * Math.hypot(1, here / 2)));
    const weights = offsets.map((offset, i) => precisions[i] * Math.exp(-0.5 * offset ** 2));
    return leastSquares([offsets.map(() => 1), offsets, offsets.map((offset) => offset ** 2)], mids, weights)
      .coefficients[0];
  };
}

/**
 * The density of the price at expiry that the options imply: the second derivative of the undiscounted price in the
 * strike (Breeden and Litzenberger 1978). It is NaN outside the quoted strikes, and everywhere if they are too few.
 */
export function marketDensity(expiry: ExpiryAnalysis, prices: Float64Array): Float64Array {
  const { smile, forward, atTheMoney } = expiry;
  if (smile.length < LEAST_STRIKES) return prices.map(() => NaN);
  const deviationAt = smoothSmile(expiry);
  return prices.map((price) => {
    if (price < smile[0].strike || price > smile[smile.length - 1].strike) return NaN;
    const step = 0.1 * price * Math.min(1, Math.sqrt(atTheMoney));
    const type = outOfTheMoneyType(forward, price);
    const [low, middle, high] = [price - step, price, price + step].map((strike) =>
      blackPrice(type, forward, strike, deviationAt(strike)),
    );
    return Math.max(0, (low - 2 * middle + high) / step ** 2);
  });
}
