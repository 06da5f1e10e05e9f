import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { Attachment, RunRecord, WatchlistEntry } from '../../src-main/api/contract.ts';
import { call, chooseFiles } from '../api/client.ts';
import { useDialog } from './dialog.ts';
import { useRuns, type Values } from './runs.ts';
import { useWorkspace } from './workspace.ts';

/** The list on show, and its rows as the project has them: they fill in while a refresh goes on. */
export const useWatchlist = defineStore('watchlist', () => {
  const workspace = useWorkspace();
  const runs = useRuns();
  const dialog = useDialog();
  const entries = shallowRef<WatchlistEntry[]>([]);

  /** What the last append left out or rescaled. */
  const appendNotes = shallowRef<string[]>([]);

  const lists = computed(() => workspace.project?.watchlists ?? []);
  const list = computed(() => lists.value.find(({ name }) => name === runs.listName) ?? lists.value.at(0));
  const name = computed(() => list.value?.name ?? '');
  /** The list of all symbols is the first, and its members cannot be chosen. */
  const holdsAll = computed(() => list.value === lists.value[0]);
  const belongs = ({ input }: RunRecord) => (input.list ?? lists.value[0]?.name) === name.value;
  const lastRun = computed(() => runs.finishedRuns('watchlist', undefined).findLast(belongs));

  let isReading = false;
  let isDue = false;

  /** Changes that come while rows are being read are taken up in one further reading. */
  async function load(): Promise<void> {
    isDue = true;
    if (isReading) return;
    isReading = true;
    while (isDue) {
      isDue = false;
      const isShown = list.value && workspace.view === 'watchlist';
      if (isShown) entries.value = await call('watchlist.read', { name: name.value }).catch(() => []);
    }
    isReading = false;
  }

  watch([name, () => workspace.project?.path], () => ([entries.value, appendNotes.value] = [[], []]), {
    flush: 'sync',
  });
  watch([name, () => workspace.project, () => workspace.view], load, { immediate: true });

  const setEntries = (role: Attachment['role'], datasetIds: number[], listName = name.value) =>
    call('watchlist.set', { name: listName, role, datasetIds });

  /** With the settings of the last refresh. */
  function refresh(input: Values = {}): Promise<RunRecord | null> {
    const last = lastRun.value;
    return runs.execute({
      task: 'watchlist',
      seed: last?.seed,
      input: { ...last?.input, refit: false, ...input, list: name.value },
    });
  }

  async function appendAndRefresh(): Promise<void> {
    const files = (await chooseFiles()).map(({ id }) => id);
    const run = files.length > 0 && (await runs.execute({ task: 'import-each', input: { append: true }, files }));
    if (!run) return;
    appendNotes.value = (await call('run.read', { id: run.id })).report.warnings;
    await refresh();
  }

  /** A name that a list already has adds the symbols to that list. */
  async function addToList(datasetIds: number[]): Promise<void> {
    const text = 'Give a new name, or that of a list to add them to.';
    const wanted = (await dialog.askName('Put the ticked symbols on a list', 'Save', '', text))?.trim();
    if (!wanted) return;
    const held = lists.value.find((one) => one.name === wanted)?.symbolIds ?? [];
    await setEntries('member', [...held, ...datasetIds], wanted);
    await workspace.refresh();
    runs.listName = wanted;
  }

  async function remove(): Promise<void> {
    const text = 'Its fits and its live record leave the project for good. The data sets stay.';
    if (await dialog.confirmDeletion(name.value, text)) await call('watchlist.delete', { name: name.value });
  }

  /** Shows the symbol's own forecast, made from the list's fit and with its settings unless it has been already. */
  function openForecast({ datasetId, row }: WatchlistEntry): void {
    workspace.chosenDatasetId = datasetId;
    workspace.view = row ? 'forecast' : 'data';
    if (!row) return;
    const refreshed = workspace.runs.findLast((run) => run.task === 'watchlist' && belongs(run));
    const own = runs.finishedRuns('forecast', datasetId).at(-1);
    Object.assign(runs.stateOf('forecast', datasetId), { draft: null, openedId: null });
    const isCurrent = own && !own.outOfDate && own.id > (refreshed?.id ?? 0) && own.input.list === name.value;
    if (isCurrent && own.input.horizon === row.days) return;
    const shared = workspace.catalog.tasks.forecast.fields.map((field) => field.name).filter((key) => key !== 'draws');
    const settings = Object.entries(refreshed?.input ?? {}).filter(
      ([key]) => key === 'options' || shared.includes(key),
    );
    const input = { ...Object.fromEntries(settings), pool: true, horizon: row.days, list: name.value };
    void runs.execute({ task: 'forecast', datasetId, input, seed: refreshed?.seed });
  }

  return {
    entries,
    appendNotes,
    lists,
    list,
    name,
    holdsAll,
    lastRun,
    belongs,
    setEntries,
    refresh,
    appendAndRefresh,
    addToList,
    remove,
    openForecast,
  };
});
