import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { Attachment, Failure, PickedFile, Responses } from '../../src-main/api/contract.ts';
import { call, chooseFiles } from '../api/client.ts';
import { failureOf, useNotices } from './notices.ts';
import { previewFiles } from './previewing.ts';
import { useRuns, type Values } from './runs.ts';
import { useWatchlist } from './watchlist.ts';
import { useWorkspace } from './workspace.ts';

/** The files on their way into the project, and how they are being read. */
export const useImporting = defineStore('importing', () => {
  const workspace = useWorkspace();
  const runs = useRuns();
  const files = shallowRef<PickedFile[]>([]);
  /** The user's corrections alone; the rest is detected anew each time. */
  const reading = shallowRef<Values>({});
  const preview = shallowRef<Responses['files.inspect'] | null>(null);
  /** Takes the place of `preview` where the files hold several symbols, unless they are to be read as one. */
  const symbols = shallowRef<Responses['files.inspectEach'] | null>(null);
  let isOneSeries = false;
  const failure = shallowRef<Failure | null>(null);
  const activity = ref<'reading' | 'importing' | null>(null);
  const name = ref('');
  const appendTo = ref<number | undefined>();
  /** The role in which the new data set is to be attached to the selected one. A list is offered its own. */
  const chosenRole = ref<Attachment['role'] | null | undefined>();
  const role = computed(() => {
    const { roles } = workspace.catalog;
    const holds = preview.value?.summary.holds;
    if (holds === 'positions') return null;
    const usual = (Object.keys(roles) as Attachment['role'][]).find((name) => holds && roles[name].holds === holds);
    return (workspace.dataset && (chosenRole.value === undefined ? usual : chosenRole.value)) ?? null;
  });
  let latestInspection = 0;

  const fileIds = () => files.value.map((file) => file.id);

  function clear(): void {
    latestInspection++;
    files.value = [];
    reading.value = {};
    preview.value = symbols.value = failure.value = activity.value = null;
    name.value = '';
    appendTo.value = chosenRole.value = undefined;
  }

  async function inspect(): Promise<void> {
    const inspection = ++latestInspection;
    activity.value = 'reading';
    const request = { files: fileIds(), reading: reading.value };
    const outcome = await previewFiles(request, isOneSeries, () => inspection === latestInspection);
    if (inspection !== latestInspection) return;
    activity.value = null;
    failure.value = 'problem' in outcome ? outcome : null;
    symbols.value = 'datasets' in outcome ? outcome : null;
    if ('summary' in outcome) preview.value = outcome;
  }

  async function begin(picked: PickedFile[], datasetId?: number, attachAs?: Attachment['role']): Promise<void> {
    if (picked.length === 0) return;
    clear();
    files.value = picked;
    appendTo.value = datasetId;
    chosenRole.value = attachAs;
    isOneSeries = (datasetId ?? attachAs) !== undefined;
    workspace.view = 'import';
    await inspect();
  }

  async function correct(corrections: Values): Promise<void> {
    const entries = Object.entries({ ...reading.value, ...corrections });
    reading.value = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    await inspect();
  }

  async function confirm(): Promise<void> {
    if (activity.value === 'importing') return;
    const importedFiles = files.value;
    const makesProject = workspace.project === null;
    const datasetId = workspace.findDataset(appendTo.value ?? null)?.id;
    const input = { name: (!datasetId && name.value.trim()) || undefined, reading: reading.value };
    const attachment = !datasetId && role.value && workspace.dataset && { id: workspace.dataset.id, role: role.value };
    latestInspection++;
    activity.value = 'importing';
    const outcome = await call('run.execute', { task: 'import', input, datasetId, files: fileIds() }).catch(failureOf);
    await workspace.refresh();
    const isOnShow = files.value === importedFiles && (workspace.view === 'import' || makesProject);
    if ('problem' in outcome) {
      if (!isOnShow) useNotices().show(outcome);
      if (files.value === importedFiles) [activity.value, failure.value] = [null, outcome];
      return;
    }
    if (attachment && outcome.datasetId !== null)
      await call('dataset.attach', { ...attachment, attachedId: outcome.datasetId });
    if (files.value === importedFiles) clear();
    if (!isOnShow) return useNotices().confirm(`Finished: ${outcome.title}`);
    const made = workspace.findDataset(outcome.datasetId);
    if (made?.holds === 'positions') return runs.openBook(made.id);
    workspace.chosenDatasetId = attachment ? attachment.id : outcome.datasetId;
    workspace.view = made?.holds === 'chain' ? 'options' : 'forecast';
  }

  async function readAsOne(): Promise<void> {
    [isOneSeries, symbols.value] = [true, null];
    await inspect();
  }

  /** A list that has been forecast before is refreshed straight away. */
  async function confirmEach(): Promise<void> {
    if (activity.value) return;
    const importedFiles = files.value;
    activity.value = 'importing';
    const request = { task: 'import-each', input: { reading: reading.value, append: true }, files: fileIds() };
    const outcome = await call('run.execute', request).catch(failureOf);
    await workspace.refresh();
    if (files.value !== importedFiles) return 'problem' in outcome ? useNotices().show(outcome) : undefined;
    if ('problem' in outcome) return void ([activity.value, failure.value] = [null, outcome]);
    clear();
    workspace.view = 'watchlist';
    const watchlist = useWatchlist();
    if (watchlist.lastRun) await watchlist.refresh();
  }

  /** The daily routine. A file that cannot be appended as it stands goes to the Import view, to be put right. */
  async function appendAndForecast(): Promise<void> {
    const datasetId = workspace.dataset?.id;
    const picked = await chooseFiles();
    if (picked.length === 0 || datasetId === undefined) return begin(picked);
    workspace.view = 'forecast';
    const request = { task: 'import', input: {}, datasetId, files: picked.map((file) => file.id) };
    const outcome = await call('run.execute', request).catch(failureOf);
    if ('problem' in outcome) {
      if (outcome.kind === 'cancelled') return;
      await begin(picked, datasetId);
      failure.value = outcome;
      return;
    }
    useNotices().confirm('The new rows are in. Forecasting again…');
    const last = runs.finishedRuns('forecast', datasetId).at(-1);
    await runs.execute({ task: 'forecast', datasetId, input: last?.input ?? {}, seed: last?.seed });
  }

  return {
    files,
    reading,
    preview,
    symbols,
    failure,
    activity,
    name,
    appendTo,
    chosenRole,
    role,
    clear,
    inspect,
    begin,
    correct,
    confirm,
    readAsOne,
    confirmEach,
    appendAndForecast,
    choose: async () => begin(await chooseFiles()),
  };
});
