/** All that a worker can be asked to do. The main process never computes and never opens a project. */
import { InputError } from '../../src-engine/core/errors.ts';
import { parseOptions } from '../../src-engine/core/options.ts';
import type { Block } from '../../src-engine/core/report.ts';
import type { PositionList } from '../../src-engine/market/positions.ts';
import { findSimulator } from '../../src-engine/processes/registry.ts';
import type { ParameterSet } from '../../src-engine/processes/simulator.ts';
import { readPastedPositions } from '../../src-engine/reading/positions/pasted.ts';
import { describeCatalog } from '../../src-engine/tasks/catalog.ts';
import { attach, detach } from '../project/attachments.ts';
import { listContents, openProject } from '../project/contents.ts';
import { readDataset, renameDataset } from '../project/datasets.ts';
import { deleteDatasetAndRuns, deleteRuns } from '../project/deleting.ts';
import { deleteParameterSet, saveParameterSet } from '../project/parameter-sets.ts';
import { changeProject, type Database, readProject } from '../project/project-file.ts';
import type { RunRecord } from '../project/records.ts';
import { abandonRun, readRun, renameRun } from '../project/runs.ts';
import { readWatchlistEntries, type WatchlistEntry } from '../project/watchlist-memory.ts';
import { deleteWatchlist, setWatchlistEntries } from '../project/watchlists.ts';
import { execute } from './execute.ts';
import { exportCsv, exportPage } from './exporting.ts';
import { storeAgain } from './unstored.ts';
import { type RunAddress, viewFigure, viewRun } from './viewing.ts';

/** Makes an operation of a change to the project: its input is the project's path and the change's arguments. */
function change<Values extends unknown[]>(action: (database: Database, ...values: Values) => void) {
  return ([project, ...values]: [string, ...Values]): null => {
    changeProject(project, (database) => action(database, ...values));
    return null;
  };
}

function previewParameters({ simulator: name, parameters }: ParameterSet): Block[] {
  const simulator = findSimulator(name);
  return simulator.preview(parseOptions(simulator.parameters, parameters, simulator.label));
}

function readPositions([project, id]: [string, number]): PositionList {
  const dataset = readProject(project, (database) => readDataset(database, id));
  if ('list' in dataset && dataset.list.kind === 'positions') return dataset.list;
  throw new InputError(`"${dataset.name}" is no list of positions.`, 'Choose a book.');
}

export const operations = {
  describeCatalog,
  openProject,
  listContents,
  findRun: ({ project, id }: RunAddress): RunRecord => readProject(project, (database) => readRun(database, id)),
  execute,
  storeAgain,
  viewRun,
  viewFigure,
  previewParameters,
  exportCsv,
  exportPage,
  abandonRun: change(abandonRun),
  renameRun: change(renameRun),
  deleteRuns: (values: Parameters<typeof deleteRuns>): void => deleteRuns(...values),
  renameDataset: change(renameDataset),
  deleteDataset: (values: Parameters<typeof deleteDatasetAndRuns>): void => deleteDatasetAndRuns(...values),
  attach: change(attach),
  detach: change(detach),
  readPositions,
  readPastedPositions,
  readWatchlist: ([project, name]: [string, string]): WatchlistEntry[] =>
    readProject(project, (database) => readWatchlistEntries(database, name)),
  setWatchlistEntries: change(setWatchlistEntries),
  deleteWatchlist: change(deleteWatchlist),
  saveParameterSet: change(saveParameterSet),
  deleteParameterSet: change(deleteParameterSet),
} as const;
