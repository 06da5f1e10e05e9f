import type { Rows } from './rows.ts';

/** Vendors work out adjusted closes in single precision, and no payout is this small. */
const LEAST_STEP = 5e-5;

/** The last decimal place that the prices use, up to the sixth. */
function lastPlace(prices: Float64Array): number {
  const fits = (place: number): boolean =>
    prices.every((price) => !(Math.abs(price / place - Math.round(price / place)) > 1e-3));
  return [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5].find(fits) ?? 1e-6;
}

/**
 * Replaces the adjusted close of ascending rows by the step that its ratio to the close takes on each. Unlike the
 * adjusted close itself, which every later payout changes, the steps of two downloads can be joined.
 */
export function takeAdjustments({ time, values }: Rows): void {
  const { close, adjustedClose } = values;
  delete values.adjustedClose;
  if (!close || !adjustedClose) return;
  const place = lastPlace(adjustedClose);
  const steps = new Float64Array(time.length).fill(1);
  let [held, heldError] = [NaN, 0];
  for (let row = 0; row < time.length; row++) {
    const ratio = adjustedClose[row] / close[row];
    if (!(ratio > 0) || time[row] === time[row + 1]) continue;
    const error = place / 2 / adjustedClose[row];
    const isStep = Math.abs(held / ratio - 1) > LEAST_STEP + 1.5 * (error + heldError);
    if (isStep) steps[row] = held / ratio;
    if (isStep || Number.isNaN(held) || error < heldError) [held, heldError] = [ratio, error];
  }
  if (steps.some((step) => step !== 1)) values.adjustment = steps;
}
