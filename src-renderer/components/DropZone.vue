<script setup lang="ts">
import { NButton } from 'naive-ui';
import { useImporting } from '../stores/importing.ts';
import EmptyState from './EmptyState.vue';

const importing = useImporting();
</script>

<template>
  <EmptyState title="Drop a market data file anywhere in this window" class="zone">
    Intraday or daily bars, closes, trades, quotes, returns or realized variance, as CSV or other text, Excel, Parquet,
    JSON, .gz or .zip. Columns, dates, time zone and trading hours are detected. Many files, a folder or a panel give
    one data set a symbol.
    <template #actions>
      <NButton type="primary" data-first-focus @click="importing.choose">Choose files…</NButton>
    </template>
  </EmptyState>
</template>

<style scoped>
.zone {
  border: 1.5px dashed var(--border);
}
</style>
