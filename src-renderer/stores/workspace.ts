import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { Catalog, Job, Workspace } from '../../src-main/api/contract.ts';
import { call } from '../api/client.ts';
import type { ViewName } from '../vocabulary.ts';

const VIEWS_WITHOUT_DATA: ViewName[] = ['start', 'import', 'simulate', 'studies'];

/** The host's state as last reported, and where in it the user is looking. */
export const useWorkspace = defineStore('workspace', () => {
  const state = shallowRef<Workspace>({ project: null, recent: [], projectsFolder: '', syncedBy: null });
  const catalog = shallowRef<Catalog>({
    tasks: {},
    roles: {} as Catalog['roles'],
    reading: [],
    models: [],
    usualRivals: [],
    givenParameters: [],
    simulators: [],
    studies: [],
  });
  const jobs = shallowRef<Job[]>([]);
  const version = ref('');
  const view = ref<ViewName>('start');
  const chosenDatasetId = ref<number | null>(null);

  const project = computed(() => state.value.project);
  const allDatasets = computed(() => project.value?.datasets ?? []);
  /** The time series. Lists, such as events, only ever inform one. */
  const datasets = computed(() => allDatasets.value.filter(({ holds }) => holds === 'series'));
  const attachments = computed(() => project.value?.attachments ?? []);
  const runs = computed(() => project.value?.runs ?? []);
  const findDataset = (id: number | null) => allDatasets.value.find((candidate) => candidate.id === id);
  const dataset = computed(
    () => datasets.value.find(({ id }) => id === chosenDatasetId.value) ?? datasets.value.at(-1),
  );

  const isSubject = (id: number | null) =>
    findDataset(id)?.holds === 'series' && !attachments.value.some(({ attachedId }) => attachedId === id);

  /** A project opens on its watchlist once that is in use, or once it holds more symbols than one looks at in turn. */
  const homeView = computed((): ViewName => {
    const count = project.value?.watchlists[0].symbolIds.length ?? 0;
    const isInUse = runs.value.some(({ task }) => task === 'watchlist' || task === 'import-each');
    return count >= (isInUse ? 2 : 5) ? 'watchlist' : 'forecast';
  });

  /** The data set on show is the one that was last worked on. */
  function enterProject(isFirst: boolean): void {
    chosenDatasetId.value = runs.value.findLast(({ datasetId }) => isSubject(datasetId))?.datasetId ?? null;
    // A large project takes a moment to open at launch, in which the user may have chosen a view.
    if (isFirst && view.value !== 'start' && view.value !== 'import') return;
    if (!project.value) view.value = 'start';
    else if (dataset.value) view.value = homeView.value;
    else if (allDatasets.value.some(({ holds }) => holds === 'chain')) view.value = 'options';
    else if (!VIEWS_WITHOUT_DATA.includes(view.value)) view.value = 'import';
  }

  function update(next: Workspace): void {
    const isAnotherProject = next.project?.path !== project.value?.path;
    const isFirst = !project.value;
    state.value = next;
    if (isAnotherProject) enterProject(isFirst);
  }

  /** Events and replies travel apart in browser mode, so whoever needs the state after a call asks for it. */
  async function refresh(): Promise<void> {
    const current = await call('app.state', {});
    update(current.workspace);
    jobs.value = current.jobs;
  }

  async function load(): Promise<void> {
    const [description] = await Promise.all([call('app.describe', {}), refresh()]);
    catalog.value = description.catalog;
    version.value = description.version;
  }

  return {
    state,
    catalog,
    jobs,
    version,
    view,
    chosenDatasetId,
    project,
    allDatasets,
    attachments,
    datasets,
    runs,
    dataset,
    homeView,
    findDataset,
    update,
    refresh,
    load,
  };
});
