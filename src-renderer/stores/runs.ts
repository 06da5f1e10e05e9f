import { defineStore } from 'pinia';
import { reactive, ref, watch } from 'vue';
import type { Failure, Request, RunRecord } from '../../src-main/api/contract.ts';
import { call } from '../api/client.ts';
import { taskOf } from './task-notes.ts';
import { failureOf, useNotices } from './notices.ts';
import { useWorkspace } from './workspace.ts';

export type Values = Record<string, unknown>;

/** A form's content. What is absent takes its default. */
export interface Draft {
  input: Values;
  seed?: number;
  usedRunId?: number;
}

/** What the window remembers of one task on one data set. */
export interface TaskState {
  /** Null until the user edits the form, which until then mirrors the run on show. */
  draft: Draft | null;
  /** A run opened from History in place of the latest. */
  openedId: number | null;
  pending: number;
  failure: Failure | null;
  section: string;
}

/** An analysis of data that was given a simulated path in place of a data set. */
const isOnSimulation = (task: string, datasetId: number | null | undefined) => taskOf(task).onDataset && !datasetId;

export const useRuns = defineStore('runs', () => {
  const workspace = useWorkspace();
  const notices = useNotices();
  const states = reactive(new Map<string, TaskState>());
  const dataTab = ref('measures');
  /** The task on show in the Options view, and the chain that it analyses alone. Null leaves the choice to the view. */
  const optionsTab = ref<string | null>(null);
  const chainId = ref<number | null>(null);
  /** The list on show in the Watchlist view, and its tab. */
  const listName = ref<string | null>(null);
  const listTab = ref('Symbols');
  /** The book on show in the Portfolio view, and the task of its tab. */
  const bookId = ref<number | null>(null);
  const bookTab = ref('portfolio');

  // Ids mean nothing in another project. The first project, though, may be made by a run that is under way.
  watch(
    () => workspace.project?.path,
    (_, previous) => previous && states.clear(),
    { flush: 'sync' },
  );

  function stateOf(task: string, datasetId: number | null | undefined): TaskState {
    const key = taskOf(task).onDataset ? `${task}/${datasetId ?? null}` : task;
    if (!states.has(key)) states.set(key, { draft: null, openedId: null, pending: 0, failure: null, section: '' });
    return states.get(key) as TaskState;
  }

  function finishedRuns(task: string, datasetId: number | undefined): RunRecord[] {
    const { onDataset } = taskOf(task);
    return workspace.runs.filter(
      (run) => run.task === task && run.status === 'done' && (!onDataset || run.datasetId === (datasetId ?? null)),
    );
  }

  /** Gives null if the run fails: its view then says why, and so does a notice if the user is elsewhere. */
  async function follow(task: string, datasetId: number | null | undefined, reply: Promise<RunRecord>) {
    const state = stateOf(task, datasetId);
    const { view } = taskOf(task);
    const isOnShow = () =>
      isOnSimulation(task, datasetId)
        ? workspace.view === 'simulate'
        : view !== 'history' && workspace.view === view && state === stateOf(task, workspace.dataset?.id);
    state.pending++;
    state.failure = null;
    try {
      const run = await reply;
      await workspace.refresh();
      state.openedId = null;
      if (!isOnShow()) notices.confirm(`Finished: ${run.title}`);
      return run;
    } catch (error) {
      state.failure = failureOf(error);
      if (!isOnShow()) notices.show(state.failure);
      return null;
    } finally {
      state.pending--;
    }
  }

  function execute(request: Request<'run.execute'>): Promise<RunRecord | null> {
    return follow(request.task, request.datasetId, call('run.execute', request));
  }

  function repeat(run: RunRecord): Promise<RunRecord | null> {
    return follow(run.task, run.datasetId, call('run.repeat', { id: run.id }));
  }

  function open(run: RunRecord): void {
    // The Watchlist view shows a list as it is now, so an earlier refresh of it is read in History.
    const view =
      isOnSimulation(run.task, run.datasetId) || run.task === 'watchlist' ? 'history' : taskOf(run.task).view;
    Object.assign(stateOf(view === 'history' ? view : run.task, run.datasetId), {
      openedId: run.id,
      draft: null,
      failure: null,
    });
    workspace.chosenDatasetId = run.datasetId ?? workspace.chosenDatasetId;
    if (view === 'data') dataTab.value = run.task;
    if (view === 'options') optionsTab.value = run.task;
    if (run.task === 'implied') chainId.value = run.inputs[0]?.datasetId ?? null;
    if (view === 'portfolio') {
      bookId.value = run.inputs.find(({ role }) => role === 'positions')?.datasetId ?? null;
      bookTab.value = run.task;
    }
    if (view === 'watchlist') {
      listName.value = (run.input.list as string | undefined) ?? null;
      listTab.value = 'Backtest';
    }
    workspace.view = view;
  }

  function openBook(id: number): void {
    [bookId.value, bookTab.value, workspace.view] = [id, 'portfolio', 'portfolio'];
  }

  function openChain(id: number): void {
    [optionsTab.value, chainId.value, workspace.view] = ['implied', id, 'options'];
  }

  return {
    listName,
    listTab,
    bookId,
    bookTab,
    openBook,
    dataTab,
    optionsTab,
    chainId,
    openChain,
    stateOf,
    finishedRuns,
    execute,
    repeat,
    open,
  };
});
