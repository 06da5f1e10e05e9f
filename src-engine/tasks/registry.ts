import { InputError } from '../core/errors.ts';
import { backtestTask } from './backtest.ts';
import { correctTask } from './correct.ts';
import { exampleTask } from './example.ts';
import { fitTask } from './fit.ts';
import { forecastTask } from './forecast.ts';
import { harrisPathTask } from './harris-path.ts';
import { importTask } from './import.ts';
import { inspectTask } from './inspect.ts';
import { takingLists } from './list-import.ts';
import { backtestEachTask } from './many/backtest-each.ts';
import { watchlistTask } from './many/watchlist.ts';
import { importEachTask, inspectEachTask } from './many/import-each.ts';
import { measuresTask } from './measures.ts';
import { impliedTask } from './options/implied.ts';
import { optionsTask } from './options/options.ts';
import { priceOptionTask } from './options/price-option.ts';
import { pathDatasetTask } from './path-dataset.ts';
import { backtestBookTask } from './portfolio/backtest-book.ts';
import { portfolioTask } from './portfolio/portfolio.ts';
import { typedPositionsTask } from './portfolio/typed-positions.ts';
import { roughnessTask } from './roughness.ts';
import { simulateTask } from './simulate.ts';
import { studyTask } from './study.ts';
import type { Task } from './task.ts';

export const tasks: Task[] = [
  takingLists(inspectTask),
  takingLists(importTask),
  inspectEachTask,
  importEachTask,
  correctTask,
  exampleTask,
  measuresTask,
  roughnessTask,
  fitTask,
  forecastTask,
  backtestTask,
  watchlistTask,
  backtestEachTask,
  typedPositionsTask,
  portfolioTask,
  backtestBookTask,
  impliedTask,
  optionsTask,
  priceOptionTask,
  simulateTask,
  pathDatasetTask,
  harrisPathTask,
  studyTask,
];

export function findTask(name: string): Task {
  const task = tasks.find((candidate) => candidate.name === name);
  if (task) return task;
  throw new InputError(`This version of Volscope has no task named "${name}".`, 'Update Volscope.');
}
