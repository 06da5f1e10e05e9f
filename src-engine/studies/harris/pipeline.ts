import { formatFixed } from '../../core/wording/numbers.ts';
import { createContext } from '../../core/work.ts';
import { type Gig, gigDivergence } from '../../numeric/gig.ts';
import { blockSums } from '../../numeric/running-sums.ts';
import { median } from '../../numeric/statistics.ts';
import { centralLaw } from '../../processes/harris/gig-coordinates.ts';
import { followLevels } from '../../processes/harris/hidden/projection.ts';
import { parametersAt } from '../../processes/harris/hidden/parameters.ts';
import { hiddenProblem, sketchHiddenPosterior } from '../../processes/harris/hidden/posterior.ts';
import { centreOf } from '../../processes/harris/observed/estimators.ts';
import { gibbsChain } from '../../processes/harris/observed/gibbs.ts';
import { gigFrom, gigMarginal } from '../../processes/harris/observed/gig-marginal.ts';
import { mergeNearValues, tallyPath } from '../../processes/harris/observed/path.ts';
import { driftPosterior } from '../../processes/harris/price-equation.ts';
import { exponentialHolding } from '../../processes/harris/simulation/holding-times.ts';
import { harrisPath } from '../../processes/harris/simulation/path.ts';
import { harrisPrices } from '../../processes/harris/simulation/prices.ts';
import { GigSampler } from '../../random/gig.ts';
import type { RandomStream } from '../../random/stream.ts';
import { defineExperiment, meanEstimate } from '../monte-carlo.ts';
import type { StudyTable, Study } from '../study.ts';
import * as paper from './paper.ts';

const SLOTS = 26;
const MINUTES = 15;
const DRAWS = 150;
const LENGTHS = [40, 250];
/** mu and beta are uniform on (-2, 2); the prior has that mean and variance. */
const DRIFT_RANGE = 4;
const DRIFT_PRIOR = { meanMu: 0, varMu: 4 / 3, meanBeta: 0, varBeta: 4 / 3 };

interface VarianceEstimate {
  alpha: number;
  law: Gig;
  /** Each slot's spot variance, as it enters the price equation. */
  spot: Float64Array;
}

function estimateAsPublished(measured: Float64Array, random: RandomStream): VarianceEstimate {
  const times = measured.map((_, slot) => slot / SLOTS);
  const tally = tallyPath({ times, values: mergeNearValues(measured, 1e-5) }, false);
  const marginal = gigMarginal(tally, { prior: paper.LAW_PRIOR });
  const problem = { tally, marginal, greatestAlpha: paper.GREATEST_ALPHA };
  const { alpha, law } = centreOf(problem, gibbsChain(problem, { variant: 'b-printed', draws: DRAWS }, random));
  return { alpha, law: gigFrom(law), spot: measured };
}

function estimateHidden(measured: Float64Array, random: RandomStream): VarianceEstimate {
  const problem = hiddenProblem({ values: measured, counts: measured.map(() => MINUTES) }, SLOTS, 48, false);
  const { design, lattice, observations } = problem;
  const { laplace, chains } = sketchHiddenPosterior(problem, DRAWS, createContext(String(random.bits())));
  const draws = chains[0].map((point) => parametersAt(point, design));
  return {
    alpha: median(Float64Array.from(draws, ({ alpha }) => alpha)),
    law: centralLaw(draws.map(({ law }) => law)),
    spot: followLevels(lattice, parametersAt(laplace.centre, design), SLOTS, observations),
  };
}

const METHODS = [
  { row: 'As published', estimate: estimateAsPublished },
  { row: 'Hidden state', estimate: estimateHidden },
];
const PRINTED = { mu: 0.18, beta: 0.1, alpha: 0.22, Q: 0.2 };

/** Gives each method's errors in the order of `PRINTED`. */
const experiment = defineExperiment<number>(
  'harris-pipeline',
  (days, random) => () => {
    const [alpha, law] = [paper.drawAlpha(random), paper.drawLaw(random)];
    const [mu, beta] = [random.uniform(), random.uniform()].map((share) => DRIFT_RANGE * (share - 0.5));
    const path = harrisPath(new GigSampler(law), exponentialHolding(alpha), days, random);
    const model = { mu, beta, jumpsPerDay: 0, jumpDeviation: 0, pattern: [], cycleDays: 1 };
    const minutes = harrisPrices(path, model, { days, stepsPerDay: SLOTS * MINUTES }, random).returns;
    const measured = blockSums(
      minutes.map((minute) => SLOTS * minute ** 2),
      MINUTES,
    );
    const returns = blockSums(minutes, MINUTES);
    return METHODS.flatMap(({ estimate }) => {
      const found = estimate(measured, random);
      const steps = {
        returns,
        lengths: returns.map(() => 1 / SLOTS),
        variances: found.spot.map((spot) => spot / SLOTS),
      };
      const { meanMu, meanBeta } = driftPosterior(steps, DRIFT_PRIOR);
      return [
        Math.abs(meanMu - mu) / DRIFT_RANGE,
        Math.abs(meanBeta - beta) / DRIFT_RANGE,
        Math.abs(found.alpha - alpha) / paper.GREATEST_ALPHA,
        gigDivergence(law, found.law),
      ];
    });
  },
  4,
);

const REASONS = [
  'Realized variance is noisy, so every slot differs from the last: the published estimator returns the sampling rate ' +
    'for alpha, and the noise widens Q and biases mu and beta. The paper does not say how it sampled the returns.',
  'The hidden-state estimator separates the noise from the process, and mu and beta use sums where appendix B.3 prints ' +
    'means. The errors also depend on the length of the sample, which the paper does not state.',
];

function panel(days: number, samples: Float64Array[]): StudyTable {
  const cells = METHODS.flatMap(({ row }, method) =>
    Object.entries(PRINTED).map(([column, printed], index) => ({
      row,
      column,
      printed,
      reason: REASONS[method],
      ...meanEstimate(samples[4 * method + index]),
    })),
  );
  const caption = "Mean absolute errors over the width of each parameter's range; for Q, the mean divergence.";
  return { title: `${days} days of minute returns`, caption, rowLabel: 'Estimator', decimals: 2, cells };
}

export const pipelineStudy: Study = {
  name: 'harris-pipeline',
  label: 'Section 4.3: From returns to parameters',
  paper: paper.PAPER,
  description:
    'GIG-Harris prices with random parameters are measured in 15-minute slots and estimated, as published and as a ' +
    "hidden state. The paper does not state the sample's length or frequency, so two lengths are shown.",
  defaultReplications: 100,
  printedReplications: 100,
  needsDataset: false,
  async run({ replications }, context) {
    const samples = await experiment(LENGTHS, replications, context);
    const [published, hidden] = [2, 6].map((index) => formatFixed(meanEstimate(samples[1][index]).value, 2));
    return {
      comparisons: LENGTHS.map((days, design) => panel(days, samples[design])),
      mixedUnits: true,
      finding: `On ${LENGTHS[1]} days the error in alpha is ${hidden} as a hidden state and ${published} as published.`,
    };
  },
};
