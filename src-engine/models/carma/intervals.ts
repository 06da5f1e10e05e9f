import { quantile, sorted } from '../../numeric/statistics.ts';
import type { ParameterEstimate } from '../model.ts';

export interface Quantity<Value> {
  of(value: Value): number;
  meaning(estimate: number): string;
}

/** Each quantity at the estimate, with the central 95% of its values over the draws, widened to hold the estimate. */
export function estimatesFromDraws<Value>(
  quantities: Record<string, Quantity<Value>>,
  fitted: Value,
  draws: Value[],
): Record<string, ParameterEstimate> {
  // The k-th of n draws leaves k / (n + 1) below it on average, which is more than its rank in the sample says.
  const tail = Math.max(0, (0.025 * (draws.length + 1) - 1) / (draws.length - 1));
  return Object.fromEntries(
    Object.entries(quantities).map(([name, { of, meaning }]) => {
      const estimate = of(fitted);
      const ascending = sorted(Float64Array.from(draws, of));
      const lower = Math.min(estimate, quantile(ascending, tail));
      const upper = Math.max(estimate, quantile(ascending, 1 - tail));
      return [name, { estimate, lower, upper, meaning: meaning(estimate) }];
    }),
  );
}
