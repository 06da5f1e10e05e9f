import { applyMatrix, inner, matrixOf, type SmallMatrix, solveLinear, vectorOf } from '../../numeric/small-matrix.ts';
import { autoregressivePolynomial, type Carma } from './carma.ts';
import { CarmaFlow } from './flow.ts';

/** Below this, arithmetic is slow and the values mean nothing. */
const NEGLIGIBLE = 1e-290;

/**
 * Var X of a causal model for Var L(1) = 1. The entries of X are successive derivatives of one process, so entry (i, j)
 * is 0 or plus or minus a diagonal entry, and the Lyapunov equation has only p unknowns.
 */
export function stateCovariance(model: Carma): SmallMatrix {
  const order = model.a.length;
  const polynomial = autoregressivePolynomial(model);
  const sign = (power: number) => (power % 2 === 0 ? 1 : -1);
  const equations = matrixOf(order, (row, k) => sign(row - k) * (polynomial[2 * k - row] ?? 0));
  const diagonal = solveLinear(
    equations,
    vectorOf(order, (row) => (row === order - 1 ? 0.5 : 0)),
  );
  return matrixOf(order, (i, j) => ((i + j) % 2 === 0 ? sign((i - j) / 2) * diagonal[(i + j) / 2] : 0));
}

/** Fills `target` with readout' T^k start for k = 0, 1, ..., where T is the leading block of `transition`. */
function fillDecay(target: Float64Array, readout: number[], transition: SmallMatrix, start: number[]): void {
  let state = start.slice();
  let next = start.slice();
  for (let k = 0; k < target.length; k++) {
    target[k] = inner(readout, state);
    let size = 0;
    for (let i = 0; i < state.length; i++) size += Math.abs((next[i] = inner(state, transition[i])));
    if (size < NEGLIGIBLE) return;
    const spent = state;
    state = next;
    next = spent;
  }
}

/** Of V at 0, step, ..., maximumLag * step days, for Var L(1) = 1 (Brockwell and Lindner 3.4). */
export function spotAutocovariance(model: Carma, step: number, maximumLag: number): Float64Array {
  const { transition } = new CarmaFlow(model, step).moments();
  const start = stateCovariance(model).map((row) => inner(model.b, row));
  const result = new Float64Array(maximumLag + 1);
  fillDecay(result, model.b, transition, start);
  return result;
}

/**
 * Of the integrals of V over successive spans of `step` days, at lags 0..maximumLag, for Var L(1) = 1. These are the
 * values of Brockwell and Lindner's Proposition 3.3, whose sums over roots cancel when roots are near 0 or each other.
 */
export function integratedAutocovariance(model: Carma, step: number, maximumLag: number): Float64Array {
  const order = model.a.length;
  const { transition, noiseCovariance } = new CarmaFlow(model, step).moments();
  const readout = transition[order].slice(0, order);
  const withStart = applyMatrix(stateCovariance(model), readout);
  const withEnd = vectorOf(order, (i) => inner(withStart, transition[i]) + noiseCovariance[i][order]);
  const result = new Float64Array(maximumLag + 1);
  result[0] = inner(readout, withStart) + noiseCovariance[order][order];
  fillDecay(result.subarray(1), readout, transition, withEnd);
  return result;
}
