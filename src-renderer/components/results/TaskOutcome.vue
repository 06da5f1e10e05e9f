<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui';
import { computed } from 'vue';
import type { Section } from '../../../src-engine/core/report.ts';
import type { RunRecord } from '../../../src-main/api/contract.ts';
import { useRuns } from '../../stores/runs.ts';
import type { TaskHandle } from '../../stores/task.ts';
import EmptyState from '../EmptyState.vue';
import FailureAlert from '../FailureAlert.vue';
import JobProgress from '../JobProgress.vue';
import RunResult from './RunResult.vue';

/** The default slot says what to do while there is no run. */
const props = defineProps<{ task: TaskHandle; emptyTitle: string }>();
defineSlots<{
  default(): unknown;
  actions?(props: { run: RunRecord; summary: unknown }): unknown;
  section?(props: { section?: Section; run: RunRecord; summary: unknown }): unknown;
}>();
const runs = useRuns();
const state = computed(() => props.task.state);
</script>

<template>
  <FailureAlert v-if="state.failure" :failure="state.failure" closable @close="state.failure = null" />
  <template v-if="task.run">
    <NAlert v-if="task.busy" type="info" role="status"
      >Working. The last result stays here until the new one is ready.</NAlert
    >
    <NAlert v-else-if="task.run.outOfDate" type="warning" role="status">
      <div class="row">
        <span class="grow"><strong>Out of date.</strong> The data have changed since this was run.</span>
        <NButton size="tiny" @click="runs.repeat(task.run)">Refresh</NButton>
      </div>
    </NAlert>
    <NAlert v-if="task.run.id !== task.finished.at(-1)?.id" type="info" role="status">
      <div class="row">
        <span class="grow">This is an earlier run, opened from History.</span>
        <NButton size="tiny" @click="state.openedId = null">Show the latest</NButton>
      </div>
    </NAlert>
    <RunResult :key="task.run.datasetId ?? 0" :run="task.run">
      <template #actions="{ summary }"><slot name="actions" :run="task.run" :summary="summary" /></template>
      <template v-if="$slots.section" #section="shown"><slot name="section" v-bind="shown" /></template>
    </RunResult>
  </template>
  <EmptyState v-else-if="task.busy" title="Working…">
    You can look at other views meanwhile, or cancel in the status bar.
    <template #actions><JobProgress v-if="task.job" :job="task.job" /></template>
  </EmptyState>
  <EmptyState v-else :title="emptyTitle"><slot /></EmptyState>
</template>
