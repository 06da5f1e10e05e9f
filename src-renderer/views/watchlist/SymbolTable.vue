<script setup lang="ts">
import { computed } from 'vue';
import { formatCount, formatFixed } from '../../../src-engine/core/wording/numbers.ts';
import type { WatchlistEntry } from '../../../src-main/api/contract.ts';
import VirtualTable from '../../components/VirtualTable.vue';
import { useWatchlist } from '../../stores/watchlist.ts';
import type { Order } from './order.ts';

type Row = NonNullable<WatchlistEntry['row']>;

const { entries, sharedDoubts } = defineProps<{
  entries: WatchlistEntry[];
  /** The view shows these once, above the table. */
  sharedDoubts: string[];
  busy: boolean;
}>();
const order = defineModel<Order>('order', { required: true });
const ticked = defineModel<Set<number>>('ticked', { required: true });
const watchlist = useWatchlist();

const level = computed(() => entries.find(({ row }) => row)?.row?.bands.at(-1)?.level ?? 90);
const nameWidth = computed(() => {
  const longest = watchlist.entries.reduce((most, { symbol }) => Math.max(most, symbol.length), 0);
  return Math.min(180, Math.max(72, 14 + 9 * longest));
});
const hasEvents = computed(() => watchlist.entries.some(({ row }) => row?.nextEvent));
const doubtsOf = (row: Row) => row.warnings.filter((text) => !sharedDoubts.includes(text));
const columns = computed(
  (): { key?: Order['key']; label: string; width: number; help: string; isNumber?: boolean; isSpare?: boolean }[] => [
    { key: 'symbol', label: 'Symbol', width: nameWidth.value, help: "A click opens the symbol's forecast" },
    { key: 'forecast', label: 'Forecast', width: 76, isNumber: true, help: 'Annualised volatility over the horizon' },
    { label: `${level.value}% band`, width: 88, isNumber: true, help: 'For the volatility that will be realized' },
    { key: 'realized', label: 'Last month', width: 86, isNumber: true, help: 'Realized volatility' },
    { key: 'change', label: 'Change', width: 66, isNumber: true, help: 'Of the forecast, since the refresh before' },
    {
      key: 'rank',
      label: 'Rank',
      width: 78,
      help: "The share of the symbol's last ten years that was calmer than the forecast",
    },
    { label: 'Two years', width: 86, isSpare: true, help: "Each month's realized volatility" },
    {
      key: 'move',
      label: 'Last move',
      width: 112,
      isNumber: true,
      help: 'Marked where it broke its 90% band or its 99% VaR',
    },
    ...(hasEvents.value
      ? [{ key: 'event' as const, label: 'Next event', width: 140, help: "The symbol's own, or else the market's" }]
      : []),
    { key: 'doubts', label: 'Doubts', width: 76, help: 'Warnings about the data or the fit' },
  ],
);
const areAllTicked = computed(
  () => entries.length > 0 && entries.every(({ datasetId }) => ticked.value.has(datasetId)),
);

function sortBy(key: Order['key']): void {
  const descending = order.value.key === key ? !order.value.descending : key !== 'symbol' && key !== 'event';
  order.value = { key, descending };
}

function tick(ids: number[], isWanted: boolean): void {
  const next = new Set(ticked.value);
  for (const id of ids) next[isWanted ? 'add' : 'delete'](id);
  ticked.value = next;
}

const digits = ({ inPoints }: Row) => (inPoints ? 2 : 1);
const amount = (row: Row, value: number | null) =>
  value === null ? '' : formatFixed(value, digits(row)) + (row.inPoints ? ' pt' : '%');
const sign = (value: number | null) => (value !== null && value > 0 ? '+' : '');
const band = (row: Row) =>
  [row.bands.at(-1)?.lower, row.bands.at(-1)?.upper].map((end) => formatFixed(end ?? NaN, digits(row))).join('–');

function sparkline({ months: { volatility } }: Row): string {
  const top = Math.max(...volatility.map((value) => value ?? 0)) || 1;
  return volatility
    .flatMap((value, i) => (value === null ? [] : `${1 + 3 * i},${(19 - (18 * value) / top).toFixed(1)}`))
    .join(' ');
}
</script>

<template>
  <VirtualTable
    :rows="entries"
    :key-of="(entry) => entry.datasetId"
    label="Symbols"
    :reserved="340"
    :class="{ crowded: hasEvents }"
  >
    <template #head>
      <th style="width: 28px">
        <input
          type="checkbox"
          aria-label="Tick all symbols shown"
          :checked="areAllTicked"
          @change="
            tick(
              entries.map(({ datasetId }) => datasetId),
              !areAllTicked,
            )
          "
        />
      </th>
      <th
        v-for="{ key, label, width, help, isNumber, isSpare } in columns"
        :key="label"
        :class="{ number: isNumber, spare: isSpare }"
        :style="{ width: `${width}px` }"
        :title="help"
        :aria-sort="order.key === key ? (order.descending ? 'descending' : 'ascending') : undefined"
      >
        <button v-if="key" class="sort" @click="sortBy(key)">
          {{ label }}<span v-if="order.key === key" aria-hidden="true"> {{ order.descending ? '↓' : '↑' }}</span>
        </button>
        <template v-else>{{ label }}</template>
      </th>
    </template>
    <template #default="{ row: entry }">
      <td>
        <input
          type="checkbox"
          :aria-label="`Tick ${entry.symbol}`"
          :checked="ticked.has(entry.datasetId)"
          @change="tick([entry.datasetId], !ticked.has(entry.datasetId))"
        />
      </td>
      <td :title="entry.row ? `${entry.symbol}: data to ${entry.row.origin}` : entry.symbol">
        <button class="link symbol" :title="entry.symbol" @click="watchlist.openForecast(entry)">
          {{ entry.symbol }}
        </button>
      </td>
      <td
        v-if="!entry.row"
        :colspan="columns.length - 1"
        :class="entry.failure ? 'failure' : 'muted'"
        :title="entry.failure ?? undefined"
      >
        {{ entry.failure ?? (busy ? 'Waiting…' : 'Not forecast yet') }}
      </td>
      <template v-else>
        <td class="number forecast" :class="{ muted: entry.outOfDate }">{{ amount(entry.row, entry.row.forecast) }}</td>
        <td class="number muted">{{ band(entry.row) }}</td>
        <td class="number">{{ amount(entry.row, entry.row.realized) }}</td>
        <td class="number">
          {{ sign(entry.row.change) }}{{ formatFixed(entry.row.change ?? NaN, digits(entry.row)) }}
        </td>
        <td>
          <template v-if="entry.row.rank !== null">
            <span class="gauge" aria-hidden="true"><span :style="{ width: `${entry.row.rank}%` }" /></span>
            {{ formatFixed(Math.min(99, entry.row.rank)) }}
          </template>
        </td>
        <td class="spare">
          <svg viewBox="0 0 72 20" aria-hidden="true"><polyline :points="sparkline(entry.row)" /></svg>
        </td>
        <td class="number">
          <span v-if="entry.row.broke" class="mark" :class="entry.row.broke">{{
            entry.row.broke === 'var' ? 'VaR' : 'Band'
          }}</span>
          {{ sign(entry.row.lastMove) }}{{ amount(entry.row, entry.row.lastMove) }}
        </td>
        <td v-if="hasEvents" :title="entry.row.nextEvent?.kind">
          {{ entry.row.nextEvent?.date }} <span class="muted">{{ entry.row.nextEvent?.kind }}</span>
        </td>
        <td :title="doubtsOf(entry.row).join('\n\n')">
          <span v-if="entry.outOfDate" class="muted small">Out of date</span>
          <span v-else-if="doubtsOf(entry.row).length > 0" class="mark">{{
            formatCount(doubtsOf(entry.row).length, 'doubt')
          }}</span>
        </td>
      </template>
    </template>
  </VirtualTable>
</template>

<style scoped>
input {
  margin: 0;
  accent-color: var(--accent);
  vertical-align: middle;
}

.sort {
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  cursor: pointer;
}

[aria-sort] .sort,
.sort:hover {
  color: var(--text);
}

.symbol {
  max-width: 100%;
  overflow: hidden;
  text-overflow: ellipsis;
  vertical-align: top;
  white-space: nowrap;
}

.symbol,
.forecast {
  font-weight: 600;
}

.failure,
.mark.var {
  color: var(--danger);
}

.gauge {
  display: inline-block;
  width: 42px;
  height: 6px;
  margin-right: 2px;
  border-radius: 3px;
  background: var(--edge);
}

.gauge span {
  display: block;
  height: 100%;
  border-radius: inherit;
  background: var(--accent);
}

@media (width < 1240px) {
  .crowded .spare {
    width: 0 !important;
    padding: 0 !important;
    visibility: hidden;
  }
}

svg {
  display: block;
  width: 72px;
  fill: none;
  stroke: var(--accent);
  stroke-linejoin: round;
  stroke-width: 1.2;
}
</style>
