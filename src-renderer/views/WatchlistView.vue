<script setup lang="ts">
import { NAlert, NButton, NInput } from 'naive-ui';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Report } from '../../src-engine/core/report.ts';
import { sharedDoubts } from '../../src-engine/core/wording/doubts.ts';
import { formatCount } from '../../src-engine/core/wording/numbers.ts';
import { call } from '../api/client.ts';
import { copyCommand, exportFile, REPORT_KINDS } from '../commands.ts';
import DropZone from '../components/DropZone.vue';
import EmptyState from '../components/EmptyState.vue';
import FailureAlert from '../components/FailureAlert.vue';
import { choiceField } from '../components/forms/field-text.ts';
import FieldControl from '../components/forms/FieldControl.vue';
import TaskForm from '../components/forms/TaskForm.vue';
import JobProgress from '../components/JobProgress.vue';
import MenuButton from '../components/MenuButton.vue';
import ReportBlocks from '../components/results/ReportBlocks.vue';
import WarningList from '../components/results/WarningList.vue';
import TabStrip from '../components/TabStrip.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useRuns } from '../stores/runs.ts';
import { useTask } from '../stores/task.ts';
import { useWatchlist } from '../stores/watchlist.ts';
import HeatMap from './watchlist/HeatMap.vue';
import ListBacktest from './watchlist/ListBacktest.vue';
import ListInputs from './watchlist/ListInputs.vue';
import { arrange, type Order } from './watchlist/order.ts';
import SymbolTable from './watchlist/SymbolTable.vue';

const TABS = ['Symbols', 'Heat map', 'Live record', 'Backtest'];

const watchlist = useWatchlist();
const task = useTask('watchlist', { belongs: watchlist.belongs });
const runs = useRuns();
const tab = computed({ get: () => TABS.indexOf(runs.listTab), set: (index) => (runs.listTab = TABS[index]) });
const search = ref('');
const order = shallowRef<Order>({ key: 'attention', descending: true });
const ticked = shallowRef(new Set<number>());
const report = shallowRef<Report | null>(null);

const listField = computed(() =>
  choiceField(
    {
      name: 'list',
      label: 'List',
      help: 'Tick symbols to put them on a list of their own.',
      default: watchlist.lists[0]?.name,
    },
    watchlist.lists.map(({ name, symbolIds }) => ({ name, label: `${name} (${symbolIds.length})` })),
  ),
);
const shown = computed(() => arrange(watchlist.entries, search.value, order.value));
const dueCount = computed(
  () => watchlist.entries.filter(({ row, failure, outOfDate }) => outOfDate || !(row ?? failure)).length,
);
const hasNewInputs = computed(() => {
  const used = task.run?.inputs.filter(({ role }) => role !== 'member') ?? [];
  const keyOf = (inputs: { role: string; datasetId: number | null }[]) =>
    inputs
      .map(({ role, datasetId }) => `${role} ${datasetId}`)
      .sort()
      .join();
  return task.run?.outOfDate || keyOf(used) !== keyOf(watchlist.list?.inputs ?? []);
});
const dueText = computed(() =>
  dueCount.value > 0
    ? `${formatCount(dueCount.value, 'symbol has', 'symbols have')} data that no forecast has seen.`
    : 'The list or what is attached to it has changed since the last refresh.',
);
const shared = computed(() => (task.busy ? [] : sharedDoubts(watchlist.entries.flatMap(({ row }) => row ?? []))));
const record = computed(() => report.value?.sections.find(({ title }) => title === 'Live record'));
const refresh = (refit = false) => task.execute({ list: watchlist.name, refit });

watch(
  () => watchlist.name,
  () => ([ticked.value, task.state.draft] = [new Set(), null]),
);
watch(
  () => task.run?.id,
  async (id) => {
    const result = id === undefined ? null : await call('run.read', { id });
    if (id === task.run?.id) report.value = result?.report ?? null;
  },
  { immediate: true },
);

async function removeTicked(): Promise<void> {
  await watchlist.setEntries('member', watchlist.list?.symbolIds.filter((id) => !ticked.value.has(id)) ?? []);
  ticked.value = new Set();
}

const listItems = computed(() => [
  { label: 'Fit every symbol afresh', action: () => task.busy || refresh(true) },
  ...(watchlist.holdsAll ? [] : [{ label: 'Delete this list…', action: watchlist.remove }]),
]);
const exportItems = computed(() => {
  const { run } = task;
  if (!run) return [];
  const table = { runId: run.id, blockId: 'watchlist' };
  return [
    { label: 'Table as CSV', action: () => exportFile({ kind: 'csv', ...table }) },
    { label: 'Table for Excel', action: () => exportFile({ kind: 'xlsx', ...table }) },
    {
      label: 'One-page report',
      action: () => exportFile({ kind: REPORT_KINDS[REPORT_KINDS.length - 1], runId: run.id, onePage: true }),
    },
    ...REPORT_KINDS.map((kind) => ({
      label: `Full report as ${kind.toUpperCase()}`,
      action: () => exportFile({ kind, runId: run.id }),
    })),
    { label: 'Copy as command', action: () => copyCommand(run) },
  ];
});
</script>

<template>
  <ViewFrame view="watchlist">
    <DropZone v-if="!watchlist.lists[0]?.symbolIds.length" />
    <template v-else>
      <TaskForm
        :task="task"
        :action="task.run ? 'Refresh' : 'Forecast'"
        :own="['list', 'refit']"
        :common="['horizon', 'levels']"
        @submit="refresh"
      >
        <FieldControl :field="listField" :value="watchlist.name" @change="runs.listName = $event as string" />
        <template #below>
          <ListInputs>
            <NButton
              size="small"
              class="append"
              :disabled="task.busy"
              title="Add files of newer rows, then refresh"
              @click="watchlist.appendAndRefresh"
            >
              Append and refresh…
            </NButton>
            <MenuButton compact label="Actions for this list" :items="listItems" />
          </ListInputs>
        </template>
      </TaskForm>
      <FailureAlert
        v-if="task.state.failure"
        :failure="task.state.failure"
        cancelled="Cancelled. The rows that were done are kept, and the next run finishes the rest."
        closable
        @close="task.state.failure = null"
      />
      <section class="card stack" aria-label="Watchlist">
        <JobProgress v-if="task.job" :job="task.job" />
        <NAlert v-else-if="task.run && (dueCount > 0 || hasNewInputs)" type="warning" role="status">
          <div class="row">
            <span class="grow"><strong>Out of date.</strong> {{ dueText }}</span>
            <NButton size="tiny" @click="refresh()">Refresh now</NButton>
          </div>
        </NAlert>
        <h2 v-else aria-live="polite">
          {{
            report?.headline ?? 'Press Forecast. The symbols inform each other, and their rows fill in as they finish.'
          }}
        </h2>
        <WarningList :warnings="[...watchlist.appendNotes, ...shared]" />
        <TabStrip v-model="tab" label="Sections" :titles="TABS">
          <template v-if="tab < 3" #aside>
            <template v-if="ticked.size > 0 && tab === 0">
              <NButton size="small" @click="watchlist.addToList([...ticked])">Put {{ ticked.size }} on a list…</NButton>
              <NButton v-if="!watchlist.holdsAll" size="small" @click="removeTicked">Take off this list</NButton>
            </template>
            <NInput
              v-if="tab < 2"
              v-model:value="search"
              class="search"
              size="small"
              placeholder="Search"
              clearable
              :input-props="{ 'aria-label': 'Search the symbols' }"
            />
            <MenuButton v-if="task.run" label="Export" :items="exportItems" />
          </template>
          <SymbolTable
            v-if="tab === 0"
            v-model:order="order"
            v-model:ticked="ticked"
            :entries="shown"
            :shared-doubts="shared"
            :busy="task.busy"
          />
          <ListBacktest v-else-if="tab === 3" />
          <HeatMap v-else-if="tab === 1 && watchlist.entries.some(({ row }) => row)" :entries="shown" />
          <ReportBlocks
            v-else-if="tab === 2 && record"
            :key="task.run?.id"
            :blocks="record.blocks"
            :run-id="task.run?.id"
          />
          <EmptyState v-else title="Nothing yet">Press Forecast first.</EmptyState>
        </TabStrip>
      </section>
    </template>
  </ViewFrame>
</template>

<style scoped>
section {
  gap: 8px;
}

h2 {
  font-size: 15px;
  font-weight: 500;
}

.append {
  margin-left: auto;
}

section .search {
  width: 160px;
}
</style>
