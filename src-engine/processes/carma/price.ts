import { bipowerVariation, realizedVariance } from '../../market/measuring/realized.ts';
import { type Buffers, freshBuffers } from '../../numeric/buffers.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { PathColumn } from '../simulator.ts';
import type { CarmaPath } from './path.ts';

export interface PriceEquation {
  /** Percent a day. */
  drift: number;
  riskPremium: number;
}

function scaleShocks(
  shocks: Float64Array,
  { spot, integrated, increments }: CarmaPath,
  drift: number,
  riskPremium: number,
): void {
  const jumps = increments.at(1);
  for (let i = 0; i < shocks.length; i++) {
    // Rounding can leave a variance that has decayed to nothing just below 0.
    if (spot[i] < 0) spot[i] = 0;
    if (integrated[i] < 0) integrated[i] = 0;
    const variance = integrated[i];
    shocks[i] = drift + riskPremium * variance + Math.sqrt(variance) * shocks[i];
    if (jumps) shocks[i] += jumps[i];
  }
}

/**
 * Todorov and Tauchen's step 3: given the jumps a return is normal, with the integrated variance as its variance. The
 * driver's second coordinate, if it has one, is the price's jumps.
 */
export function priceColumns(
  path: CarmaPath,
  { drift, riskPremium }: PriceEquation,
  step: number,
  random: RandomStream,
  buffers: Buffers = freshBuffers,
): PathColumn[] {
  const { spot, integrated, increments } = path;
  const jumps = increments.at(1);
  const returns = random.fillNormal(buffers.take(integrated.length));
  scaleShocks(returns, path, drift * step, riskPremium);
  return [
    { key: 'spot_variance', label: 'Spot variance (%² a day)', values: spot },
    { key: 'driver_increment', label: 'Jumps of the driver', values: increments[0] },
    ...(jumps ? [{ key: 'price_jump', label: 'Price jumps (%)', values: jumps }] : []),
    { key: 'return', label: 'Return (%)', values: returns },
    { key: 'integrated_variance', label: 'Integrated variance (%² a step)', values: integrated },
  ];
}

/** Each day's realized variance and bipower variation, measured as they are on market data. */
export function dailyVariation(
  returns: Float64Array,
  stepsPerDay: number,
): { realized: Float64Array; bipower: Float64Array } {
  const realized = new Float64Array(returns.length / stepsPerDay);
  const bipower = new Float64Array(realized.length);
  for (let day = 0; day < realized.length; day++) {
    const own = returns.subarray(day * stepsPerDay, (day + 1) * stepsPerDay);
    realized[day] = realizedVariance(own);
    bipower[day] = bipowerVariation(own);
  }
  return { realized, bipower };
}
