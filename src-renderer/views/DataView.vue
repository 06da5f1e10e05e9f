<script setup lang="ts">
import { computed, provide, ref, watch } from 'vue';
import { DATE_PICKING } from '../charts/date-picking.ts';
import TaskForm from '../components/forms/TaskForm.vue';
import HarrisPathAnalysis from '../components/HarrisPathAnalysis.vue';
import TaskOutcome from '../components/results/TaskOutcome.vue';
import TabStrip from '../components/TabStrip.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useRuns } from '../stores/runs.ts';
import { useTask } from '../stores/task.ts';
import { useWorkspace } from '../stores/workspace.ts';
import QualityPanel from './data/QualityPanel.vue';

const workspace = useWorkspace();
const runs = useRuns();
const TABS = { measures: 'Prices and volatility', roughness: 'Roughness', 'harris-path': 'Harris path' };
const measures = useTask('measures');
const roughness = useTask('roughness');
const harrisPath = useTask('harris-path');
const isDaily = computed(() => workspace.dataset?.frequency === 'daily');

const tab = computed({
  get: () => Object.keys(TABS).indexOf(runs.dataTab),
  set: (index) => (runs.dataTab = Object.keys(TABS)[index]),
});

const chosenDay = ref('');

function chooseDay(day: string): void {
  chosenDay.value = day;
  measures.state.section = 'Quality';
}

provide(DATE_PICKING, {
  figureIds: ['daily', 'quality'],
  hint: 'Click a day to exclude or restore it',
  pick: chooseDay,
});
watch(
  () => workspace.dataset?.id,
  () => (chosenDay.value = ''),
);

// The measures need no decision of the user's, so they are computed on sight: once, lest a failure repeat for ever.
watch(
  [() => workspace.dataset?.id, () => workspace.dataset?.version, tab],
  () => {
    const isCurrent = measures.finished.some((run) => !run.outOfDate);
    const isHeld = measures.busy || measures.state.failure || measures.state.openedId;
    if (workspace.dataset && tab.value === 0 && !isCurrent && !isHeld) void measures.execute();
  },
  { immediate: true },
);
</script>

<template>
  <ViewFrame view="data" on-dataset>
    <TabStrip v-model="tab" label="Analyses" :titles="Object.values(TABS)">
      <template v-if="tab === 0">
        <TaskForm :task="measures" action="Measure" :common="isDaily ? [] : undefined" @submit="measures.execute()">
          <p v-if="isDaily" class="muted remark">Daily data need no sampling interval.</p></TaskForm
        >
        <TaskOutcome :task="measures" empty-title="No measures yet">
          Press Measure to see prices, returns and realized volatility.
          <template #section="{ section, summary, run }">
            <QualityPanel v-if="section?.title === 'Quality'" v-model:day="chosenDay" :section :summary :run />
          </template>
        </TaskOutcome>
      </template>
      <template v-else-if="tab === 1">
        <TaskForm :task="roughness" action="Estimate roughness" @submit="roughness.execute()" />
        <TaskOutcome :task="roughness" empty-title="Not estimated yet">
          Press Estimate roughness to learn whether this series is rougher than Brownian motion, and whether its own
          volatility is constant.
        </TaskOutcome>
      </template>
      <HarrisPathAnalysis v-else :task="harrisPath" />
    </TabStrip>
  </ViewFrame>
</template>

<style scoped>
.remark {
  align-self: center;
}
</style>
