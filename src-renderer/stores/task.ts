import { computed, reactive } from 'vue';
import type { Field } from '../../src-engine/core/options.ts';
import type { Job, RunRecord } from '../../src-main/api/contract.ts';
import { taskOf } from './task-notes.ts';
import { useRuns, type TaskState, type Draft, type Values } from './runs.ts';
import { useWorkspace } from './workspace.ts';

/** One task on the selected data set, as its view sees it. */
export interface TaskHandle {
  readonly name: string;
  readonly fields: Field[];
  readonly state: TaskState;
  readonly finished: RunRecord[];
  /** The run on show: the one opened from History, or else the latest. */
  readonly run: RunRecord | undefined;
  readonly draft: Draft;
  readonly job: Job | undefined;
  readonly busy: boolean;
  edit(input: Values, rest?: Omit<Draft, 'input'>): void;
  /** Runs the form's content, with `input` over it. */
  execute(input?: Values): Promise<RunRecord | null>;
}

interface Scope {
  /** Narrows the runs that the view may show. */
  belongs?(run: RunRecord): boolean;
  onDataset?: boolean;
}

export function useTask(
  name: string,
  { belongs = () => true, onDataset = taskOf(name).onDataset }: Scope = {},
): TaskHandle {
  const workspace = useWorkspace();
  const runs = useRuns();
  const datasetId = computed(() => (onDataset ? workspace.dataset?.id : undefined));
  const fields = computed(() => workspace.catalog.tasks[name]?.fields ?? []);
  const state = computed(() => runs.stateOf(name, datasetId.value));
  const finished = computed(() => runs.finishedRuns(name, datasetId.value).filter(belongs));
  const run = computed(() => finished.value.find(({ id }) => id === state.value.openedId) ?? finished.value.at(-1));
  const draft = computed((): Draft => state.value.draft ?? { input: run.value?.input ?? {}, seed: run.value?.seed });
  const job = computed(() =>
    workspace.jobs.find((one) => one.task === name && (!datasetId.value || one.datasetId === datasetId.value)),
  );
  const busy = computed(() => state.value.pending > 0 || job.value !== undefined);

  function edit(input: Values, rest: Omit<Draft, 'input'> = {}): void {
    state.value.draft = { ...draft.value, ...rest, input: { ...draft.value.input, ...input } };
  }

  function execute(input: Values = {}): Promise<RunRecord | null> {
    return runs.execute({
      task: name,
      datasetId: datasetId.value,
      ...draft.value,
      input: { ...draft.value.input, ...input },
    });
  }

  return reactive({ name, fields, state, finished, run, draft, job, busy, edit, execute });
}
