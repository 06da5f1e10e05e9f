import { formatFixed } from '../../core/wording/numbers.ts';
import { gigDivergence } from '../../numeric/gig.ts';
import { median } from '../../numeric/statistics.ts';
import { centreOf, ESTIMATOR_LABELS, likelihoodEstimates } from '../../processes/harris/observed/estimators.ts';
import { alphaAsPrinted, gibbsChain } from '../../processes/harris/observed/gibbs.ts';
import { gigFrom, gigMarginal } from '../../processes/harris/observed/gig-marginal.ts';
import { discreteMarginal } from '../../processes/harris/observed/marginal.ts';
import { tallyPath } from '../../processes/harris/observed/path.ts';
import { GigSampler } from '../../random/gig.ts';
import { defineExperiment, meanEstimate } from '../monte-carlo.ts';
import type { StudyTable, Study } from '../study.ts';
import * as paper from './paper.ts';

const DAYS = 40;
const SAMPLE_SIZES = [20, 100, 500, 1000];
const DRAWS = 150;
const ALPHA_COLUMNS = [...ESTIMATOR_LABELS, 'Gibbs-b as printed'];

/** Gives the error in alpha for each of `ALPHA_COLUMNS`, then for GIG Q the divergence for each estimator. */
const experiment = defineExperiment<{ size: number; discrete: boolean }>(
  'harris-estimators',
  ({ size, discrete }, random) => {
    const times = new Float64Array(size).map((_, i) => (i * DAYS) / size);
    return () => {
      const [alpha, law] = [paper.drawAlpha(random), paper.drawLaw(random)];
      const path = paper.observe(discrete ? paper.uniformOnFive : new GigSampler(law), alpha, times, random);
      const tally = tallyPath(path, discrete);
      const marginal = discrete
        ? discreteMarginal(tally, paper.FIVE_VALUES, paper.EQUAL_SHARES)
        : gigMarginal(tally, { prior: paper.LAW_PRIOR, greatestKappa: paper.GREATEST_KAPPA });
      const problem = { tally, marginal, greatestAlpha: paper.GREATEST_ALPHA };
      const byGibbs = (['a', 'b'] as const).map((variant) =>
        centreOf(problem, gibbsChain(problem, { variant, draws: DRAWS, priorRate: paper.ALPHA_PRIOR_RATE }, random)),
      );
      const estimates = [...likelihoodEstimates(problem), ...byGibbs];
      // The printed sampler divides by the time of the last change, so a path without one needs a firmer prior.
      const printed = median(new Float64Array(DRAWS).map(() => alphaAsPrinted(tally, 1, random)));
      const alphas = [...estimates.map((estimate) => estimate.alpha), printed];
      return [
        ...alphas.map((estimate) => Math.abs(estimate - alpha) / paper.GREATEST_ALPHA),
        ...(discrete ? [] : estimates.map((estimate) => gigDivergence(law, gigFrom(estimate.law)))),
      ];
    };
  },
  5,
);

const DESIGN =
  'The paper does not state its design. Here the observations are evenly spread over 40 days, which reproduces its ' +
  'NDNJ errors; alpha is sought up to 30, and the Gibbs estimates are posterior medians.';

const REASONS = {
  likelihood:
    "For a continuous Q the printed likelihood adds Q's density to the probability of no jump, which drives alpha " +
    'upward. On the right likelihood a repeated value means no jump, and the error falls with the sample size.',
  jumpTimes:
    'The printed Gibbs-b takes the observed changes for all the jumps, so it shares the bias of NDNJ. Here the time of ' +
    "each gap's first jump is drawn as well, which gives the right posterior.",
  sparse:
    'With so few observations nearly every gap holds a jump, so the result rests on the bound of 30 or the prior, and ' +
    'on the times of observation, none of which the paper states.',
  modes:
    'The paper presumably joins the separate posterior modes of lambda, kappa and eta, which miss the thin ridge that these lie ' +
    'on, and its full conditionals count every observation where only the jumps belong.',
  fewValues:
    'A small alpha leaves only a few distinct values, whose best-fitting law can be far from the truth. Such rare ' +
    'paths rule the mean.',
};

/** By sample size, in the order of `ESTIMATOR_LABELS`. */
const PRINTED = {
  discrete: [
    [0.45, 1.13, 0.83, 0.31, 0.44],
    [0.4, 0.11, 0.12, 0.13, 0.39],
    [0.27, 0.04, 0.04, 0.04, 0.26],
    [0.22, 0.03, 0.03, 0.02, 0.18],
  ],
  continuous: [
    [0.45, 1.72, 1.64, 0.28, 0.45],
    [0.39, 1.54, 1.14, 0.16, 0.38],
    [0.23, 1.55, 1.13, 0.91, 0.21],
    [0.16, 1.51, 1.11, 1.41, 0.14],
  ],
  divergence: [
    [0.09, 0.06, 0.09, 0.69, 0.83],
    [0.02, 0.02, 0.02, 0.28, 0.3],
    [0.01, 0.02, 0.03, 0.17, 0.19],
    [0.01, 0.03, 0.03, 0.13, 0.14],
  ],
};

function alphaReason(column: string, size: number, discrete: boolean): string | undefined {
  if (column === 'Gibbs-b') return REASONS.jumpTimes;
  if (column === 'NDNJ' || column === 'Gibbs-b as printed') return undefined;
  if (!discrete) return REASONS.likelihood;
  return size <= 100 ? REASONS.sparse : undefined;
}

function panel(
  heading: Pick<StudyTable, 'title' | 'caption'>,
  columns: string[],
  samples: Float64Array[][],
  printed: number[][],
  reasonFor: (column: string, size: number) => string | undefined,
): StudyTable {
  const cells = SAMPLE_SIZES.flatMap((size, row) =>
    columns.map((column, index) => ({
      row: formatFixed(size),
      column,
      ...meanEstimate(samples[row][index]),
      printed: printed[row][Math.min(index, ESTIMATOR_LABELS.length - 1)],
      reason: reasonFor(column, size),
    })),
  );
  return { ...heading, rowLabel: 'Observations', decimals: 2, cells };
}

function estimatorStudy(discrete: boolean): Study {
  const [table, law] = discrete ? [1, 'uniform on 1 to 5'] : [2, 'GIG'];
  return {
    name: `harris-table-${table}`,
    label: `Table ${table}: Five estimators, Q ${law}`,
    paper: paper.PAPER,
    description: `Errors of five estimators of a directly observed Harris process whose Q is ${law}. ${DESIGN}`,
    defaultReplications: 100,
    printedReplications: 100,
    needsDataset: false,
    async run({ replications }, context) {
      const designs = SAMPLE_SIZES.map((size) => ({ size, discrete }));
      const samples = await experiment(designs, replications, context);
      const alphas = panel(
        { title: 'Error in alpha', caption: 'The mean of |estimate - alpha| / 30, with alpha uniform on (0, 30).' },
        ALPHA_COLUMNS,
        samples,
        discrete ? PRINTED.discrete : PRINTED.continuous,
        (column, size) => alphaReason(column, size, discrete),
      );
      const [changes, likelihood] = samples[3].map((errors) => formatFixed(meanEstimate(errors).value, 3));
      const finding = `With 1,000 observations the error in alpha is ${likelihood} by maximum likelihood and ${changes} by counting changes.`;
      if (discrete) return { comparisons: [alphas], finding };
      const divergences = panel(
        { title: 'Error in Q', caption: 'The mean Kullback-Leibler divergence of the estimate from the true law.' },
        ESTIMATOR_LABELS,
        samples.map((statistics) => statistics.slice(ALPHA_COLUMNS.length)),
        PRINTED.divergence,
        (column) => (column.startsWith('Gibbs') ? REASONS.modes : REASONS.fewValues),
      );
      return { comparisons: [alphas, divergences], finding, mixedUnits: true };
    },
  };
}

export const estimatorStudies: Study[] = [estimatorStudy(true), estimatorStudy(false)];
