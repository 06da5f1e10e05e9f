import type { Figure } from '../core/report.ts';
import { spaced } from '../core/wording/names.ts';
import { minimizeWithGradient } from '../numeric/bfgs.ts';
import { type Objective, type SmoothObjective, withNumericalGradient } from '../numeric/derivatives.ts';
import { dot, multiplyVector } from '../numeric/least-squares.ts';

// Intervals from the profile likelihood. They hold at a bound, where the curvature in a log or a logit says nothing.

/** Minus a log likelihood in free coordinates, with its least point. */
export interface ProfileProblem {
  objective: SmoothObjective;
  optimum: Float64Array;
  /** Near the optimum but off every plateau of a log or a logit, with the rough covariance there. */
  start: Float64Array;
  covariance: Float64Array;
  /** A second start, for a search that a bound has trapped. */
  usualPoint: Float64Array;
  /** How many times larger the estimate's variance is than the likelihood says; 1 if that is correctly specified. */
  dispersion: number;
}

export interface ProfilePoint {
  point: Float64Array;
  /** Twice the loss in log likelihood, over the dispersion. */
  deviance: number;
}

/** The 95% quantile of chi-square with one degree of freedom. */
const CRITICAL_DEVIANCE = 3.841459;
const STIFFNESS = 50;
const MOST_TRIALS = 14;

/**
 * The likeliest point among those whose `coordinate` is about `shift` from the optimum's. A penalty pulls it there, and
 * wherever it comes to rest it lies exactly on the profile.
 */
function profileAt(problem: ProfileProblem, coordinate: Objective, shift: number, start = problem.start): ProfilePoint {
  const { objective, optimum, covariance, dispersion } = problem;
  const target = coordinate(optimum) + shift;
  const weight = (STIFFNESS * dispersion) / shift ** 2;
  const withSlopes = withNumericalGradient(coordinate);
  const slopes = new Float64Array(start.length);
  const penalised: SmoothObjective = (point, gradient) => {
    const loss = objective(point, gradient);
    const miss = withSlopes(point, slopes) - target;
    for (let i = 0; i < slopes.length; i++) gradient[i] += 2 * weight * miss * slopes[i];
    return loss + weight * miss * miss;
  };
  // The penalty's curvature joins the search's first guess by Sherman and Morrison's formula.
  withSlopes(start, slopes);
  const along = multiplyVector(covariance, slopes);
  const divisor = 1 / (2 * weight) + dot(slopes, along);
  const inverseHessian = covariance.map(
    (entry, i) => entry - (along[Math.floor(i / along.length)] * along[i % along.length]) / divisor,
  );
  const { point } = minimizeWithGradient(penalised, start, { inverseHessian, maximumStep: 1, tolerance: 1e-9 });
  return { point, deviance: Math.max(0, (2 * (objective(point, slopes) - objective(optimum, slopes))) / dispersion) };
}

/** The end of the 95% interval on the side of `shift`, a first guess at its distance. It may be a bound of the model. */
function intervalEnd(problem: ProfileProblem, coordinate: Objective, shift: number): ProfilePoint {
  let inside = { shift: 0, found: { point: problem.optimum, deviance: 0 } };
  let outside = Infinity;
  for (let trial = 0, size = Math.abs(shift); trial < MOST_TRIALS; trial++) {
    const reach = ({ point }: ProfilePoint): number => Math.abs(coordinate(point) - coordinate(problem.optimum));
    let found = profileAt(problem, coordinate, Math.sign(shift) * size);
    if (reach(found) < 0.8 * size) {
      const other = profileAt(problem, coordinate, Math.sign(shift) * size, problem.usualPoint);
      if (reach(other) > reach(found)) found = other;
    }
    if (Math.abs(found.deviance - CRITICAL_DEVIANCE) < 0.05) return found;
    if (found.deviance < CRITICAL_DEVIANCE) {
      if (reach(found) < size / 2) return found;
      inside = { shift: size, found };
    } else outside = size;
    const next = size * Math.min(8, (CRITICAL_DEVIANCE / found.deviance) ** 0.6);
    size = next > inside.shift && next < outside ? next : (inside.shift + outside) / 2;
  }
  return inside.found;
}

/** Both ends of the 95% interval of `coordinate`, a smooth function of the point whose values are of order 1 or less. */
export function profileInterval(problem: ProfileProblem, coordinate: Objective): ProfilePoint[] {
  const slopes = new Float64Array(problem.start.length);
  withNumericalGradient(coordinate)(problem.start, slopes);
  const reach = 2 * Math.sqrt(problem.dispersion * dot(slopes, multiplyVector(problem.covariance, slopes)));
  return [-1, 1].map((side) => intervalEnd(problem, coordinate, side * Math.max(1e-4, reach || 0)));
}

const CURVE_SHARES = [0.15, 0.3, 0.5, 0.75, 1.3, 1.6];

/** The likelihood of a reported quantity relative to its greatest, with the 95% interval shaded. */
export function profileFigure(
  problem: ProfileProblem,
  coordinate: Objective,
  { name, label, of }: { name: string; label: string; of: Objective },
): Figure {
  const ends = profileInterval(problem, coordinate);
  const others = ends.flatMap((end) => {
    const shift = coordinate(end.point) - coordinate(problem.optimum);
    const atBound = end.deviance < CRITICAL_DEVIANCE - 0.05;
    const shares = Math.abs(shift) < 1e-6 ? [] : CURVE_SHARES.filter((share) => share < 1 || !atBound);
    return shares.map((share) => profileAt(problem, coordinate, share * shift));
  });
  const points = [{ point: problem.optimum, deviance: 0 }, ...ends, ...others].sort(
    (first, second) => of(first.point) - of(second.point),
  );
  const values = Float64Array.from(points, ({ point }) => of(point));
  const likelihoods = Float64Array.from(points, ({ deviance }) => Math.exp(-deviance / 2));
  const inside = likelihoods.map((likelihood, i) => (points[i].deviance < CRITICAL_DEVIANCE + 0.05 ? likelihood : NaN));
  const isWide = values[0] > 0 && values[values.length - 1] > 50 * values[0];
  return {
    kind: 'figure',
    id: `profile-${name}`,
    title: spaced(name),
    width: 'half',
    x: { scale: isWide && values[0] > 1e-3 ? 'log' : 'linear', label, values },
    panels: [
      {
        label: 'Relative likelihood',
        series: [
          { mark: 'area', name: '95% interval', tone: 'accent', values: inside },
          { mark: 'line', name: 'Profile likelihood', tone: 'accent', values: likelihoods },
        ],
      },
    ],
  };
}
