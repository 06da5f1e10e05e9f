/** Terms below e^-40 of the largest are dropped. */
const NEGLIGIBLE = -40;

/**
 * K_v(x) = 1/2 int exp(v t - x cosh t) dt over the real line (DLMF 10.32.9). With t = peak + d the exponent is
 * height + v d - rising (e^d - 1) - falling (e^-d - 1), which is concave and has its maximum at d = 0.
 */
export interface BesselIntegrand {
  order: number;
  peak: number;
  height: number;
  rising: number;
  falling: number;
}

export function besselIntegrand(order: number, x: number): BesselIntegrand {
  const curvature = Math.hypot(order, x);
  const larger = (curvature + Math.abs(order)) / 2;
  const smaller = (x / 2) * (x / 2 / larger);
  const peak = Math.asinh(order / x);
  const [rising, falling] = order >= 0 ? [larger, smaller] : [smaller, larger];
  return { order, peak, height: order * peak - curvature, rising, falling };
}

/** The exponent at `offset` from the peak, less its height. */
export function besselExponent({ order, rising, falling }: BesselIntegrand, offset: number): number {
  return order * offset - rising * Math.expm1(offset) - falling * Math.expm1(-offset);
}

/**
 * log K_v(x) and its derivative in v, for any real order and x > 0, where K itself would overflow or underflow.
 * The integrand is analytic and dies doubly exponentially, so the trapezoid rule is exact to rounding with some 50 nodes.
 */
export function logBesselKWithSlope(order: number, x: number): { value: number; orderSlope: number } {
  if (!(x > 0 && x < Infinity && Number.isFinite(order))) return { value: NaN, orderSlope: NaN };
  const { peak, height, rising, falling } = besselIntegrand(order, x);
  const spacing = 1 / Math.sqrt(2.5 * (rising + falling) + 20);
  let mass = 1;
  let moment = 0;
  for (let side = -1; side <= 1; side += 2) {
    // e^d - 1 and e^-d - 1 follow from node to node without an exponential, and without losing digits near d = 0.
    const [forward, backward] = [Math.expm1(side * spacing), Math.expm1(-side * spacing)];
    for (let node = 1, up = 0, down = 0; ; node++) {
      const offset = side * node * spacing;
      up += forward * (1 + up);
      down += backward * (1 + down);
      const exponent = order * offset - rising * up - falling * down;
      if (!(exponent > NEGLIGIBLE)) break;
      const term = Math.exp(exponent);
      mass += term;
      moment += term * offset;
    }
  }
  return { value: height + Math.log((mass * spacing) / 2), orderSlope: peak + moment / mass };
}

export function logBesselK(order: number, x: number): number {
  return logBesselKWithSlope(order, x).value;
}
