<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { FitRunSummary } from '../../src-engine/tasks/fit.ts';
import type { RunRecord } from '../../src-main/api/contract.ts';
import ModelForm from '../components/forms/ModelForm.vue';
import TaskOutcome from '../components/results/TaskOutcome.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useTask } from '../stores/task.ts';
import { useWorkspace } from '../stores/workspace.ts';

const workspace = useWorkspace();
const task = useTask('fit');
const forecast = useTask('forecast');
const simulate = useTask('simulate');

const parameterSetOf = (summary: unknown) => (summary as FitRunSummary).parameterSet;

function forecastFrom(fit: RunRecord, summary: unknown): unknown {
  const { model, step } = summary as FitRunSummary;
  forecast.edit(
    { ...fit.input, options: fit.input.options, parameters: undefined, model, step },
    { usedRunId: fit.id },
  );
  workspace.view = 'forecast';
  return forecast.execute();
}

function openInSimulate(summary: unknown): void {
  simulate.edit({ preset: undefined, parameterSet: parameterSetOf(summary) });
  workspace.view = 'simulate';
}
</script>

<template>
  <ViewFrame view="fit" on-dataset>
    <ModelForm :task="task" action="Fit" :common="[]" />
    <TaskOutcome :task="task" empty-title="No fit yet">
      Choose a model and press Fit to see its parameters, what they mean, and how well it matches the data. A forecast
      does not need this step: it fits for itself.
      <template #actions="{ run, summary }">
        <NButton v-if="parameterSetOf(summary)" size="small" @click="openInSimulate(summary)">Open in Simulate</NButton>
        <NButton size="small" @click="forecastFrom(run, summary)">Forecast from this fit</NButton>
      </template>
    </TaskOutcome>
  </ViewFrame>
</template>
