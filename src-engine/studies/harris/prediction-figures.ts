import { formatFixed } from '../../core/wording/numbers.ts';
import { evenlySpaced, mean } from '../../numeric/statistics.ts';
import { gibbsChain } from '../../processes/harris/observed/gibbs.ts';
import { gigMarginal } from '../../processes/harris/observed/gig-marginal.ts';
import { discreteMarginal } from '../../processes/harris/observed/marginal.ts';
import { tallyPath } from '../../processes/harris/observed/path.ts';
import {
  forecastFigure,
  forecastPath,
  type NextChange,
  nextChange,
  nextChangeFigure,
} from '../../processes/harris/observed/prediction.ts';
import { GigSampler } from '../../random/gig.ts';
import { createStream, type RandomStream } from '../../random/stream.ts';
import { defineExperiment, meanEstimate } from '../monte-carlo.ts';
import type { Cell, Study } from '../study.ts';
import * as paper from './paper.ts';

const PER_DAY = 25;
const DRAWS = 200;
const FIGURE_2_DAYS = 28;
const grid = (days: number): Float64Array => evenlySpaced(0, days, days * PER_DAY + 1);

/** Figure 2: five equally likely values and alpha = 2. */
function waitAfterFigure2(random: RandomStream): NextChange {
  const path = paper.observe(paper.uniformOnFive, 2, grid(FIGURE_2_DAYS), random);
  const tally = tallyPath(path, true);
  const marginal = discreteMarginal(tally, paper.FIVE_VALUES, paper.EQUAL_SHARES);
  const problem = { tally, marginal, greatestAlpha: paper.GREATEST_ALPHA };
  const draws = gibbsChain(problem, { variant: 'a', draws: DRAWS }, random);
  return nextChange(marginal, draws, path.values[path.values.length - 1]);
}

/** Figure 3: GIG(-2, 4, 1) and alpha = 3, with ten days forecast from the first forty. */
function forecastOfFigure3(random: RandomStream) {
  const { times, values } = paper.observe(new GigSampler({ lambda: -2, kappa: 4, eta: 1 }), 3, grid(50), random);
  const known = 40 * PER_DAY + 1;
  const path = { times: times.slice(0, known), values: values.slice(0, known) };
  const tally = tallyPath(path, false);
  const problem = { tally, marginal: gigMarginal(tally), greatestAlpha: paper.GREATEST_ALPHA };
  const draws = gibbsChain(problem, { variant: 'b', draws: DRAWS }, random);
  const forecast = forecastPath(path, { ...problem, draws }, { times: times.slice(known), levels: [90] }, random);
  return { path, forecast, heldOut: values.slice(known) };
}

const experiment = defineExperiment<null>(
  'harris-prediction',
  (_, random) => () => {
    const wait = waitAfterFigure2(random);
    const { forecast, heldOut } = forecastOfFigure3(random);
    const [{ lower, upper }] = forecast.bands;
    const inside = mean(heldOut.map((value, i) => Number(value >= lower[i] && value <= upper[i])));
    return [FIGURE_2_DAYS + wait.mean, wait.probabilityWithin(1), inside];
  },
  5,
);

export const predictionStudy: Study = {
  name: 'harris-figure-3',
  label: 'Figures 2 and 3: Predicting a path',
  paper: paper.PAPER,
  description:
    'When a path like that of Figure 2 next jumps, and 90% HPD bands for the last ten days of a path like that of ' +
    "Figure 3. Paths are seen 25 times a day. The paper's numbers come from one path, and ours are means over many.",
  defaultReplications: 40,
  printedReplications: 1,
  needsDataset: false,
  async run({ replications }, context) {
    const [samples] = await experiment([null], replications, context);
    const rows = ['Mean time of the next jump (day)', 'Chance of a jump within a day', 'Share inside the 90% band'];
    const cells = rows.map((row, i): Cell => ({
      row,
      column: 'Value',
      ...meanEstimate(samples[i]),
      printed: [28.6, 0.79, NaN][i],
    }));
    const random = createStream(context.seed, 'figures');
    const { path, forecast, heldOut } = forecastOfFigure3(random);
    return {
      comparisons: [{ title: 'Predictions', rowLabel: 'Quantity', decimals: 2, cells }],
      blocks: [forecastFigure(path, forecast, 'Process', heldOut), nextChangeFigure(waitAfterFigure2(random))],
      mixedUnits: true,
      finding: `The 90% bands hold ${formatFixed(100 * cells[2].value, 1)}% of the ten days that follow.`,
    };
  },
};
