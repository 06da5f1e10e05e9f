import { createContext } from '../../src-engine/core/work.ts';
import type { MarketHistory } from '../../src-engine/market/history.ts';
import { prepareHistory } from '../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../src-engine/market/series.ts';
import { pathDatasetTask } from '../../src-engine/tasks/path-dataset.ts';
import { type SimulateSummary, simulateTask } from '../../src-engine/tasks/simulate.ts';
import type { TaskOutput } from '../../src-engine/tasks/task.ts';

const nothing = { datasets: {}, files: [], earlierRuns: [] };

export async function simulate(input: object, seed = '1'): Promise<TaskOutput<SimulateSummary>> {
  return simulateTask.run(simulateTask.input.parse(input), nothing, createContext(seed));
}

export async function seriesOfPath(result: TaskOutput, input: object = {}): Promise<MarketSeries> {
  const resources = { ...nothing, earlierRuns: [{ task: 'simulate', input: {}, result }] };
  const { dataset } = await pathDatasetTask.run(pathDatasetTask.input.parse(input), resources, createContext('1'));
  if (!dataset) throw new Error('The task gave no data set.');
  return dataset.series;
}

/** A simulation as a model sees it: measured from its prices, or from another column. */
export async function simulatedHistory(input: object, seed: string, column?: string): Promise<MarketHistory> {
  return prepareHistory(await seriesOfPath(await simulate(input, seed), { column })).history;
}
