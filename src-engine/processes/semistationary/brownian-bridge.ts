import { logBesselK } from '../../numeric/bessel-k.ts';
import { bisect } from '../../numeric/bisect.ts';

/** The mean of |B|, the mean of B^2 (no root is taken) and the maximum of |B|, for a standard Brownian bridge B. */
export const NORMS = ['L1', 'L2', 'sup'] as const;
export type Norm = (typeof NORMS)[number];

/** Terms with a larger exponent than this vanish in double precision. */
const NEGLIGIBLE_EXPONENT = 45;

const FIRST_AIRY_SLOPE_ZEROS = [
  1.018792971647471, 3.248197582179837, 4.820099211178736, 6.163307355639487, 7.37217725504777, 8.488486734019721,
];

/** The size of a zero of Ai', counted from 0 (DLMF 9.9.8 and Table 9.9.1). */
function airySlopeZero(index: number): number {
  if (index < FIRST_AIRY_SLOPE_ZEROS.length) return FIRST_AIRY_SLOPE_ZEROS[index];
  const t = (3 * Math.PI * (4 * index + 1)) / 8;
  const u = 1 / (t * t);
  return Math.cbrt(t * t) * (1 + u * (-7 / 48 + u * (35 / 288 + u * (-181223 / 207360 + (u * 18683371) / 1244160))));
}

/** Johnson and Killeen's (1983) series, with the Airy function written as a Bessel function of order 1/3. */
function meanAbsoluteCdf(x: number): number {
  let total = 0;
  for (let j = 0; ; j++) {
    const zeta = airySlopeZero(j) ** 3 / (27 * x * x);
    total += Math.exp(logBesselK(1 / 3, zeta) - zeta);
    if (2 * zeta > NEGLIGIBLE_EXPONENT) return total / (x * Math.sqrt(6 * Math.PI));
  }
}

/** The Cramér-von Mises law, by Anderson and Darling's (1952) series. */
function meanSquareCdf(x: number): number {
  let total = 0;
  for (let j = 0, weight = 1; ; j++, weight *= (j - 0.5) / j) {
    const argument = (4 * j + 1) ** 2 / (16 * x);
    total += weight * Math.sqrt(4 * j + 1) * Math.exp(logBesselK(0.25, argument) - argument);
    if (2 * argument > NEGLIGIBLE_EXPONENT) return total / (Math.PI * Math.sqrt(x));
  }
}

/** Kolmogorov's law. */
function maximumSurvival(x: number): number {
  let total = 0;
  for (let j = 1; ; j++) {
    const exponent = 2 * (j * x) ** 2;
    total += (j % 2 === 1 ? 2 : -2) * Math.exp(-exponent);
    if (exponent > NEGLIGIBLE_EXPONENT) return total;
  }
}

/** Outside `range` the probability is within 1e-11 of 1 or 0, and the series only add rounding error. */
const LAWS: Record<Norm, { survival: (x: number) => number; range: [number, number] }> = {
  L1: { survival: (x) => 1 - meanAbsoluteCdf(x), range: [0.03, 2.1] },
  L2: { survival: (x) => 1 - meanSquareCdf(x), range: [0.003, 6] },
  sup: { survival: maximumSurvival, range: [0.15, 20] },
};

export function bridgePValue(norm: Norm, statistic: number): number {
  const { survival, range } = LAWS[norm];
  if (Number.isNaN(statistic)) return NaN;
  if (statistic <= range[0]) return 1;
  return statistic >= range[1] ? 0 : Math.min(1, Math.max(0, survival(statistic)));
}

export function bridgeCriticalValue(norm: Norm, level: number): number {
  return bisect((x) => level - bridgePValue(norm, x), ...LAWS[norm].range);
}
