<script setup lang="ts">
import { NButton, NButtonGroup } from 'naive-ui';
import { computed } from 'vue';
import type { DatasetRecord } from '../../../src-main/api/contract.ts';

const NAMES = ['Day', 'Week', 'Month', 'Quarter', 'Year'];
const YEAR = 365.25 * 86_400_000;

const { dataset } = defineProps<{ dataset: DatasetRecord; horizon: unknown; disabled: boolean }>();
defineEmits<{ choose: [horizon: number] }>();

/** Rows that are weeks or months apart have no such horizons. */
const days = computed(() => {
  const { frequency, rows, first, last, tradesDaily } = dataset;
  if (frequency === 'daily' && first !== null && last !== null && (rows * YEAR) / (last - first) < 100) return [];
  return tradesDaily ? [1, 7, 30, 91, 365] : [1, 5, 22, 63, 252];
});
</script>

<template>
  <NButtonGroup size="small" role="group" aria-label="Forecast for a">
    <NButton
      v-for="(count, index) in days"
      :key="count"
      :type="count === horizon ? 'primary' : 'default'"
      :secondary="count === horizon"
      :aria-pressed="count === horizon"
      :disabled="disabled"
      @click="$emit('choose', count)"
    >
      {{ NAMES[index] }}
    </NButton>
  </NButtonGroup>
</template>
