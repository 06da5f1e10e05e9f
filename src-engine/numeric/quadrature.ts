export interface QuadratureRule {
  nodes: Float64Array;
  weights: Float64Array;
}

/** The Gauss-Legendre rule on [lower, upper], exact for polynomials of degree below 2 * count. Nodes ascend. */
export function gaussLegendre(count: number, lower: number, upper: number): QuadratureRule {
  const nodes = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let value = 1;
      let previous = 0;
      for (let degree = 1; degree <= count; degree++) {
        const next = ((2 * degree - 1) * x * value - (degree - 1) * previous) / degree;
        previous = value;
        value = next;
      }
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    nodes[i] = lower + ((upper - lower) * (x + 1)) / 2;
    weights[i] = (upper - lower) / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}

/** At this value of the transformed variable the nodes are within 1e-275 of an end. */
const REACH = 6;
const FINEST_LEVEL = 9;

/**
 * The integral over (lower, upper) by the tanh-sinh rule (Takahasi and Mori 1974), to a relative `tolerance`.
 * `upper` may be Infinity; the integrand should then change on a scale within some powers of ten of 1. It must be
 * smooth inside, and may have an integrable singularity at an end that is 0.
 */
export function integrate(integrand: (x: number) => number, lower: number, upper: number, tolerance = 1e-10): number {
  const term = (t: number): number => {
    const ratio = Math.exp(Math.PI * Math.sinh(t));
    const slope = Math.PI * Math.cosh(t);
    const gap = upper === Infinity ? ratio : (upper - lower) / (1 + Math.max(ratio, 1 / ratio));
    const x = upper === Infinity || t < 0 ? lower + gap : upper - gap;
    if (x <= lower || x >= upper) return 0;
    const value = integrand(x) * slope * (upper === Infinity ? gap : gap * (1 - gap / (upper - lower)));
    // Far out, a vanishing integrand may evaluate as Infinity times 0.
    return Number.isFinite(value) || Math.abs(t) < 3 ? value : 0;
  };
  let total = 0;
  for (let t = -REACH; t <= REACH; t++) total += term(t);
  let estimate = total;
  for (let level = 1, step = 0.5; level <= FINEST_LEVEL; level++, step /= 2) {
    for (let t = step - REACH; t < REACH; t += 2 * step) total += term(t);
    const change = Math.abs(total * step - estimate);
    estimate = total * step;
    if (level >= 3 && change <= tolerance * Math.abs(estimate)) break;
  }
  return estimate;
}
