import { InputError } from '../../core/errors.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import { defineParallelStep, type WorkContext } from '../../core/work.ts';
import { centreOf, likelihoodEstimates } from '../../processes/harris/observed/estimators.ts';
import { gibbsChain, type GibbsSettings } from '../../processes/harris/observed/gibbs.ts';
import { gigMarginal } from '../../processes/harris/observed/gig-marginal.ts';
import { type PathEstimate, type PathProblem, problemOf } from '../../processes/harris/observed/likelihood.ts';
import { discreteMarginal, normalMarginal } from '../../processes/harris/observed/marginal.ts';
import { type ObservedPath, type PathTally, tallyPath } from '../../processes/harris/observed/path.ts';
import { createStream } from '../../random/stream.ts';
import type { HarrisPathOptions } from './options.ts';

export type Family = Exclude<HarrisPathOptions['marginal'], 'auto'>;

export interface PathSource extends ObservedPath {
  name: string;
  /** The quantity, for an axis. */
  label: string;
  /** What a day means here, in a sentence. */
  clock: string;
  /** Set where the times had to be assumed. */
  warning?: string;
}

export interface PathEstimation {
  family: Family;
  problem: PathProblem;
  /** In the order of `ESTIMATOR_LABELS`. */
  estimates: PathEstimate[];
  /** Two chains of Gibbs-a, then two of Gibbs-b, which have the same posterior. */
  chains: PathEstimate[][];
}

const MOST_ATOMS = 30;
const VARIANTS = ['a', 'a', 'b', 'b'] as const;

function familyOf(path: ObservedPath, choice: HarrisPathOptions['marginal']): Family {
  const { fresh } = tallyPath(path, false);
  const atoms = new Set(fresh).size;
  const positive = fresh.every((value) => value > 0);
  if (choice === 'auto')
    return atoms <= MOST_ATOMS && atoms < 0.8 * fresh.length ? 'discrete' : positive ? 'gig' : 'normal';
  if (choice === 'discrete' && atoms > MOST_ATOMS) {
    throw new InputError(
      `The path takes ${formatFixed(atoms)} values, and a discrete Q may have ${MOST_ATOMS}.`,
      'Choose a continuous marginal law.',
    );
  }
  if (!positive && (choice === 'gig' || choice === 'log-normal')) {
    throw new InputError(
      'The path has values of 0 or less, which this marginal law cannot give.',
      'Choose the normal law.',
    );
  }
  return choice;
}

function problemFor(tally: PathTally, family: Family): PathProblem {
  if (family === 'gig') return problemOf(tally, gigMarginal(tally));
  if (family !== 'discrete') return problemOf(tally, normalMarginal(tally, family === 'log-normal'));
  const support = [...new Set(tally.fresh)].sort((a, b) => a - b);
  return problemOf(tally, discreteMarginal(tally, support));
}

const chainChunk = defineParallelStep(
  'harris-path-chain',
  ({ tally, family, settings }: { tally: PathTally; family: Family; settings: GibbsSettings }, context) =>
    gibbsChain(problemFor(tally, family), settings, createStream(context.seed), context.progress),
);

export async function estimatePath(
  path: ObservedPath,
  options: HarrisPathOptions,
  context: WorkContext,
): Promise<PathEstimation> {
  const family = familyOf(path, options.marginal);
  const tally = tallyPath(path, family === 'discrete');
  const problem = problemFor(tally, family);
  const inputs = VARIANTS.map((variant) => ({ tally, family, settings: { variant, draws: options.iterations } }));
  const chains = await context.map(chainChunk, inputs);
  const byGibbs = [0, 2].map((first) => centreOf(problem, chains.slice(first, first + 2).flat()));
  return { family, problem, chains, estimates: [...likelihoodEstimates(problem), ...byGibbs] };
}
