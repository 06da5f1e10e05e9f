import type { ProgressListener } from '../../../core/work.ts';
import { armsStep } from '../../../random/arms.ts';
import { drawGamma } from '../../../random/gamma.ts';
import type { RandomStream } from '../../../random/stream.ts';
import {
  augmentedLogLikelihood,
  logAlphaRange,
  type PathEstimate,
  pathLogLikelihood,
  type PathProblem,
  unseenJumpProbabilities,
} from './likelihood.ts';
import type { PathTally } from './path.ts';

/** `b-printed` is Gibbs-b as the paper has it: it tends to (1 - exp(-alpha d)) / d at spacing d, and not to alpha. */
export type GibbsVariant = 'a' | 'b' | 'b-printed';

export interface GibbsSettings {
  variant: GibbsVariant;
  draws: number;
  /** The rate c, in days, of alpha's exponential prior. By default one gap, which weighs as much as one observation. */
  priorRate?: number;
}

const WARM_UP = 50;
const WALKS = 4;

interface Conditional {
  problem: PathProblem;
  current: PathEstimate;
  /** How many repeats of each group hide a jump. */
  unseen: number[];
  priorRate: number;
  random: RandomStream;
}

function drawUnseen(problem: PathProblem, current: PathEstimate, random: RandomStream): number[] {
  return unseenJumpProbabilities(problem, current).map((probability, group) => {
    let jumps = 0;
    if (probability === 0) return jumps;
    for (let pair = problem.tally.repeats[group].count; pair > 0; pair--) if (random.uniform() < probability) jumps++;
    return jumps;
  });
}

/** Gibbs-a: ARMS on the full conditional of log alpha. */
function alphaByArms({ problem, current, unseen, priorRate, random }: Conditional): number {
  const { tally } = problem;
  const [lower, upper] = logAlphaRange(problem);
  const jumps = unseen.reduce((total, count) => total + count, tally.fresh.length);
  const width = 1 / Math.sqrt(jumps);
  const guess = Math.min(upper - 3 * width, Math.log(jumps / (tally.span + priorRate)));
  const logDensity = (logAlpha: number): number =>
    augmentedLogLikelihood(tally, unseen, Math.exp(logAlpha)) + logAlpha - priorRate * Math.exp(logAlpha);
  const knots = [
    Math.min(lower, guess - 20),
    guess - 2 * width,
    guess,
    guess + width,
    (guess + width + upper) / 2,
    upper,
  ];
  return Math.exp(armsStep(logDensity, Math.log(current.alpha), knots, random));
}

/**
 * Gibbs-b: latent jump times make alpha conjugate. The paper sets each jump at the observation that reveals it. Here the
 * first jump in a gap is drawn from its truncated exponential law; what follows it in that gap says nothing of alpha.
 */
function alphaByJumpTimes({ problem, current: { alpha }, unseen, priorRate, random }: Conditional): number {
  let jumps = 0;
  let waited = 0;
  const waitFor = (count: number, gap: number): void => {
    const reach = Math.expm1(-alpha * gap);
    for (let pair = 0; pair < count; pair++) waited -= Math.log1p(reach * random.uniform()) / alpha;
    jumps += count;
  };
  for (const { gap, count } of problem.tally.changes) waitFor(count, gap);
  problem.tally.repeats.forEach(({ gap, count }, group) => {
    waitFor(unseen[group], gap);
    waited += (count - unseen[group]) * gap;
  });
  const draw = drawGamma(random, jumps + 1) / (waited + priorRate);
  return draw <= problem.greatestAlpha ? draw : alpha;
}

/** The paper's Gamma(m + 1, j_m + c), whose m counts the first observation too. */
export function alphaAsPrinted(tally: PathTally, priorRate: number, random: RandomStream): number {
  return drawGamma(random, tally.fresh.length + 1) / (tally.lastChange + priorRate);
}

/** Where nearly every gap holds a jump, the latent times hold alpha in place. Random-walk steps without them set it free. */
function walkAlpha({ problem, current, priorRate, random }: Conditional): number {
  const move = random.normal() * 10 ** (-1.5 * random.uniform());
  const alpha = current.alpha * Math.exp(move);
  if (alpha > problem.greatestAlpha) return current.alpha;
  const gain = pathLogLikelihood(problem, { ...current, alpha }) - pathLogLikelihood(problem, current);
  return gain + move - priorRate * (alpha - current.alpha) > -random.exponential() ? alpha : current.alpha;
}

const ALPHA_STEPS: Record<GibbsVariant, (conditional: Conditional) => number> = {
  a: alphaByArms,
  b: alphaByJumpTimes,
  'b-printed': ({ problem, priorRate, random }) => alphaAsPrinted(problem.tally, priorRate, random),
};

/** One chain of the Gibbs sampler of Anzarut and Mena, section 3.1, after its warm-up. */
export function gibbsChain(
  problem: PathProblem,
  settings: GibbsSettings,
  random: RandomStream,
  progress?: ProgressListener,
): PathEstimate[] {
  const { tally, marginal, greatestAlpha } = problem;
  const { variant, draws, priorRate = tally.meanGap } = settings;
  const nextLaw = marginal.chain(random);
  const scattered = (tally.fresh.length / tally.span) * Math.exp(random.normal() / 2);
  let current = { alpha: Math.min(greatestAlpha / 2, scattered), law: nextLaw([]) };
  const chain = Array.from({ length: WARM_UP + draws }, (_, step) => {
    progress?.(step / (WARM_UP + draws), 'Sampling the posterior');
    const unseen = drawUnseen(problem, current, random);
    const conditional = { problem, current, unseen, priorRate, random };
    current = { alpha: ALPHA_STEPS[variant](conditional), law: nextLaw(unseen) };
    for (let walk = 0; variant === 'b' && walk < WALKS; walk++) current.alpha = walkAlpha({ ...conditional, current });
    return current;
  });
  return chain.slice(WARM_UP);
}
