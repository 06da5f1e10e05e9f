import type { Minimum } from './bfgs.ts';
import type { Objective } from './derivatives.ts';

export interface SimplexOptions {
  /** The first simplex's edge. */
  step?: number;
  /** Stops once the corners' values differ by less than this times 1 + |value|. */
  tolerance?: number;
  maximumEvaluations?: number;
}

/** Derivative-free descent for rough objectives, with Gao and Han's (2012) coefficients for higher dimensions. */
export function minimizeNelderMead(objective: Objective, start: Float64Array, options: SimplexOptions = {}): Minimum {
  const size = start.length;
  const { step = 0.5, tolerance = 1e-10, maximumEvaluations = 400 * size } = options;
  const inverseSize = 1 / Math.max(2, size);
  let evaluations = 0;
  const corner = (point: Float64Array): { point: Float64Array; value: number } => {
    evaluations++;
    const value = objective(point);
    return { point, value: Number.isNaN(value) ? Infinity : value };
  };
  const corners = Array.from({ length: size + 1 }, (_, k) => corner(start.map((x, i) => (i === k - 1 ? x + step : x))));
  for (;;) {
    corners.sort((a, b) => a.value - b.value || 0);
    const [best] = corners;
    const worst = corners[size];
    const level = worst.value - best.value <= tolerance * (1 + Math.abs(best.value));
    // Corners on either side of the minimum can be level by chance.
    const converged = level && worst.point.every((x, i) => Math.abs(x - best.point[i]) < step / 4);
    if (converged || evaluations >= maximumEvaluations) return { ...best, converged };

    const centre = start.map((_, i) => corners.reduce((sum, c) => (c === worst ? sum : sum + c.point[i]), 0) / size);
    const along = (distance: number): typeof best => corner(centre.map((x, i) => x + distance * (x - worst.point[i])));
    const reflected = along(1);
    if (reflected.value < best.value) {
      const expanded = along(1 + 2 * inverseSize);
      corners[size] = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < corners[size - 1].value) {
      corners[size] = reflected;
    } else {
      const contracted = along((reflected.value < worst.value ? 1 : -1) * (0.75 - inverseSize / 2));
      if (contracted.value < Math.min(reflected.value, worst.value)) corners[size] = contracted;
      else {
        for (let k = 1; k <= size; k++) {
          corners[k] = corner(corners[k].point.map((x, i) => x + inverseSize * (best.point[i] - x)));
        }
      }
    }
  }
}
