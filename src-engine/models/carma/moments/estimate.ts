import { InputError } from '../../../core/errors.ts';
import { stageOf, type WorkContext } from '../../../core/work.ts';
import { dot } from '../../../numeric/least-squares.ts';
import {
  intoBounds,
  minimizeResiduals,
  type ResidualProblem,
  residualSlopes,
} from '../../../numeric/levenberg-marquardt.ts';
import { matrixOf, solveLinear } from '../../../numeric/small-matrix.ts';
import { mixtureCovariance } from '../../../processes/levy/gamma-mixture.ts';
import { createStream, type RandomStream } from '../../../random/stream.ts';
import { NORMAL_975 } from '../../parameter-uncertainty.ts';
import { commonPaths, type DailySample } from './common-paths.ts';
import { COORDINATES, type Features, featuresOf, GREATEST, LEAST, mgCarmaWith, movePoint, pointOf } from './family.ts';
import { type Available, batchDeviations, meanOf, type Moment, momentsOf, type Role } from './statistics.ts';

// The simulated method of moments that Todorov and Tauchen propose in section 6.3.

/** It also gives the values that are held where the data cannot tell. */
export const START: Features = {
  diffusiveVariance: 0.9,
  halfLife: 15,
  activity: 0.05,
  jumpShare: 0.1,
  leverage: 0,
  noise: 0.1,
};

/**
 * Each parameter answers only to the moments that measure it. No market follows the model exactly, and one joint
 * distance would, say, treble an index's jump share to buy more leverage.
 */
const ROLES: Record<keyof Features, Role> = {
  diffusiveVariance: 'variance',
  halfLife: 'variance',
  activity: 'variance',
  noise: 'variance',
  jumpShare: 'jumps',
  leverage: 'leverage',
};

const ROUGH_STEPS = 300_000;
const LEAST_DAYS = 1500;
const MOST_DAYS = 60_000;
/** A simulation this many times as long as the data adds 2% to the standard errors. */
const AMPLE_MULTIPLE = 25;
const DATA_BATCHES = 12;
const DRAW_COUNT = 2000;
const DESCENT = { step: 0.02, tolerance: 0.02, maximumIterations: 10, goal: 0.003 };
const MOST_SWEEPS = 5;
/** A sweep that moves no coordinate further than this is the last. */
const SETTLED_MOVE = 0.05;

export interface MomentDesign {
  /** In units of its mean variance. */
  sample: DailySample;
  available: Available;
  returnsPerDay: number;
  /** How many returns the final simulation holds; 0 stops after the first, rough stage. */
  simulatedSteps: number;
  start?: Float64Array;
}

export interface MomentEstimate {
  point: Float64Array;
  draws: Float64Array[];
  converged: boolean;
  simulatedDays: number;
  /** Each moment in the data and in the model, and the standard error of their difference. */
  labels: string[];
  observed: Float64Array;
  simulated: Float64Array;
  errors: Float64Array;
}

const norm = (values: Float64Array): number => Math.sqrt(dot(values, values));
const meansOf = (moments: Moment[]): Float64Array => Float64Array.from(moments, ({ terms }) => meanOf(terms));

/**
 * The standard error of the squared price jumps' daily mean, which is too heavy-tailed for batches to show. Its variance
 * is 6 sum c J⁴ / days, and it is given as that of a log-normal's log, since the jump share is drawn in logs.
 */
function squaredJumpsError(point: Float64Array, days: number): number {
  const { atoms } = mgCarmaWith(featuresOf(point));
  const expected = mixtureCovariance(atoms, 1, 1);
  const variance = atoms.reduce((total, { intensity, jump }) => total + (6 * intensity * jump[1] ** 4) / days, 0);
  return expected * Math.sqrt(Math.log1p(variance / expected ** 2));
}

/** The data's moments against those of one set of random numbers. */
class Matching {
  readonly days: number;
  readonly observed: Float64Array;
  private readonly roles: Role[];
  private readonly dataDays: number;
  private readonly dataErrors: Float64Array;
  private readonly momentsAt: (point: Float64Array) => Moment[];

  constructor({ available, returnsPerDay }: MomentDesign, data: Moment[], steps: number, context: WorkContext) {
    this.observed = meansOf(data);
    this.roles = data.map(({ role }) => role);
    this.dataDays = data[0].terms.length;
    const affordable = Math.min(MOST_DAYS, steps / returnsPerDay, AMPLE_MULTIPLE * this.dataDays);
    this.days = Math.round(Math.max(LEAST_DAYS, affordable));
    this.dataErrors = Float64Array.from(batchDeviations(data, DATA_BATCHES, this.dataDays), (own) =>
      Math.max(1e-4, norm(own)),
    );
    const simulate = commonPaths(this.days, returnsPerDay, createStream(context.seed, 'paths'));
    let evaluations = 0;
    this.momentsAt = (point) => {
      context.progress(1 - Math.exp(-++evaluations / 40), 'Matching moments');
      return momentsOf(simulate(featuresOf(point)), available);
    };
  }

  /** The misses of one role's moments as its parameters move from `point`; without a role, of all. */
  private problem(point: Float64Array, errors: Float64Array, role?: Role): ResidualProblem {
    const isFree = (k: number) => (role ? ROLES[COORDINATES[k]] === role : this.roles.includes(ROLES[COORDINATES[k]]));
    const [lower, upper] = [LEAST, GREATEST].map((limit) =>
      pointOf(limit).map((value, k) => (isFree(k) ? value : point[k])),
    );
    const residuals = (trial: Float64Array, misses: Float64Array) =>
      meansOf(this.momentsAt(trial)).forEach((value, k) => {
        misses[k] = role && this.roles[k] !== role ? 0 : (value - this.observed[k]) / errors[k];
      });
    return { lower, upper, count: errors.length, residuals };
  }

  /** Matches each role's moments in turn, until none of them moves its parameters any more. */
  solve(start: Float64Array, errors = this.dataErrors): { point: Float64Array; converged: boolean } {
    const roles = (['variance', 'jumps', 'leverage'] as const).filter((role) => this.roles.includes(role));
    let point = start;
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      const before = point;
      for (const role of roles) point = minimizeResiduals(this.problem(point, errors, role), point, DESCENT).point;
      if (point.every((value, k) => Math.abs(value - before[k]) < SETTLED_MOVE)) return { point, converged: true };
    }
    return { point, converged: false };
  }

  /** A moment's error is the larger of the data's and the model's, since a sample that missed the rare jumps looks too sure. */
  assess(point: Float64Array): { simulated: Float64Array; errors: Float64Array; deviations: Float64Array[] } {
    const moments = this.momentsAt(point);
    const batchLength = Math.min(this.dataDays, Math.max(200, 10 * featuresOf(point).halfLife));
    const deviations = batchDeviations(
      moments,
      Math.max(DATA_BATCHES, Math.floor(this.days / batchLength)),
      this.dataDays,
    );
    // The simulation's own error adds to the sample's.
    const inflation = Math.sqrt(1 + this.dataDays / this.days);
    const errors = this.dataErrors.map((error, k) => {
      const known = this.roles[k] === 'jumps' ? squaredJumpsError(point, this.dataDays) : 0;
      return Math.max(known, inflation * error, inflation * norm(deviations[k]));
    });
    return { simulated: meansOf(moments), errors, deviations };
  }

  /** The sandwich covariance, as draws: random errors in the moments, carried to the parameters through their slopes. */
  draw(
    point: Float64Array,
    { simulated, errors, deviations }: ReturnType<Matching['assess']>,
    random: RandomStream,
  ): Float64Array[] {
    const problem = this.problem(point, errors);
    const misses = simulated.map((value, k) => (value - this.observed[k]) / errors[k]);
    const slopes = residualSlopes(problem, point, misses, 2 * DESCENT.step);
    const ownSlopes = slopes.map((column, k) =>
      column.map((slope, m) => (this.roles[m] === ROLES[COORDINATES[k]] ? slope : 0)),
    );
    // A parameter that moves no moment ranges over its bounds, and does not drag the others with it.
    const ridges = point.map((_, k) => 2 / (problem.upper[k] - problem.lower[k] || 1));
    // Leverage hardly moves the other moments, and must not when it is drawn far beyond its bound.
    const isFelt = (i: number, j: number) => i === j || COORDINATES[j] !== 'leverage';
    const equations = matrixOf(
      point.length,
      (i, j) => (isFelt(i, j) ? dot(ownSlopes[i], slopes[j]) : 0) + (i === j ? ridges[i] ** 2 : 0),
    );
    // With leverage at its bound, its moments' misses say how far beyond it the data would go.
    // That shift is cut back so that the interval is the one a likelihood ratio gives, which never shrinks to a point.
    const leverageSlopes = ownSlopes[COORDINATES.indexOf('leverage')];
    const beyond = Math.abs(dot(leverageSlopes, misses)) / norm(leverageSlopes);
    const kept = 1 - (Math.hypot(beyond, NORMAL_975) - NORMAL_975) / beyond || 0;
    const overshoots = misses.map((miss, m) => (this.roles[m] === 'leverage' ? kept * miss : 0));
    const sizes = deviations.map((own) => norm(own) || 1);
    const multipliers = new Float64Array(deviations[0].length);
    return Array.from({ length: DRAW_COUNT }, () => {
      random.fillNormal(multipliers);
      const shocks = overshoots.map((miss, m) => dot(deviations[m], multipliers) / sizes[m] - miss);
      const move = solveLinear(
        equations,
        ownSlopes.map((column, k) => dot(column, shocks) + ridges[k] * random.normal()),
      );
      return intoBounds(movePoint(point, move), problem);
    });
  }
}

/** A short simulation weighted by the data's own errors finds the neighbourhood, and a long one the estimate. */
export function estimateByMoments(design: MomentDesign, context: WorkContext): MomentEstimate {
  const data = momentsOf(design.sample, design.available);
  if (meansOf(data).some(Number.isNaN)) {
    throw new InputError(
      'The data have too many gaps to measure how the variance changes over 1 to 60 days.',
      'Use a stretch with fewer missing days.',
    );
  }
  const refined = design.simulatedSteps > 0;
  let matching = new Matching(design, data, ROUGH_STEPS, stageOf(context, 'rough', 0, refined ? 0.15 : 1));
  let solution = matching.solve(design.start ?? pointOf(START));
  if (refined) {
    matching = new Matching(design, data, design.simulatedSteps, stageOf(context, 'fine', 0.15, 1));
    solution = matching.solve(solution.point, matching.assess(solution.point).errors);
  }
  const assessment = matching.assess(solution.point);
  const { simulated, errors } = assessment;
  const draws = matching.draw(solution.point, assessment, createStream(context.seed, 'draws'));
  const labels = data.map(({ label }) => label);
  return { ...solution, draws, simulatedDays: matching.days, labels, observed: matching.observed, simulated, errors };
}
