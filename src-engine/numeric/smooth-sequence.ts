const DIRECT_COUNT = 64;
const NODE_COUNT = 13;
/** A block that ends at 1.25 times its start is far enough from 0 for 13 nodes to reach rounding error. */
const BLOCK_GROWTH = 1.25;

/** Row by row, the Chebyshev polynomials at each node. */
const POLYNOMIALS = new Float64Array(NODE_COUNT ** 2).map((_, i) =>
  Math.cos((i % NODE_COUNT) * ((Math.PI * (Math.floor(i / NODE_COUNT) + 0.5)) / NODE_COUNT)),
);

function fillCoefficients(coefficients: Float64Array, sample: (position: number) => number): void {
  coefficients.fill(0);
  for (let node = 0; node < NODE_COUNT; node++) {
    const row = node * NODE_COUNT;
    const value = (2 * sample(POLYNOMIALS[row + 1])) / NODE_COUNT;
    for (let k = 0; k < NODE_COUNT; k++) coefficients[k] += value * POLYNOMIALS[row + k];
  }
}

function clenshaw(coefficients: Float64Array, position: number): number {
  let current = 0;
  let previous = 0;
  for (let k = NODE_COUNT - 1; k > 0; k--) {
    const next = 2 * position * current + (coefficients[k] - previous);
    previous = current;
    current = next;
  }
  return position * current - previous + coefficients[0] / 2;
}

/**
 * f(0), ..., f(count - 1) from some hundreds of evaluations, by Chebyshev interpolation on geometric blocks.
 * f must be analytic and not oscillate for x > 0, as a kernel or its covariance; it may be singular at 0.
 */
export function smoothSequence(f: (x: number) => number, count: number): Float64Array {
  const values = new Float64Array(count);
  const coefficients = new Float64Array(NODE_COUNT);
  for (let i = 0; i < Math.min(count, DIRECT_COUNT); i++) values[i] = f(i);
  for (let start = DIRECT_COUNT; start < count; start = Math.ceil(start * BLOCK_GROWTH)) {
    const end = Math.ceil(start * BLOCK_GROWTH);
    const middle = (start + end) / 2;
    const radius = (end - start) / 2;
    fillCoefficients(coefficients, (position) => f(middle + radius * position));
    if (coefficients[0] === 0) continue;
    for (let i = start; i < Math.min(end, count); i++) values[i] = clenshaw(coefficients, (i - middle) / radius);
  }
  return values;
}
