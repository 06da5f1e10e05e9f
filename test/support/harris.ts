import { createContext } from '../../src-engine/core/work.ts';
import { chiSquareSurvival } from '../../src-engine/numeric/special.ts';
import { observationsOf } from '../../src-engine/processes/harris/hidden/emissions.ts';
import { latticeFor } from '../../src-engine/processes/harris/hidden/lattice.ts';
import {
  type HiddenParameters,
  hiddenPrior,
  parametersAt,
} from '../../src-engine/processes/harris/hidden/parameters.ts';
import { sampleHiddenPosterior } from '../../src-engine/processes/harris/hidden/posterior.ts';
import { ladderOn, nextRung, RUNG } from '../../src-engine/processes/harris/hidden/slow-level.ts';
import { gibbsChain, type GibbsVariant } from '../../src-engine/processes/harris/observed/gibbs.ts';
import { gigMarginal } from '../../src-engine/processes/harris/observed/gig-marginal.ts';
import { problemOf } from '../../src-engine/processes/harris/observed/likelihood.ts';
import { discreteMarginal } from '../../src-engine/processes/harris/observed/marginal.ts';
import { tallyPath } from '../../src-engine/processes/harris/observed/path.ts';
import { categoricalSampler } from '../../src-engine/random/categorical.ts';
import { drawGamma } from '../../src-engine/random/gamma.ts';
import { GigSampler } from '../../src-engine/random/gig.ts';
import { createStream, type RandomStream } from '../../src-engine/random/stream.ts';
import { observe } from '../../src-engine/studies/harris/paper.ts';

/** Measures of the hidden-state model, one step after another, with levels off the lattice. */
export function hiddenMeasures(
  parameters: HiddenParameters,
  stepsPerDay: number,
  length: number,
  random: RandomStream,
) {
  const { alpha, law, noise, slow } = parameters;
  const sampler = new GigSampler(law);
  const logs = slow ? Float64Array.from({ length: 19 }, (_, rung) => (rung - 8) * RUNG) : Float64Array.of(0);
  const ladder = ladderOn(logs, slow);
  let [level, rung] = [sampler.draw(random), categoricalSampler(ladder.weights)(random)];
  return Float64Array.from({ length }, () => {
    if (random.exponential() < alpha / stepsPerDay) level = sampler.draw(random);
    rung = nextRung(ladder, rung, random);
    const error = drawGamma(random, noise.samplingShape) / noise.samplingShape;
    return (level * Math.exp(logs[rung]) * error * (noise.burstShape - 1)) / drawGamma(random, noise.burstShape);
  });
}

// Simulation-based calibration (Talts and others 2018): with parameters drawn from the prior, the share of posterior
// draws below the truth is uniform. Each function gives those shares for one simulated sample.

const shareBelow = (draws: number[], truth: number) => draws.filter((draw) => draw < truth).length / draws.length;

export async function hiddenRanks(
  seed: string,
  { length, draws, hasSlow }: { length: number; draws: number; hasSlow: boolean },
) {
  const random = createStream(seed);
  const design = { stepsPerDay: 1, usualCount: 15, logLevel: 0, hasSlow };
  const { means, deviations } = hiddenPrior(design);
  const truth = means.map((mean, i) => mean + deviations[i] * random.normal());
  const values = hiddenMeasures(parametersAt(truth, design), 1, length, random);
  const measures = { values, counts: values.map(() => 15) };
  // The prior stays put, while the lattice follows the data as it does in a fit.
  const lattice = latticeFor(
    measures,
    { ...design, logLevel: Math.log(values.slice().sort()[length >> 1]) },
    hasSlow ? 24 : 64,
  );
  const problem = { design, lattice, observations: observationsOf(measures, lattice, 15) };
  const { chains } = await sampleHiddenPosterior(problem, { chains: 2, warmUp: draws / 2, draws }, createContext(seed));
  return Array.from(truth, (value, i) =>
    shareBelow(
      chains.flat().map((point) => point[i]),
      value,
    ),
  );
}

/** At irregular times. The shares are of alpha and then of Q's parameters. */
export function gibbsRanks(seed: string, variant: GibbsVariant, discrete: boolean, draws: number) {
  const random = createStream(seed);
  const priorRate = 0.5;
  const alpha = random.exponential() / priorRate;
  let time = 0;
  const times = Float64Array.from({ length: 60 }, () => (time += 0.5 * random.exponential()));
  const weights = [0, 1, 2].map(() => random.exponential());
  const shares = weights.map((weight) => weight / (weights[0] + weights[1] + weights[2]));
  const law = { lambda: 2 * random.normal(), kappa: 5 * random.exponential(), eta: random.exponential() };
  const marginal = discrete ? { draw: categoricalSampler(shares) } : new GigSampler(law);
  const tally = tallyPath(observe(marginal, alpha, times, random), discrete);
  const family = discrete
    ? discreteMarginal(tally, [0, 1, 2])
    : gigMarginal(tally, { prior: { lambdaDeviation: 2, kappaMean: 5, etaMean: 1 } });
  const chain = gibbsChain(problemOf(tally, family), { variant, draws, priorRate }, random);
  const truths = [alpha, ...(discrete ? shares : Object.values(law))];
  return truths.map((truth, i) =>
    shareBelow(
      chain.map((draw) => [draw.alpha, ...draw.law][i]),
      truth,
    ),
  );
}

/** For each parameter, the p-value of Pearson's test that its shares are uniform. */
export function uniformityPValues(ranks: number[][], bins = 5) {
  return ranks[0].map((_, parameter) => {
    const counts = new Array<number>(bins).fill(0);
    for (const shares of ranks) counts[Math.min(bins - 1, Math.floor(shares[parameter] * bins))]++;
    const expected = ranks.length / bins;
    return chiSquareSurvival(
      counts.reduce((total, count) => total + (count - expected) ** 2 / expected, 0),
      bins - 1,
    );
  });
}
