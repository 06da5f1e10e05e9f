import type { Figure } from '../../core/report.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { ShotNoise } from './driver.ts';
import { type Atom, mixtureCovariance, mixtureMean, mixtureShots, totalIntensity } from './gamma-mixture.ts';

// Todorov and Tauchen's Figure 1: what the cut at tau does to E of the integrals of X and X² over the first day
// (12 and 13), for X(t) = integral of exp(-rate (t - s)) dL(s). A depth is tau / c.

const SIMULATED_DEPTH = 14;
const SIMULATED_SHOTS = 200_000;

export interface TruncationErrors {
  first: Float64Array;
  second: Float64Array;
}

/** The integral of exp(-rate s) over (0, time). */
function decayed(rate: number, time: number): number {
  return -Math.expm1(-rate * time) / rate;
}

/** The two expectations without a cut. The second comes in two parts, from the driver's mean and from its variance. */
export function firstDayMoments(
  atoms: Atom[],
  rate: number,
): { first: number; fromMean: number; fromVariance: number } {
  // Below this rate the closed forms cancel, and X is L itself to within the figure's resolution.
  const pace = Math.max(rate, 1e-3);
  const level = mixtureMean(atoms, 0) / pace;
  return {
    first: level * (1 - decayed(pace, 1)),
    fromMean: level ** 2 * (1 - 2 * decayed(pace, 1) + decayed(2 * pace, 1)),
    fromVariance: (mixtureCovariance(atoms, 0, 0) * (1 - decayed(2 * pace, 1))) / (2 * pace),
  };
}

/** The cut scales the driver's mean by 1 - exp(-depth) and its variance by 1 - exp(-2 depth). */
export function truncationErrors(atoms: Atom[], rate: number, depths: Float64Array): TruncationErrors {
  const { fromMean, fromVariance } = firstDayMoments(atoms, rate);
  const first = depths.map((depth) => Math.exp(-depth));
  return {
    first,
    second: first.map((lost) => (lost * (fromMean * (2 - lost) + fromVariance * lost)) / (fromMean + fromVariance)),
  };
}

/** One draw of the two integrals over the first day, from X(0) = 0 and exact given the shots. */
export function drawFirstDay(noise: ShotNoise, rate: number, random: RandomStream): [number, number] {
  const jump = new Float64Array(noise.drift.length);
  let [level, first, second] = [0, 0, 0];
  for (let left = 1; left > 0;) {
    const gap = Math.min(left, random.exponential() / noise.rate);
    first += level * decayed(rate, gap);
    second += level * level * decayed(2 * rate, gap);
    noise.draw(random, jump);
    level = level * Math.exp(-rate * gap) + jump[0];
    left -= gap;
  }
  return [first, second];
}

/** The same by simulation, with every cut made in one series and compared with a far deeper one. */
export function simulateTruncationErrors(
  atoms: Atom[],
  rate: number,
  depths: Float64Array,
  random: RandomStream,
): TruncationErrors {
  const cuts = [...depths, SIMULATED_DEPTH];
  const shotRate = SIMULATED_DEPTH * totalIntensity(atoms);
  const undamped = mixtureShots(atoms, 1);
  const jump = new Float64Array(atoms[0].jump.length);
  const levels = new Float64Array(cuts.length);
  const first = new Float64Array(cuts.length);
  const second = new Float64Array(cuts.length);
  for (let day = 0; day < Math.min(SIMULATED_SHOTS / shotRate, SIMULATED_SHOTS); day++) {
    levels.fill(0);
    for (let left = 1; left > 0;) {
      const gap = Math.min(left, random.exponential() / shotRate);
      const depth = SIMULATED_DEPTH * random.uniform();
      undamped.draw(random, jump);
      const size = jump[0] * Math.exp(-depth);
      const area = decayed(rate, gap);
      const kept = 1 - rate * area;
      for (let k = 0; k < cuts.length; k++) {
        first[k] += levels[k] * area;
        second[k] += (levels[k] ** 2 * area * (1 + kept)) / 2;
        levels[k] = levels[k] * kept + (depth <= cuts[k] ? size : 0);
      }
      left -= gap;
    }
  }
  const relative = (totals: Float64Array) => depths.map((_, k) => 1 - totals[k] / totals[depths.length]);
  return { first: relative(first), second: relative(second) };
}

/** With a random stream it adds simulated points to the exact curves. */
export function truncationFigure(atoms: Atom[], rate: number, random?: RandomStream): Figure {
  const sizes = atoms.map((atom) => ({ ...atom, jump: [Math.abs(atom.jump[0])] }));
  const depths = evenlySpaced(0, 7, 29);
  const exact = truncationErrors(sizes, rate, depths);
  const simulated = random && simulateTruncationErrors(sizes, rate, depths, random);
  const percent = (shares: Float64Array) => shares.map((share) => 100 * share);
  const curves = (key: keyof TruncationErrors, name: string, tone: 'accent' | 'alert') => [
    { mark: 'line' as const, name, tone, values: percent(exact[key]) },
    ...(simulated
      ? [{ mark: 'points' as const, name: `${name}, simulated`, tone, values: percent(simulated[key]) }]
      : []),
  ];
  return {
    kind: 'figure',
    id: simulated ? 'truncation-simulated' : 'truncation-exact',
    title: 'What cutting the series loses',
    caption:
      "The shortfall in the first day's mean of the moving average X and of its square, with jumps taken by their " +
      "size (Todorov and Tauchen's Figure 1).",
    x: {
      scale: 'linear',
      label: 'Truncation level τ (shots a day)',
      values: depths.map((depth) => depth * totalIntensity(atoms)),
    },
    panels: [
      {
        label: 'Relative error (%)',
        series: [...curves('first', 'Mean of X', 'accent'), ...curves('second', 'Mean of X²', 'alert')],
      },
    ],
  };
}
