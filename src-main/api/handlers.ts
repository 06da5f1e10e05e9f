import { z } from 'zod';
import { existsSync } from 'node:fs';
import { InputError } from '../../src-engine/core/errors.ts';
import { parseOptions } from '../../src-engine/core/options.ts';
import type { InspectSummary } from '../../src-engine/tasks/inspect.ts';
import type { ImportEachSummary } from '../../src-engine/tasks/many/import-each.ts';
import { type Role, ROLE_NAMES } from '../../src-engine/tasks/roles.ts';
import type { OperationInput } from '../jobs/pool.ts';
import { repeatRequest } from '../jobs/run-job.ts';
import { VERSION } from '../project/version.ts';
import { commandFor } from './command-text.ts';
import { DEFAULT_SEED, type Method, type Reply, type Request, requestSchemas, type Responses } from './contract.ts';
import { replyOf, type Session } from './session.ts';

type Handlers = { [Name in Method]: (request: Request<Name>) => Responses[Name] | Promise<Responses[Name]> };

type Change =
  | 'attach'
  | 'detach'
  | 'renameRun'
  | 'deleteRuns'
  | 'renameDataset'
  | 'deleteDataset'
  | 'setWatchlistEntries'
  | 'deleteWatchlist'
  | 'saveParameterSet'
  | 'deleteParameterSet';

const EXAMPLE_NAME = 'Example (simulated)';

const roleNamed = (name: string): Role => parseOptions(z.enum(ROLE_NAMES), name, 'a role');

function createHandlers(session: Session): Handlers {
  const { pool, project, jobs, files, dialogs, unstored } = session;
  const path = (): string => project.require().path;
  const findRun = (id: number) => pool.query('findRun', { project: path(), id });
  let inspection = new AbortController();

  async function change<Name extends Change>(name: Name, input: OperationInput<Name>): Promise<null> {
    await pool.query(name, input);
    await project.refresh();
    return null;
  }

  function inspect(task: string, input: Record<string, unknown>, ids: string[], against: string | null) {
    inspection.abort();
    inspection = new AbortController();
    const run = { task, input, seed: DEFAULT_SEED, project: against, isDryRun: true, files: files.pathsOf(ids) };
    return jobs.track(
      { task: 'inspect', datasetId: null },
      (options) => pool.run('execute', run, options),
      inspection.signal,
    );
  }

  return {
    'app.describe': async () => ({ version: VERSION, catalog: await session.catalog() }),
    'app.state': async () => {
      await project.settled();
      return { workspace: project.workspace(), jobs: jobs.list() };
    },

    'project.create': async ({ name }) => {
      const chosen = name || !dialogs ? project.unusedPathFor(name ?? 'Untitled') : await dialogs.chooseNewProject();
      if (chosen === null) return false;
      if (existsSync(chosen)) {
        throw new InputError(
          `"${chosen}" already exists, and Volscope never replaces a project.`,
          'Choose a new name.',
        );
      }
      await project.open(chosen, true);
      return true;
    },
    'project.open': async (request) => {
      if (request.path !== undefined && !project.workspace().recent.some((known) => known.path === request.path)) {
        throw new InputError('That project is not among the recent ones.', 'Open it from its folder.');
      }
      const chosen = request.path ?? (await dialogs?.chooseProject());
      if (chosen) await project.open(chosen);
      return Boolean(chosen);
    },
    'project.example': async () => {
      await project.open(project.pathFor(EXAMPLE_NAME), true);
      if (project.require().contents.datasets.length > 0) return null;
      await session.execute({ task: 'example', input: { book: true }, seed: DEFAULT_SEED });
      return null;
    },
    'project.close': () => {
      project.close();
      return null;
    },

    'files.inspect': async (request) => {
      const { summary, report } = await inspect('inspect', { reading: request.reading }, request.files, null);
      return { summary: summary as InspectSummary, report };
    },
    'files.inspectEach': async ({ files: ids, reading }) =>
      (await inspect('inspect-each', { reading, append: true }, ids, project.path)).summary as ImportEachSummary,

    'run.execute': ({ seed = DEFAULT_SEED, files: ids = [], inputs, ...request }) =>
      session.execute({
        ...request,
        inputs: inputs?.map(({ role, datasetId }) => ({ role: roleNamed(role), datasetId })),
        seed,
        files: files.pathsOf(ids),
      }),
    'run.repeat': async ({ id }) => {
      const project = path();
      const run = await findRun(id);
      files.requirePicked(run.files);
      return session.execute(repeatRequest(run, (await session.catalog()).tasks[run.task]), project);
    },
    'run.read': ({ id }) => pool.query('viewRun', { project: path(), id }),
    'run.figure': (request) => pool.query('viewFigure', { project: path(), ...request }),
    'run.command': async ({ id }) => commandFor(await findRun(id), project.require(), await session.catalog()),
    'run.rename': ({ id, title }) => change('renameRun', [path(), id, title]),
    'run.delete': ({ ids }) => change('deleteRuns', [path(), ids]),
    'unstored.list': () => unstored.list(),
    'unstored.store': async ({ id }) => {
      const stored = await unstored.store(id, project.path);
      await (project.path === null ? project.open(stored.project) : project.refresh());
      return stored.project === project.path ? stored.run : null;
    },
    'unstored.discard': ({ id }) => {
      unstored.discard(id);
      return null;
    },
    'job.cancel': ({ id }) => {
      jobs.cancel(id);
      return null;
    },

    'dataset.rename': ({ id, name }) => change('renameDataset', [path(), id, name]),
    'dataset.attach': ({ id, role, attachedId }) =>
      change('attach', [path(), { datasetId: id, role: roleNamed(role), attachedId }]),
    'dataset.detach': ({ id, attachedId }) => change('detach', [path(), id, attachedId]),
    'dataset.delete': ({ id }) => {
      for (const job of jobs.list()) if (job.datasetId === id) jobs.cancel(job.id);
      return change('deleteDataset', [path(), id]);
    },

    'positions.read': ({ id }) => pool.query('readPositions', [path(), id]),
    'positions.parse': ({ text }) => pool.query('readPastedPositions', text),
    'watchlist.read': ({ name }) => pool.query('readWatchlist', [path(), name]),
    'watchlist.set': ({ name, role, datasetIds }) =>
      change('setWatchlistEntries', [path(), name, roleNamed(role), datasetIds]),
    'watchlist.delete': ({ name }) => change('deleteWatchlist', [path(), name]),

    'parameterSet.save': async ({ name, ...set }) => {
      await pool.query('previewParameters', set);
      if (project.path === null) await project.open(project.unusedPathFor('Untitled'), true);
      return change('saveParameterSet', [path(), name, set]);
    },
    'parameterSet.delete': ({ id }) => change('deleteParameterSet', [path(), id]),
    'parameterSet.preview': (set) => pool.query('previewParameters', set),
  };
}

/** Answers the window's calls. Whatever arrives is checked against the contract first. */
export function createApi(session: Session): (method: unknown, request: unknown) => Promise<Reply<unknown>> {
  const handlers = createHandlers(session);
  return (method, request) =>
    replyOf(() => {
      if (typeof method !== 'string' || !Object.hasOwn(requestSchemas, method)) throw new Error('No such call.');
      const handler = handlers[method as Method] as (request: unknown) => unknown;
      return handler(parseOptions<unknown>(requestSchemas[method as Method], request, method));
    });
}
