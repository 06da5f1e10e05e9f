<script setup lang="ts">
import { computed } from 'vue';
import { formatFixed } from '../../../src-engine/core/wording/numbers.ts';
import type { WatchlistEntry } from '../../../src-main/api/contract.ts';
import VirtualTable from '../../components/VirtualTable.vue';
import { useWatchlist } from '../../stores/watchlist.ts';

const { entries } = defineProps<{ entries: WatchlistEntry[] }>();
const watchlist = useWatchlist();

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** Months since the year 0. */
const monthOf = ({ row }: WatchlistEntry) =>
  12 * Number(String(row?.origin).slice(0, 4)) + Number(String(row?.origin).slice(5, 7)) - 1;
const shown = computed(() => entries.filter(({ row }) => row?.months.rank.length));
const months = computed(() => {
  const last = Math.max(...shown.value.map(monthOf));
  const count = shown.value[0]?.row?.months.rank.length ?? 0;
  return Array.from({ length: count }, (_, i) => last - count + 1 + i);
});
const nameOf = (month: number) => `${MONTHS[month % 12]} ${Math.floor(month / 12)}`;

/** Blue below the symbol's median and orange above it, which colour-blind readers can tell apart. */
function shade(rank: number | null | undefined): string | undefined {
  if (typeof rank !== 'number') return undefined;
  return `color-mix(in srgb, ${rank > 50 ? '#e06c00' : '#2b7bc0'} ${Math.round(75 * (Math.abs(rank - 50) / 50) ** 1.5)}%, transparent)`;
}

/** A symbol whose data end early has its months further to the left. */
function cellsOf(entry: WatchlistEntry) {
  const { volatility = [], rank = [] } = entry.row?.months ?? {};
  const cell = (label: string, value: number | null | undefined, rank: number | null | undefined) => ({
    text: formatFixed(value ?? NaN, entry.row?.inPoints ? 1 : 0),
    background: shade(rank),
    title:
      typeof rank === 'number'
        ? `${entry.symbol}, ${label}: above ${formatFixed(rank)}% of its last ten years`
        : undefined,
  });
  const past = months.value.map((month) => {
    const index = rank.length - 1 - (monthOf(entry) - month);
    return cell(nameOf(month), volatility[index], rank[index]);
  });
  return [...past, cell('forecast', entry.row?.forecast, entry.row?.rank)];
}
</script>

<template>
  <p class="row muted small">
    <span class="grow"
      >Each month's realized volatility, in percent a year, coloured by its rank in the symbol's own last ten
      years.</span
    >
    Calm
    <span class="key" aria-hidden="true"
      ><span v-for="rank in [0, 15, 30, 50, 70, 85, 100]" :key="rank" :style="{ background: shade(rank) }"
    /></span>
    Turbulent
  </p>
  <VirtualTable :rows="shown" :key-of="(entry) => entry.datasetId" label="Heat map" :reserved="320">
    <template #head>
      <th style="width: 92px">Symbol</th>
      <th v-for="month in months" :key="month" class="cell" :aria-label="nameOf(month)">
        {{ month % 12 === 0 ? month / 12 : month % 3 === 0 ? MONTHS[month % 12] : '' }}
      </th>
      <th class="cell" style="width: 62px">Forecast</th>
    </template>
    <template #default="{ row: entry }">
      <td>
        <button class="link" @click="watchlist.openForecast(entry)">{{ entry.symbol }}</button>
      </td>
      <td
        v-for="({ text, background, title }, i) in cellsOf(entry)"
        :key="i"
        class="cell"
        :style="{ background }"
        :title="title"
      >
        {{ text }}
      </td>
    </template>
  </VirtualTable>
</template>

<style scoped>
.frame table tr .cell.cell {
  padding-inline: 0;
  font-size: 11px;
  text-align: center;
}

td.cell:last-child {
  border-left: 4px solid var(--surface);
  font-weight: 600;
}

.key {
  display: flex;
}

.key span {
  width: 16px;
  height: 10px;
}
</style>
