<script setup lang="ts">
import { NButton, NInput } from 'naive-ui';
import { computed, onUnmounted, reactive, ref, watch } from 'vue';
import { formatBytes } from '../../src-engine/core/wording/bytes.ts';
import { formatCount } from '../../src-engine/core/wording/numbers.ts';
import { call } from '../api/client.ts';
import EmptyState from '../components/EmptyState.vue';
import PageTurner from '../components/results/PageTurner.vue';
import RunResult from '../components/results/RunResult.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useDialog } from '../stores/dialog.ts';
import { useRuns } from '../stores/runs.ts';
import { useUnstored } from '../stores/unstored.ts';
import { useWorkspace } from '../stores/workspace.ts';
import { taskOf } from '../stores/task-notes.ts';
import RunRow from './history/RunRow.vue';
import UnstoredResult from './history/UnstoredResult.vue';

const PAGE_SIZE = 50;
const DAY_MILLISECONDS = 86_400_000;
const AGES_IN_DAYS = [7, 30, 90, 365];

const workspace = useWorkspace();
const runs = useRuns();
const unstored = useUnstored();
const dialog = useDialog();
const search = ref('');
const leastDays = ref(0);
const ticked = reactive(new Set<number>());
const isDeleting = ref(false);
const first = ref(0);

/** Runs without a view of their own, such as imports, open here. */
const state = computed(() => runs.stateOf('history', null));
const opened = computed(() => workspace.runs.find(({ id }) => id === state.value.openedId));
onUnmounted(() => (state.value.openedId = null));

const matching = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/);
  const latest = leastDays.value > 0 ? Date.now() - leastDays.value * DAY_MILLISECONDS : Infinity;
  const matches = workspace.runs.filter((run) => {
    const text = [run.title, taskOf(run.task).label, run.status, workspace.findDataset(run.datasetId)?.name].join(' ');
    return run.startedAt < latest && words.every((word) => text.toLowerCase().includes(word));
  });
  return matches.reverse();
});

const deletable = computed(() => matching.value.filter(({ status }) => status !== 'running').map(({ id }) => id));
/** A ticked run that the search has hidden since is not deleted. */
const chosen = computed(() => deletable.value.filter((id) => ticked.has(id)));
const areAllChosen = computed({
  get: () => chosen.value.length > 0 && chosen.value.length === deletable.value.length,
  set: (all) => (all ? deletable.value.forEach((id) => ticked.add(id)) : ticked.clear()),
});
watch(
  () => workspace.project?.path,
  () => ticked.clear(),
);

async function deleteChosen(): Promise<void> {
  const ids = chosen.value;
  const text = 'They leave the project for good, with their results. Data sets are not touched.';
  if (!(await dialog.confirmDeletions(formatCount(ids.length, 'run'), text))) return;
  isDeleting.value = true;
  await call('run.delete', { ids }).finally(() => (isDeleting.value = false));
  ticked.clear();
}
</script>

<template>
  <ViewFrame view="history">
    <UnstoredResult v-for="result in unstored.results" :key="result.id" :result="result" />
    <template v-if="opened">
      <div><NButton size="small" data-first-focus @click="state.openedId = null">Back to all runs</NButton></div>
      <RunResult :run="opened" />
    </template>
    <EmptyState v-else-if="workspace.runs.length === 0" title="Nothing has been run yet">
      Every import, fit, forecast, comparison, simulation and study is listed here with its settings and seed. Drop a
      market data file on this window to begin.
    </EmptyState>
    <div v-else class="card stack">
      <div class="row">
        <NInput
          v-model:value="search"
          class="search"
          placeholder="Search by name, task or data set"
          :input-props="{ type: 'search', 'aria-label': 'Search the runs' }"
        />
        <select v-model="leastDays" aria-label="Age of the runs">
          <option :value="0">Any age</option>
          <option v-for="days in AGES_IN_DAYS" :key="days" :value="days">Older than {{ days }} days</option>
        </select>
        <NButton :disabled="chosen.length === 0" :loading="isDeleting" @click="deleteChosen">
          {{ chosen.length > 0 ? `Delete ${formatCount(chosen.length, 'run')}…` : 'Delete…' }}
        </NButton>
        <p class="muted grow size">
          {{ formatCount(workspace.runs.length, 'run') }}. The project takes
          {{ formatBytes(workspace.project?.bytes ?? 0) }}.
        </p>
      </div>
      <table class="data-table" aria-label="Runs">
        <thead>
          <tr>
            <th scope="col" class="tick">
              <input
                v-model="areAllChosen"
                type="checkbox"
                :indeterminate="chosen.length > 0 && !areAllChosen"
                aria-label="Select every run that matches, on all pages"
                title="Select every run that matches, on all pages"
              />
            </th>
            <th scope="col" class="number">Run</th>
            <th scope="col">Name</th>
            <th scope="col" class="task">Task</th>
            <th scope="col" class="moment">Started</th>
            <th scope="col" class="status">Status</th>
            <th scope="col" class="actions"><span class="unseen">Actions</span></th>
          </tr>
        </thead>
        <tbody>
          <RunRow
            v-for="run in matching.slice(first, first + PAGE_SIZE)"
            :key="run.id"
            :run="run"
            :model-value="ticked.has(run.id)"
            @update:model-value="$event ? ticked.add(run.id) : ticked.delete(run.id)"
          />
          <tr v-if="matching.length === 0">
            <td colspan="7" class="muted">No run matches. Try fewer words, or any age.</td>
          </tr>
        </tbody>
      </table>
      <PageTurner v-model="first" :rows="matching.length" :page-size="PAGE_SIZE" />
    </div>
  </ViewFrame>
</template>

<style scoped>
.search {
  max-width: 300px;
}

select {
  width: auto;
}

.size {
  text-align: right;
}

.tick {
  width: 32px;
}

table :deep(input) {
  margin: 0;
  vertical-align: middle;
  accent-color: var(--accent);
}

table {
  table-layout: fixed;
}

.number {
  width: 50px;
}

.task,
.status {
  width: 98px;
}

.moment {
  width: 140px;
}

.actions {
  width: 104px;
}
</style>
