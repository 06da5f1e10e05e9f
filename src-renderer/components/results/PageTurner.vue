<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, watchEffect } from 'vue';
import { formatFixed } from '../../../src-engine/core/wording/numbers.ts';

const { rows, pageSize } = defineProps<{ rows: number; pageSize: number }>();
/** The first row on show, from 0. */
const first = defineModel<number>({ required: true });
const lastPage = computed(() => Math.max(0, Math.ceil(rows / pageSize) - 1) * pageSize);
const turns = computed(() => ({
  First: 0,
  Previous: Math.max(0, first.value - pageSize),
  Next: Math.min(lastPage.value, first.value + pageSize),
  Last: lastPage.value,
}));
watchEffect(() => first.value > lastPage.value && (first.value = lastPage.value));
</script>

<template>
  <div v-if="rows > pageSize" class="row small">
    <span class="muted" aria-live="polite">
      Rows {{ formatFixed(first + 1) }} to {{ formatFixed(Math.min(rows, first + pageSize)) }} of
      {{ formatFixed(rows) }}
    </span>
    <NButton v-for="(row, name) in turns" :key="name" size="tiny" :aria-label="`${name} page`" @click="first = row">
      {{ name }}
    </NButton>
  </div>
</template>

<style scoped>
.row {
  justify-content: flex-end;
  gap: 6px;
  margin-top: 6px;
}
</style>
