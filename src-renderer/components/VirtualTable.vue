<script setup lang="ts" generic="Row">
import { computed, onMounted, onUnmounted, ref, useTemplateRef } from 'vue';

/** A table that draws only the rows in sight, so that thousands sort and scroll without a pause. */
const { rows, reserved = 290 } = defineProps<{
  rows: Row[];
  label: string;
  keyOf(row: Row): string | number;
  /** The height of the window, in pixels, that the rest of the view needs. */
  reserved?: number;
}>();
defineSlots<{ head(): unknown; default(props: { row: Row }): unknown }>();

const ROW_HEIGHT = 29;
const SPARE_ROWS = 8;

const frame = useTemplateRef('frame');
const top = ref(0);
const height = ref(innerHeight);
const first = computed(() => Math.max(0, Math.min(Math.floor(top.value / ROW_HEIGHT), rows.length - 1) - SPARE_ROWS));
const end = computed(() => Math.min(rows.length, first.value + Math.ceil(height.value / ROW_HEIGHT) + 2 * SPARE_ROWS));
const measure = () => (height.value = innerHeight);
onMounted(() => addEventListener('resize', measure));
onUnmounted(() => removeEventListener('resize', measure));
</script>

<template>
  <div
    ref="frame"
    class="frame"
    role="region"
    tabindex="0"
    :aria-label="label"
    :style="{ maxHeight: `max(240px, 100vh - ${reserved}px)`, '--row-height': `${ROW_HEIGHT}px` }"
    @scroll.passive="top = frame?.scrollTop ?? 0"
  >
    <table class="data-table" :aria-rowcount="rows.length + 1">
      <thead>
        <tr>
          <slot name="head" />
        </tr>
      </thead>
      <tbody>
        <tr aria-hidden="true" :style="{ height: `${first * ROW_HEIGHT}px` }" />
        <tr v-for="(row, i) in rows.slice(first, end)" :key="keyOf(row)" class="line" :aria-rowindex="first + i + 2">
          <slot :row="row" />
        </tr>
        <tr aria-hidden="true" :style="{ height: `${(rows.length - end) * ROW_HEIGHT}px` }" />
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.frame {
  overflow: auto;
  overflow-anchor: none;
}

table {
  border-collapse: separate;
  border-spacing: 0;
  table-layout: fixed;
}

thead :deep(th) {
  position: sticky;
  top: 0;
  z-index: 1;
  padding-inline: 6px;
  background: var(--surface);
  white-space: nowrap;
}

.line :deep(td) {
  height: var(--row-height);
  padding: 0 6px;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}

.line:hover {
  background: var(--hover);
}

table :deep(.number) {
  text-align: right;
}
</style>
