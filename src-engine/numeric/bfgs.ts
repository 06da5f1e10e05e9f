import { type Objective, type SmoothObjective, withNumericalGradient } from './derivatives.ts';
import { dot, multiplyVector } from './least-squares.ts';

export interface Minimum {
  point: Float64Array;
  value: number;
  converged: boolean;
}

export interface BfgsOptions {
  /** Stops once a full step promises less than this times 1 + |value|. */
  tolerance?: number;
  maximumIterations?: number;
  /** The longest move of one coordinate in one iteration. */
  maximumStep?: number;
  /** From an earlier result on a similar problem, as a warm start. */
  inverseHessian?: Float64Array;
}

export interface BfgsMinimum extends Minimum {
  /** The search's last approximation, row by row: good for a warm start, too rough for standard errors. */
  inverseHessian: Float64Array;
}

interface Probe {
  point: Float64Array;
  value: number;
  gradient: Float64Array;
}

function probe(objective: SmoothObjective, point: Float64Array): Probe {
  const gradient = new Float64Array(point.length);
  return { point, value: objective(point, gradient), gradient };
}

function identity(size: number, scale: number): Float64Array {
  return Float64Array.from({ length: size * size }, (_, i) => (i % (size + 1) === 0 ? scale : 0));
}

/** A step that meets the weak Wolfe conditions, or failing that any that lowers the value enough. */
function searchLine(objective: SmoothObjective, from: Probe, direction: Float64Array, longest: number): Probe | null {
  const slope = dot(from.gradient, direction);
  let best: Probe | null = null;
  let length = Math.min(1, longest);
  let shrunk = false;
  for (let trial = 0; trial < 30; trial++) {
    const moved = from.point.map((coordinate, i) => coordinate + length * direction[i]);
    const next = probe(objective, moved);
    const rise = next.value - from.value;
    if (rise <= 1e-4 * length * slope && (!best || next.value < best.value)) {
      best = next;
      if (shrunk || length >= longest || dot(next.gradient, direction) >= 0.9 * slope) break;
      length = Math.min(longest, 4 * length);
    } else if (best) {
      break;
    } else {
      const vertex = (-slope * length) / (2 * (rise - slope * length));
      length *= Number.isFinite(vertex) ? Math.min(0.5, Math.max(0.1, vertex)) : 0.2;
      shrunk = true;
    }
  }
  return best;
}

/** Nocedal and Wright (2006), equation 6.17. */
function updateInverse(inverse: Float64Array, move: Float64Array, change: Float64Array): void {
  const size = move.length;
  const curvature = dot(move, change);
  const mapped = multiplyVector(inverse, change);
  const weight = 1 + dot(change, mapped) / curvature;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      inverse[i * size + j] += (weight * move[i] * move[j] - mapped[i] * move[j] - move[i] * mapped[j]) / curvature;
    }
  }
}

/** Quasi-Newton descent with the objective's own gradient. Transform constraints away, to coordinates of order 1. */
export function minimizeWithGradient(
  objective: SmoothObjective,
  start: Float64Array,
  options: BfgsOptions = {},
): BfgsMinimum {
  const { tolerance = 1e-11, maximumIterations = 200, maximumStep = 2 } = options;
  let inverseHessian = options.inverseHessian?.slice() ?? identity(start.length, 1);
  let scaled = options.inverseHessian !== undefined;
  let current = probe(objective, start.slice());
  let converged = false;
  for (let iteration = 0; iteration < maximumIterations && Number.isFinite(current.value); iteration++) {
    const { point, value, gradient } = current;
    const direction = multiplyVector(inverseHessian, gradient).map((component) => -component);
    const promised = -dot(gradient, direction) / (1 + Math.abs(value));
    converged = promised >= 0 && promised <= tolerance;
    if (converged) break;
    const longest = maximumStep / Math.max(...direction.map(Math.abs));
    const next = promised > 0 ? searchLine(objective, current, direction, longest) : null;
    if (!next) {
      // Rounding hides any further gain, or the approximation has gone stale and is started afresh once.
      converged = promised >= 0 && promised <= Math.sqrt(tolerance) / 100;
      if (converged || !scaled) break;
      inverseHessian = identity(start.length, 1);
      scaled = false;
      continue;
    }
    const move = next.point.map((coordinate, i) => coordinate - point[i]);
    const change = next.gradient.map((component, i) => component - gradient[i]);
    current = next;
    if (!(dot(move, change) > 0)) continue;
    if (!scaled) inverseHessian = identity(start.length, dot(move, change) / dot(change, change));
    scaled = true;
    updateInverse(inverseHessian, move, change);
  }
  return { point: current.point, value: current.value, converged, inverseHessian };
}

/** The same with a numerical gradient. */
export function minimizeBfgs(objective: Objective, start: Float64Array, options: BfgsOptions = {}): BfgsMinimum {
  return minimizeWithGradient(withNumericalGradient(objective), start, options);
}
