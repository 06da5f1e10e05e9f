<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';
import type { Table } from '../../src-engine/core/report.ts';
import { correlationMapSvg } from '../../src-engine/presentation/charts/correlation-map.ts';
import { LIGHT_PALETTE } from '../../src-engine/presentation/charts/palette.ts';
import BlockFrame from '../components/results/BlockFrame.vue';
import { saveAs, saveCsv } from '../components/results/saving.ts';
import { palette } from '../theme.ts';

const { table, runId } = defineProps<{ table: Table; runId?: number }>();
const frame = useTemplateRef('frame');

watchPostEffect(() => {
  const svg = correlationMapSvg(table, palette.value);
  frame.value?.replaceChildren(new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
});

const tools = [
  {
    label: 'SVG',
    name: 'Save map as SVG',
    action: () => saveAs(table.title, 'svg', correlationMapSvg(table, LIGHT_PALETTE)),
  },
  { label: 'CSV', name: 'Save correlations as CSV', action: () => saveCsv(table, runId) },
];
</script>

<template>
  <BlockFrame :title="table.title" :caption="table.caption" :tools="tools">
    <div ref="frame" role="img" :aria-label="table.title" />
  </BlockFrame>
</template>

<style scoped>
div > :deep(svg) {
  display: block;
  max-width: 100%;
  height: auto;
}
</style>
