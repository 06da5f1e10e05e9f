/** A function to minimise. It must not keep `point`; NaN or Infinity marks a point as not allowed. */
export type Objective = (point: Float64Array) => number;

/** An objective that also writes its gradient. */
export type SmoothObjective = (point: Float64Array, gradient: Float64Array) => number;

/** Adds a central-difference gradient, one-sided beside a region that is not allowed. Coordinates should be of order 1. */
export function withNumericalGradient(objective: Objective): SmoothObjective {
  return (point, gradient) => {
    const value = objective(point);
    if (!Number.isFinite(value)) return value;
    const moved = point.slice();
    for (let i = 0; i < point.length; i++) {
      const step = 1e-5 * Math.max(1, Math.abs(point[i]));
      moved[i] = point[i] + step;
      const above = objective(moved);
      moved[i] = point[i] - step;
      const below = objective(moved);
      moved[i] = point[i];
      if (Number.isFinite(above + below)) gradient[i] = (above - below) / (2 * step);
      else if (Number.isFinite(above)) gradient[i] = (above - value) / step;
      else gradient[i] = Number.isFinite(below) ? (value - below) / step : 0;
    }
    return value;
  };
}

/** Second derivatives, row by row, from forward differences of an exact gradient: one evaluation a coordinate. */
export function hessianFromGradient(objective: SmoothObjective, point: Float64Array): Float64Array {
  const size = point.length;
  const [centre, ahead] = [new Float64Array(size), new Float64Array(size)];
  const hessian = new Float64Array(size * size);
  objective(point, centre);
  for (let i = 0; i < size; i++) {
    const moved = point.slice();
    const step = 1e-6 * Math.max(1, Math.abs(point[i]));
    moved[i] += step;
    objective(moved, ahead);
    for (let j = 0; j < size; j++) {
      const half = (ahead[j] - centre[j]) / (2 * step);
      hessian[i * size + j] += half;
      hessian[j * size + i] += half;
    }
  }
  return hessian;
}

/** Second derivatives by central differences, row by row. The step is `relativeStep` times max(1, |coordinate|). */
export function numericalHessian(objective: Objective, point: Float64Array, relativeStep = 1e-3): Float64Array {
  const size = point.length;
  const steps = point.map((coordinate) => relativeStep * Math.max(1, Math.abs(coordinate)));
  const centre = objective(point);
  const rise = (indices: number[]): number => {
    const moved = (sign: number): Float64Array => point.map((x, i) => (indices.includes(i) ? x + sign * steps[i] : x));
    return objective(moved(1)) + objective(moved(-1)) - 2 * centre;
  };
  const rises = point.map((_, i) => rise([i]));
  const hessian = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    hessian[i * size + i] = rises[i] / steps[i] ** 2;
    for (let j = 0; j < i; j++) {
      const mixed = (rise([i, j]) - rises[i] - rises[j]) / (2 * steps[i] * steps[j]);
      hessian[i * size + j] = hessian[j * size + i] = mixed;
    }
  }
  return hessian;
}
