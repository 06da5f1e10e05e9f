import { createContext } from '../../src-engine/core/work.ts';
import { prepareHistory } from '../../src-engine/market/prepare-history.ts';
import { harris } from '../../src-engine/models/harris/models.ts';
import { pathDatasetTask } from '../../src-engine/tasks/path-dataset.ts';
import { simulateTask } from '../../src-engine/tasks/simulate.ts';
import { madeUpBars } from '../../test/support/bars.ts';
import { gibbsRanks, hiddenRanks, uniformityPValues } from '../../test/support/harris.ts';
import { timed } from '../support.ts';

function reportCalibration(name: string, ranks: number[][]) {
  const inside = ranks.flat().filter((share) => share >= 0.05 && share < 0.95).length / ranks.flat().length;
  const least = Math.min(...uniformityPValues(ranks, 10));
  console.log(
    `${name}: ${ranks.length} samples, 90% intervals hold ${(100 * inside).toFixed(1)}%, least p-value ${least.toFixed(3)} of ${ranks[0].length}`,
  );
}

export async function calibration() {
  for (const variant of ['a', 'b'] as const) {
    for (const discrete of [false, true]) {
      const ranks = Array.from({ length: 300 }, (_, run) =>
        gibbsRanks(`bench/${variant}${run}`, variant, discrete, 199),
      );
      reportCalibration(`Gibbs-${variant}, ${discrete ? 'discrete' : 'GIG'} Q`, ranks);
    }
  }
  for (const [hasSlow, runs] of [
    [false, 300],
    [true, 100],
  ] as const) {
    const ranks = [];
    for (let run = 0; run < runs; run++)
      ranks.push(await hiddenRanks(`bench/${run}`, { length: 400, draws: 300, hasSlow }));
    reportCalibration(hasSlow ? 'Hidden state with a slow level' : 'Hidden state', ranks);
  }
}

/** The whole way a user goes: continuous-time prices, a data set, cleaning, jumps, periodicity and the fit. */
export async function recovery() {
  const runs = 40;
  const nothing = { datasets: {}, files: [], earlierRuns: [] };
  for (const preset of ['gig-harris', 'gig-harris-stock']) {
    const held = { alpha: 0, lambda: 0, kappa: 0, eta: 0, mu: 0, beta: 0 };
    for (let run = 0; run < runs; run++) {
      const context = createContext(`recovery/${run}`);
      const result = await simulateTask.run(simulateTask.input.parse({ preset }), nothing, context);
      const simulation = { task: 'simulate', input: {}, result };
      const { dataset } = await pathDatasetTask.run(
        pathDatasetTask.input.parse({}),
        { ...nothing, earlierRuns: [simulation] },
        context,
      );
      if (!dataset) throw new Error('The simulation gave no data set.');
      const { history } = prepareHistory(dataset.series);
      const fit = await harris.fit(
        history,
        { step: '15m', options: harris.options.parse({ iterations: 200 }), purpose: 'final' },
        context,
      );
      const { parameters } = harris.summarise(fit, history);
      for (const name of Object.keys(held) as (keyof typeof held)[]) {
        const truth = Number(result.summary.parameters[name]);
        if (parameters[name].lower <= truth && truth <= parameters[name].upper) held[name]++;
      }
    }
    console.log(`${preset}: of ${runs} 95% intervals, these hold the truth:`, held);
  }
}

export async function speed() {
  const { history } = prepareHistory(madeUpBars({ days: 770 }).series);
  const request = { step: '15m', options: harris.options.parse({}), purpose: 'final' } as const;
  const { seconds } = await timed(() => harris.fit(history, request, createContext('1')));
  console.log(`harris on ${history.slots?.time.length} slots, on one core: ${seconds.toFixed(1)} s`);
}
