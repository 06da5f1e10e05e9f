<script setup lang="ts">
import { computed, ref } from 'vue';
import { countRows, formatCell, holdsNumbers } from '../../../src-engine/presentation/cells.ts';
import { csvLines } from '../../../src-engine/presentation/csv.ts';
import type { Table } from '../../../src-engine/core/report.ts';
import { copyText } from '../../commands.ts';
import BlockFrame from './BlockFrame.vue';
import PageTurner from './PageTurner.vue';
import { saveCsv } from './saving.ts';

const PAGE_SIZE = 25;
/** A few rows more are not worth a second page. */
const LONGEST_UNPAGED = 40;
const LONGEST_UNBROKEN_TEXT = 24;

const props = defineProps<{ table: Table; runId?: number }>();
const first = ref(0);
const pageSize = computed(() => (countRows(props.table) > LONGEST_UNPAGED ? PAGE_SIZE : LONGEST_UNPAGED));
const rows = computed(() => {
  const length = Math.max(0, Math.min(pageSize.value, countRows(props.table) - first.value));
  return Array.from({ length }, (_, offset) => first.value + offset);
});
const styles = computed(() =>
  props.table.columns.map((column) => ({
    numbers: holdsNumbers(column),
    prose: Array.isArray(column.values) && column.values.some((text) => text.length > LONGEST_UNBROKEN_TEXT),
  })),
);

/** A few columns spread over a wide screen would be hard to read across. */
const maxWidth = computed(() => `${styles.value.reduce((sum, { prose }) => sum + (prose ? 480 : 110), 280)}px`);

/** A row whose first cell is empty belongs to the row above, and no rule parts them. */
const isContinued = (row: number) =>
  row + 1 < countRows(props.table) && formatCell(props.table, props.table.columns[0], row + 1) === '';

const copy = () => copyText([...csvLines(props.table, '\t')].join(''), 'Copied. Paste it into a spreadsheet.');
const tools = [
  { label: 'Copy', name: 'Copy table', action: copy },
  { label: 'CSV', name: 'Save table as CSV', action: () => saveCsv(props.table, props.runId) },
];
</script>

<template>
  <BlockFrame :title="table.title" :caption="table.caption" :tools="tools" :style="{ maxWidth }">
    <div class="scroller" tabindex="0" role="group" :aria-label="`${table.title}, scrollable`">
      <table class="data-table" :aria-label="table.title">
        <thead>
          <tr>
            <th v-for="(column, index) in table.columns" :key="index" scope="col" :class="styles[index]">
              {{ column.label }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="row in rows"
            :key="row"
            :class="{ marked: table.markedRows?.includes(row), fault: table.marksFaults, continued: isContinued(row) }"
          >
            <td v-for="(column, index) in table.columns" :key="index" :class="styles[index]">
              {{ formatCell(table, column, row) }}
            </td>
          </tr>
          <tr v-if="rows.length === 0">
            <td :colspan="table.columns.length" class="muted">None</td>
          </tr>
        </tbody>
      </table>
    </div>
    <PageTurner v-model="first" :rows="countRows(table)" :page-size="pageSize" />
  </BlockFrame>
</template>

<style scoped>
.scroller {
  overflow-x: auto;
}

td {
  vertical-align: top;
  white-space: nowrap;
}

td.prose {
  min-width: 150px;
  white-space: normal;
}

table .numbers {
  text-align: right;
}

.numbers + :not(.numbers) {
  padding-left: 20px;
}

tr.continued td {
  padding-bottom: 1px;
  border-bottom: 0;
}

tr.continued + tr td {
  padding-top: 1px;
  color: var(--muted);
}

tbody tr:hover {
  background: var(--page);
}

tbody tr.marked {
  background: var(--accent-wash);
  font-weight: 600;
}

tbody tr.marked.fault {
  background: var(--caution-wash);
}
</style>
