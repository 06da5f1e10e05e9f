import { mean } from '../../numeric/statistics.ts';

/** Both are losses, so positive as a rule, in percent of the position's value or in a level's own points. */
export interface TailRisk {
  valueAtRisk: number;
  expectedShortfall: number;
}

/** The loss, in percent of the position, that a log return in percent brings. A change in points is its own loss. */
export function lossOf(logReturn: number, inPoints = false): number {
  return inPoints ? -logReturn : -100 * Math.expm1(logReturn / 100);
}

/**
 * The `count` lowest values in ascending order. A tail is too short to sort the rest for, so those above the mean are
 * dropped for as long as enough remain. The loops count instead of branching, which would be mispredicted half the time.
 */
function lowest(source: Float64Array, count: number): Float64Array {
  let values = source.slice();
  for (;;) {
    const centre = mean(values);
    let below = 0;
    for (let i = 0; i < values.length; i++) below += +(values[i] < centre);
    if (below < count || below === values.length) return values.sort().subarray(0, count);
    for (let i = 0, kept = 0; i < values.length; i++) {
      values[kept] = values[i];
      kept += +(values[i] < centre);
    }
    values = values.subarray(0, below);
  }
}

/**
 * Value at risk and expected shortfall at each confidence level (99 for the worst 1%), from drawn log returns in percent.
 * The quantile stands at rank p (n + 1), which a new draw passes with probability p however few the draws.
 * `side` is -1 for a short position.
 */
export function tailRisks(logReturns: Float64Array, levels: number[], side: 1 | -1 = 1, inPoints = false): TailRisk[] {
  const count = logReturns.length;
  const ranks = levels.map((level) => Math.min(count - 1, Math.max(1, (1 - level / 100) * (count + 1))));
  const losses = lowest(
    side > 0 ? logReturns : logReturns.map((value) => -value),
    Math.floor(Math.max(1, ...ranks)) + 1,
  ).map((value) => side * lossOf(side * value, inPoints));
  return ranks.map((rank) => {
    const whole = Math.floor(rank);
    const valueAtRisk = losses[whole - 1] + (rank - whole) * (losses[whole] - losses[whole - 1]);
    // Rockafellar and Uryasev (2002): ES = VaR + E[(loss - VaR)+] / p.
    let excess = 0;
    for (let i = 0; i < whole; i++) excess += losses[i] - valueAtRisk;
    return { valueAtRisk, expectedShortfall: valueAtRisk + (excess * (count + 1)) / (rank * count) };
  });
}
