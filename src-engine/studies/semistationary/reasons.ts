import type { Design } from './experiments.ts';

/** Why cells differ from print. A reason is shown only beside a cell that does. */

export const MISPRINTED_COLUMNS =
  'The four left columns of this panel are misprinted: their power falls from N = 500 to N = 1000, and they are unlike the same columns of Table 4.';

export function stepSchemeBias({ alpha, beta }: Design): string | undefined {
  if (beta === undefined || alpha > -0.125) return undefined;
  return 'Under stochastic volatility the paper draws paths by the step scheme, which is too smooth for α below 0 and so lifts the estimate, by 0.025 at α = -0.25 even with 100-fold subsampling. The hybrid scheme used here moves it by less than 0.001.';
}

export function varianceConstant({ alpha, count }: Design): string | undefined {
  if (count <= 100) {
    return 'With few observations the estimate of α is poor, and the paper does not say how it takes λ₂ from it. Volscope takes λ₂ from the correlation of the increments, which is steadier.';
  }
  if (alpha === 0) return undefined;
  return 'The printed constant λ₂ lacks half of its sum over the correlations, which makes the test reject more. So do paths from the step scheme, whose increments are too little correlated. Both count most for positive α, where λ₂ is large.';
}
