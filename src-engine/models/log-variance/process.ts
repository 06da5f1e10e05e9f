import type { Step } from '../../market/history.ts';
import type { CoefficientPrior } from '../../numeric/gamma-regression.ts';
import type { ParameterSet } from '../../processes/simulator.ts';
import type { Quantity } from '../parameter-uncertainty.ts';

/** Log variance is a level, plus a stationary process, plus independent measurement noise. */
export interface ProcessParameters {
  /** The free coordinates of the process' correlations. */
  shape: Float64Array;
  variance: number;
  noiseVariance: number;
  level: number;
}

/** A family of stationary continuous-time processes. `duration` is a step's length in days. */
export interface ProcessFamily {
  /** A weak prior for each coordinate of the shape. It is also where the search starts. */
  priors(step: Step): CoefficientPrior[];
  /** At lags 0, ..., count - 1. */
  correlations(shape: Float64Array, duration: number, count: number): Float64Array;
  /** Rates a step whose exponentials span the correlations from lag 1 on, exactly or nearly. */
  rates(shape: Float64Array, duration: number): number[];
  /** What a fit reports of the process. */
  quantities(duration: number): Quantity<ProcessParameters>[];
  headline(parameters: ProcessParameters): string;
  parameterSet?(parameters: ProcessParameters): ParameterSet;
}

/** A point of the search is the shape, then the logs of the two variances. */
export function parametersAt(point: Float64Array, level: number): ProcessParameters {
  const [variance, noiseVariance] = point.slice(-2).map(Math.exp);
  return { shape: point.slice(0, -2), variance, noiseVariance, level };
}
