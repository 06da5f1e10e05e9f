<script setup lang="ts">
import { computed } from 'vue';

/** The dates are written as the command line has them: 2026-01-29, or 2026-01-29/AMC. The first is the one shown. */
const dates = defineModel<string[] | undefined>();
const parts = computed(() => dates.value?.[0]?.split('/') ?? []);

function change(date: string, time: string | undefined): void {
  const all = [...(date ? [time ? `${date}/${time}` : date] : []), ...(dates.value?.slice(1) ?? [])];
  dates.value = all.length > 0 ? all : undefined;
}

const valueOf = (event: Event) => (event.target as HTMLInputElement).value;
</script>

<template>
  <div class="row small">
    <label class="row">
      Next report
      <input type="date" :value="parts[0] ?? ''" @change="change(valueOf($event), parts[1])" />
    </label>
    <select
      v-if="parts[0]"
      aria-label="Time of the report"
      :value="parts[1] ?? ''"
      @change="change(parts[0], valueOf($event))"
    >
      <option value="">Time not known</option>
      <option value="BMO">Before the open</option>
      <option value="AMC">After the close</option>
    </select>
  </div>
</template>

<style scoped>
input,
select {
  height: 28px;
  padding: 0 6px;
  border: 1px solid var(--rule);
  border-radius: 4px;
  background: transparent;
  color: inherit;
  font: inherit;
}
option {
  background: Canvas;
}
</style>
