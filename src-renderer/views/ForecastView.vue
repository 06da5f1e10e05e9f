<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, provide } from 'vue';
import type { ForecastSummary } from '../../src-engine/tasks/forecast.ts';
import { DATE_PICKING } from '../charts/date-picking.ts';
import { carryOut } from '../commands.ts';
import ModelForm from '../components/forms/ModelForm.vue';
import TaskOutcome from '../components/results/TaskOutcome.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useTask } from '../stores/task.ts';
import { useWorkspace } from '../stores/workspace.ts';
import HorizonButtons from './forecast/HorizonButtons.vue';
import ReportDate from './forecast/ReportDate.vue';

const workspace = useWorkspace();
const task = useTask('forecast');
const horizon = computed(() => task.draft.input.horizon ?? task.fields.find(({ name }) => name === 'horizon')?.default);
const reportDates = computed(() => task.draft.input.reportDates as string[] | undefined);
const isDaily = computed(() => (task.draft.input.step ?? 'day') === 'day');
const probableReport = (summary: unknown) => (summary as Partial<ForecastSummary>).probableReport;

function forecastFor(days: number): unknown {
  task.edit({ horizon: days });
  return task.execute();
}

/** A stored fit knows nothing of the report, so the forecast fits afresh. */
function setReports(reportDates: string[] | undefined): void {
  task.edit({ reportDates }, { usedRunId: undefined });
}

function addReport(date: string): void {
  if (task.busy) return;
  setReports([date]);
  void task.execute();
}

provide(DATE_PICKING, { figureIds: ['term-cone'], hint: 'Click a day ahead to put a report on it', pick: addReport });
</script>

<template>
  <ViewFrame view="forecast" on-dataset>
    <ModelForm :task="task" action="Forecast" :common="['horizon', 'levels', 'position']">
      <template #inputs>
        <ReportDate :model-value="reportDates" @update:model-value="setReports" />
        <HorizonButtons
          v-if="isDaily && workspace.dataset"
          class="horizons"
          :dataset="workspace.dataset"
          :horizon="horizon"
          :disabled="task.busy"
          @choose="forecastFor"
        />
      </template>
    </ModelForm>
    <TaskOutcome :task="task" empty-title="No forecast yet">
      Press Forecast. The defaults suit most markets, and give close-to-close volatility and price with their bands,
      value at risk and expected shortfall.
      <template #actions="{ summary }">
        <NButton
          v-if="probableReport(summary)"
          size="small"
          type="warning"
          secondary
          @click="addReport(String(probableReport(summary)))"
        >
          Add a report on {{ probableReport(summary) }}
        </NButton>
        <NButton size="small" title="Add a file of newer rows, then forecast again" @click="carryOut('append')">
          Append and refresh…
        </NButton>
      </template>
    </TaskOutcome>
  </ViewFrame>
</template>

<style scoped>
.horizons {
  margin-left: auto;
}
</style>
