<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, nextTick, reactive, ref, useId, useTemplateRef, watch } from 'vue';
import type { DatasetRecord } from '../../../src-main/api/contract.ts';
import { call } from '../../api/client.ts';
import FailureAlert from '../../components/FailureAlert.vue';
import PageTurner from '../../components/results/PageTurner.vue';
import { failureOf } from '../../stores/notices.ts';
import { useRuns } from '../../stores/runs.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import {
  cellsOf,
  editCell,
  emptyRow,
  GRID_COLUMNS,
  type GridColumn,
  type GridRow,
  isEmpty,
  pasteBlock,
  rowOf,
} from './grid.ts';

const PAGE_SIZE = 50;
const TASK = 'typed-positions';

/** Without a book, the grid starts a new one. */
const { book } = defineProps<{ book?: DatasetRecord }>();
const emit = defineEmits<{ saved: [id: number]; cancel: [] }>();
const workspace = useWorkspace();
const runs = useRuns();
const state = runs.stateOf(TASK, null);
const symbolList = useId();
const grid = useTemplateRef('grid');
const rows = reactive<GridRow[]>([emptyRow()]);
const first = ref(0);
const name = ref('My book');
const shown = computed(() => rows.slice(first.value, first.value + PAGE_SIZE));

watch(
  () => [book?.id, book?.version],
  async () => {
    const list = book && (await call('positions.read', { id: book.id }));
    rows.splice(0, rows.length, ...(list?.positions.map(rowOf) ?? []), emptyRow());
  },
  { immediate: true },
);
// There is always an empty row to type in.
watch(rows, () => isEmpty(rows[rows.length - 1]) || rows.push(emptyRow()));

/** A block with headings is read as a file is, so that its sides, prices and kinds of security count. */
async function paste(event: ClipboardEvent, index: number, column: GridColumn): Promise<void> {
  const text = event.clipboardData?.getData('text/plain') ?? '';
  if (!/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  state.failure = null;
  try {
    const list = await call('positions.parse', { text });
    if (list) list.positions.forEach((position, i) => (rows[index + i] = rowOf(position)));
    else pasteBlock(rows, text, index, column);
  } catch (error) {
    state.failure = failureOf(error);
  }
}

async function moveTo(index: number, column: GridColumn): Promise<void> {
  if (index < 0 || index >= rows.length) return;
  first.value = index - (index % PAGE_SIZE);
  await nextTick();
  grid.value?.querySelector<HTMLInputElement>(`[aria-label="${column} ${index + 1}"]`)?.select();
}

async function save(): Promise<void> {
  const input = { name: book?.name ?? name.value, rows: cellsOf(rows) };
  const run = await runs.execute({ task: TASK, input, datasetId: book?.id });
  if (run?.datasetId) emit('saved', run.datasetId);
}
</script>

<template>
  <section class="card stack" aria-label="Positions">
    <p class="muted">
      Give each symbol a weight (0.25 or 25%), a quantity or a value, negative if short. Write CASH for cash. A block of
      cells can be pasted from a spreadsheet.
    </p>
    <FailureAlert v-if="state.failure" :failure="state.failure" closable @close="state.failure = null" />
    <table ref="grid" class="data-table" aria-label="Positions">
      <thead>
        <tr>
          <th v-for="column in GRID_COLUMNS" :key="column" scope="col" :class="column">{{ column }}</th>
          <td />
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, offset) in shown" :key="first + offset">
          <td v-for="column in GRID_COLUMNS" :key="column" :class="column">
            <input
              :value="row[column]"
              :aria-label="`${column} ${first + offset + 1}`"
              :list="column === 'symbol' ? symbolList : undefined"
              spellcheck="false"
              @input="editCell(row, column, ($event.target as HTMLInputElement).value)"
              @paste="paste($event, first + offset, column)"
              @keydown.enter.exact="moveTo(first + offset + 1, column)"
              @keydown.enter.shift="moveTo(first + offset - 1, column)"
            />
          </td>
          <td>
            <button
              v-if="!isEmpty(row)"
              type="button"
              class="link"
              :aria-label="`Remove ${row.symbol}`"
              @click="rows.splice(first + offset, 1)"
            >
              Remove
            </button>
          </td>
        </tr>
      </tbody>
    </table>
    <datalist :id="symbolList">
      <option v-for="dataset in workspace.datasets" :key="dataset.id" :value="dataset.name" />
    </datalist>
    <PageTurner v-model="first" :rows="rows.length" :page-size="PAGE_SIZE" />
    <div class="row actions">
      <label v-if="!book" class="row">Name <input v-model="name" class="name" /></label>
      <NButton type="primary" :loading="state.pending > 0" :disabled="rows.every(isEmpty)" @click="save"
        >Save and forecast</NButton
      >
      <NButton v-if="workspace.allDatasets.some(({ holds }) => holds === 'positions')" @click="emit('cancel')"
        >Cancel</NButton
      >
      <slot />
    </div>
  </section>
</template>

<style scoped>
table {
  max-width: 820px;
}

th.symbol {
  width: 30%;
}

th {
  text-transform: capitalize;
}

table td {
  padding: 1px 2px;
}

input {
  width: 100%;
  height: 28px;
  padding: 0 8px;
  border: 1px solid var(--edge);
  border-radius: 4px;
  background: var(--surface);
  color: inherit;
  font: inherit;
}

input.name {
  width: 180px;
}

table :is(.weight, .quantity, .value),
:is(.weight, .quantity, .value) input {
  text-align: right;
}

.actions {
  position: sticky;
  /* Covers the padding of the page, through which rows would show. */
  bottom: -20px;
  padding: 8px 0;
  background: var(--surface);
}

.link {
  margin-left: 8px;
}
</style>
