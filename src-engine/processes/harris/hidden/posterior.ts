import { defineParallelStep, stageOf, type WorkContext } from '../../../core/work.ts';
import { effectiveSampleSize } from '../../../numeric/chain-diagnostics.ts';
import {
  adaptApproximation,
  type Approximation,
  laplaceApproximation,
  type LogDensity,
  metropolisChain,
} from '../../../random/metropolis.ts';
import { createStream } from '../../../random/stream.ts';
import { type Observations, observationsOf } from './emissions.ts';
import { HarrisFilter } from './filter.ts';
import { designFor, type Lattice, latticeFor, type Measures } from './lattice.ts';
import { type HiddenDesign, hiddenPrior, parametersAt } from './parameters.ts';

export interface HiddenProblem {
  design: HiddenDesign;
  lattice: Lattice;
  observations: Observations;
}

export interface HiddenPosterior {
  /** At the mode: the warm start of a fit to a later window. */
  laplace: Approximation;
  /** Points in the coordinates of `parametersAt`, by chain. */
  chains: Float64Array[][];
}

export interface SamplingEffort {
  chains: number;
  warmUp: number;
  draws: number;
}

/** The prior is cut off this many standard deviations out, where the shapes would overflow. */
const PRIOR_REACH = 6;
/** Chains whose draws are worth less than this share of independent ones are run again, longer and thinned. */
const LEAST_EFFICIENCY = 0.1;
const MOST_THINNING = 6;
/** The most state updates that such a second run may take. */
const RERUN_BUDGET = 1.5e10;

export function hiddenProblem(
  measures: Measures,
  stepsPerDay: number,
  levelCount: number,
  hasSlow: boolean,
): HiddenProblem {
  const design = designFor(measures, stepsPerDay, hasSlow);
  const lattice = latticeFor(measures, design, levelCount);
  return { design, lattice, observations: observationsOf(measures, lattice, design.usualCount) };
}

function hiddenLogPosterior({ design, lattice, observations }: HiddenProblem): LogDensity {
  const { means, deviations } = hiddenPrior(design);
  return (point) => {
    const scores = point.map((coordinate, i) => (coordinate - means[i]) / deviations[i]);
    if (!scores.every((score) => Math.abs(score) < PRIOR_REACH)) return -Infinity;
    const filter = new HarrisFilter(lattice, parametersAt(point, design), design.stepsPerDay);
    return filter.advance(observations) - scores.reduce((total, score) => total + score * score, 0) / 2;
  };
}

interface ChainInput {
  problem: HiddenProblem;
  approximation: Approximation;
  length: number;
  start?: Float64Array;
}

function runChain({ problem, approximation, length, start }: ChainInput, context: WorkContext): Float64Array[] {
  const logPosterior = hiddenLogPosterior(problem);
  let evaluations = 0;
  const reporting: LogDensity = (point) => {
    context.progress(evaluations++ / length, 'Sampling the posterior');
    return logPosterior(point);
  };
  return metropolisChain(reporting, approximation, length, createStream(context.seed), start);
}

const chainChunk = defineParallelStep('hidden-harris-chain', runChain);

function findMode(problem: HiddenProblem, warm?: Approximation): Approximation {
  const logPosterior = hiddenLogPosterior(problem);
  const { means } = hiddenPrior(problem.design);
  if (warm && logPosterior(warm.centre) > logPosterior(means)) {
    return laplaceApproximation(logPosterior, warm.centre, warm.covariance);
  }
  // Brief, small changes of level are easily taken for noise, which makes a second mode. So one search starts from them.
  const restless = means.slice();
  restless.set([Math.log(0.7), means[1], Math.log(0.3)]);
  const [first, second] = [means, restless].map((start) => laplaceApproximation(logPosterior, start));
  return logPosterior(second.centre) > logPosterior(first.centre) ? second : first;
}

/** One short chain from the mode, in this process: enough to carry the parameters' uncertainty into forecasts. */
export function sketchHiddenPosterior(
  problem: HiddenProblem,
  length: number,
  context: WorkContext,
  warm?: Approximation,
): HiddenPosterior {
  const laplace = findMode(problem, warm);
  return { laplace, chains: [runChain({ problem, approximation: laplace, length, start: laplace.centre }, context)] };
}

function thinningFor({ lattice, observations }: HiddenProblem, chains: Float64Array[][]): number {
  const drawCount = chains.length * chains[0].length;
  const sizes = chains[0][0].map((_, i) =>
    effectiveSampleSize(chains.map((chain) => Float64Array.from(chain, (point) => point[i]))),
  );
  const efficiency = Math.min(...sizes) / drawCount;
  if (efficiency >= LEAST_EFFICIENCY) return 1;
  const cost = drawCount * lattice.fast.count * lattice.slow.count * observations.offsets.length;
  return Math.min(MOST_THINNING, Math.ceil((1.5 * LEAST_EFFICIENCY) / efficiency), Math.floor(RERUN_BUDGET / cost));
}

/** The chains warm up under the Laplace approximation, pool what they saw into a better proposal, and go on under it. */
export async function sampleHiddenPosterior(
  problem: HiddenProblem,
  { chains, warmUp, draws }: SamplingEffort,
  context: WorkContext,
): Promise<HiddenPosterior> {
  context.progress(0, 'Finding the posterior mode');
  const laplace = findMode(problem);
  const goOn = (earlier: Float64Array[][], length: number, stage: WorkContext): Promise<Float64Array[][]> => {
    const settled = earlier.flatMap((chain) => chain.slice(Math.floor(chain.length / 5)));
    const approximation = adaptApproximation(laplace, settled);
    const inputs = earlier.map((chain) => ({ problem, approximation, length, start: chain[chain.length - 1] }));
    return stage.map(chainChunk, inputs);
  };
  const warmed = await stageOf(context, 'warm-up', 0.1, 0.3).map(
    chainChunk,
    Array.from({ length: chains }, () => ({ problem, approximation: laplace, length: warmUp })),
  );
  const first = await goOn(warmed, draws, stageOf(context, 'draws', 0.3, 0.8));
  const thinning = thinningFor(problem, first);
  if (thinning < 2) return { laplace, chains: first };
  const second = await goOn(first, draws * thinning, stageOf(context, 'more-draws', 0.8, 1));
  return { laplace, chains: second.map((chain) => chain.filter((_, step) => (step + 1) % thinning === 0)) };
}
