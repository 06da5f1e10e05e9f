import type { ResidualProblem } from '../../../numeric/levenberg-marquardt.ts';
import { polynomialProduct } from '../../../numeric/polynomial.ts';
import { vectorOf } from '../../../numeric/small-matrix.ts';
import { type Carma, carmaFromPolynomials, carmaFromRoots } from '../../../processes/carma/carma.ts';
import { firstNegativeTime } from '../../../processes/carma/conditions.ts';

/** Coordinates for a family of causal, invertible CARMA(p, p - 1) models with a non-negative kernel. */
export interface Shape extends Pick<ResidualProblem, 'lower' | 'upper' | 'admits'> {
  starts: Float64Array[];
  model(point: Float64Array): Carma;
}

/** What picks a shape. Rates are bounded by what `count` observations `step` days apart can show. */
export interface ShapeDesign {
  order: number;
  oscillating: boolean;
  step: number;
  count: number;
}

/** A root beyond this many times the sampling rate is white noise to the data. */
export const FASTEST_RATE = 50;
const GREATEST_LOG_GAP = 12;

/**
 * The logs of the p rates, then how far each of the p - 1 zeros lies beyond the matching rate, in logs. For p = 2 this
 * is condition (3.10); for more it makes b / a a product of completely monotone factors, which is enough.
 */
function realShape({ order, step, count }: ShapeDesign): Shape {
  const size = 2 * order - 1;
  const start = (slowest: number, fastest: number, gap: number) =>
    Float64Array.from(
      vectorOf(size, (k) =>
        k < order ? Math.log((slowest * (fastest / slowest) ** (k / Math.max(1, order - 1))) / step) : gap,
      ),
    );
  return {
    lower: vectorOf(size, (k) => (k < order ? -Math.log(count * step) : 0)),
    upper: vectorOf(size, (k) => (k < order ? Math.log(FASTEST_RATE / step) : GREATEST_LOG_GAP)),
    starts: [start(0.03, 3, 1.5), start(0.005, 0.5, 1), start(0.2, 10, 2)],
    model(point) {
      const roots = vectorOf(order, (k) => -Math.exp(point[k])).sort((first, second) => second - first);
      return carmaFromRoots(
        roots,
        vectorOf(order - 1, (k) => roots[k] * Math.exp(point[order + k])),
      );
    },
  };
}

/**
 * For p = 3: the logs of a real rate, of how many times faster a complex pair decays, of the pair's frequency (below
 * pi / step, as Theorem 3.6 needs) and of b0 and b1. The kernel is checked at each move.
 */
function oscillatingShape({ step, count }: ShapeDesign): Shape {
  const model = (point: Float64Array): Carma => {
    const [rate, ratio, frequency, b0, b1] = point.map(Math.exp);
    const pair = [(rate * ratio) ** 2 + frequency ** 2, 2 * rate * ratio, 1];
    return carmaFromPolynomials(polynomialProduct([rate, 1], pair), [b0, b1, 1]);
  };
  // With b(z) equal to the pair's own factor the kernel is a plain exponential, so each start is admitted.
  const start = (frequency: number) =>
    Float64Array.of(0.1 / step, 7, frequency / step, (0.49 + frequency ** 2) / step ** 2, 1.5 / step).map(Math.log);
  return {
    lower: [-Math.log(count * step), 0, Math.log(0.05 / step), -20, -20],
    upper: [Math.log(FASTEST_RATE / step), GREATEST_LOG_GAP, Math.log(3.1 / step), 20, 20],
    starts: [0.7, 1.5, 2.5].map(start),
    model,
    admits: (point) => firstNegativeTime(model(point)) === undefined,
  };
}

export function shapeOf(design: ShapeDesign): Shape {
  return design.oscillating ? oscillatingShape(design) : realShape(design);
}
