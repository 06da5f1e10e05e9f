<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref, watch } from 'vue';
import type { PortfolioSummary } from '../../src-engine/tasks/portfolio/portfolio.ts';
import type { RunRecord } from '../../src-main/api/contract.ts';
import DropZone from '../components/DropZone.vue';
import { choiceField } from '../components/forms/field-text.ts';
import FieldControl from '../components/forms/FieldControl.vue';
import TaskForm from '../components/forms/TaskForm.vue';
import MenuButton from '../components/MenuButton.vue';
import ReportBlocks from '../components/results/ReportBlocks.vue';
import TaskOutcome from '../components/results/TaskOutcome.vue';
import TabStrip from '../components/TabStrip.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useImporting } from '../stores/importing.ts';
import { useRuns, type Values } from '../stores/runs.ts';
import { useTask } from '../stores/task.ts';
import { useWatchlist } from '../stores/watchlist.ts';
import { useWorkspace } from '../stores/workspace.ts';
import PositionGrid from './portfolio/PositionGrid.vue';
import TradePanel from './portfolio/TradePanel.vue';

const TABS = { portfolio: 'Forecast', 'backtest-portfolio': 'Backtest' };
const NAMES = Object.keys(TABS);
const SECTIONS_WITH_TRADE = ['Risk', 'Contributions'];

const workspace = useWorkspace();
const runs = useRuns();
const importing = useImporting();
const watchlist = useWatchlist();

const books = computed(() => workspace.allDatasets.filter(({ holds }) => holds === 'positions'));
const book = computed(() => books.value.find(({ id }) => id === runs.bookId) ?? books.value.at(-1));
const belongs = ({ inputs }: RunRecord) => inputs.some(({ datasetId }) => datasetId === book.value?.id);
const tasks = NAMES.map((name) => useTask(name, { belongs }));
const tab = computed({ get: () => NAMES.indexOf(runs.bookTab), set: (index) => (runs.bookTab = NAMES[index]) });
const task = computed(() => tasks[tab.value]);
const editing = ref<'new' | 'current' | null>(null);

const bookField = computed(() =>
  choiceField(
    {
      name: 'book',
      label: 'Book',
      help: 'One of the lists of positions in the project.',
      default: String(book.value?.id),
    },
    books.value.map(({ id, name }) => ({ name: String(id), label: name })),
  ),
);
const listField = computed(() =>
  choiceField(
    {
      name: 'list',
      label: 'Prices from',
      help: 'The watchlist whose symbols, events and fits serve.',
      default: watchlist.lists[0]?.name,
    },
    watchlist.lists.map(({ name }) => ({ name, label: name })),
  ),
);
const bookItems = [
  { label: 'Type a new book…', action: () => (editing.value = 'new') },
  { label: 'Import a book…', action: importing.choose },
];

function execute(input: Values = {}): void {
  if (!book.value) return;
  const { name, draft } = task.value;
  const inputs = [{ role: 'positions', datasetId: book.value.id }];
  void runs.execute({ ...draft, task: name, inputs, input: { ...draft.input, trade: undefined, ...input } });
}

function forecastSaved(id: number): void {
  [runs.bookId, tab.value, editing.value] = [id, 0, null];
  if (workspace.datasets.length > 0) execute();
}

// The grid stays until it reports its first book as saved.
watch(book, (current) => current || (editing.value = 'new'), { immediate: true });

// One book's capital and currency do not suit another.
watch(
  () => book.value?.id,
  () => tasks.forEach(({ state }) => Object.assign(state, { draft: null, failure: null })),
  { flush: 'sync' },
);
</script>

<template>
  <ViewFrame view="portfolio">
    <PositionGrid
      v-if="editing || !book"
      :book="editing === 'current' ? book : undefined"
      @saved="forecastSaved"
      @cancel="editing = null"
    >
      <NButton v-if="!book" @click="importing.choose">Import a file or a broker’s export…</NButton>
    </PositionGrid>
    <template v-else-if="workspace.datasets.length === 0">
      <p>The book “{{ book.name }}” is in the project. Its risk needs the price histories of its symbols.</p>
      <DropZone />
    </template>
    <TabStrip v-else v-model="tab" label="Analyses" :titles="Object.values(TABS)">
      <TaskForm
        :key="task.name"
        :task="task"
        :action="tab === 0 ? 'Forecast the book' : 'Test the book'"
        :own="['list', 'trade', 'target']"
        :common="['horizon', 'testDays', 'value']"
        @submit="execute()"
      >
        <FieldControl :field="bookField" :value="String(book.id)" @change="runs.bookId = Number($event)" />
        <NButton @click="editing = 'current'">Edit positions</NButton>
        <MenuButton compact label="Other books" :items="bookItems" />
        <FieldControl
          v-if="watchlist.lists.length > 1"
          :field="listField"
          :value="task.draft.input.list"
          @change="task.edit({ list: $event })"
        />
      </TaskForm>
      <TaskOutcome
        :key="`${task.name} outcome`"
        :task="task"
        :empty-title="tab === 0 ? 'No forecast yet' : 'No backtest yet'"
      >
        <template v-if="tab === 0"
          >Press Forecast the book. It is quickest after the watchlist has been refreshed.</template
        >
        <template v-else>
          The book is held at today’s weights through the past, beside RiskMetrics and historical simulation. It takes a
          few seconds a position.
        </template>
        <template #section="{ section, summary, run }">
          <TradePanel
            v-if="run.task === 'portfolio' && SECTIONS_WITH_TRADE.includes(section?.title ?? '')"
            :key="run.id"
            :summary="summary as PortfolioSummary"
            :applied="String(run.input.trade ?? '')"
            :busy="task.busy"
            @simulate="execute({ trade: $event })"
          />
          <ReportBlocks :key="`${run.id}/${section?.title}`" :blocks="section?.blocks ?? []" :run-id="run.id" />
        </template>
      </TaskOutcome>
    </TabStrip>
  </ViewFrame>
</template>
