<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { ParameterSet } from '../../src-engine/processes/simulator.ts';
import type { RunRecord } from '../../src-main/api/contract.ts';
import { call } from '../api/client.ts';
import FieldControl from '../components/forms/FieldControl.vue';
import TaskForm from '../components/forms/TaskForm.vue';
import HarrisPathAnalysis from '../components/HarrisPathAnalysis.vue';
import TaskOutcome from '../components/results/TaskOutcome.vue';
import TabStrip from '../components/TabStrip.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useDialog } from '../stores/dialog.ts';
import { useNotices } from '../stores/notices.ts';
import type { Values } from '../stores/runs.ts';
import { useTask } from '../stores/task.ts';
import { useWorkspace } from '../stores/workspace.ts';
import ParameterPanel from './simulate/ParameterPanel.vue';
import ParameterPreview from './simulate/ParameterPreview.vue';
import StartingPoint from './simulate/StartingPoint.vue';

const [MODEL_TAB, PATHS_TAB, ESTIMATES_TAB] = [0, 1, 2];
const GRID = ['days', 'stepsPerDay'] as const;

const workspace = useWorkspace();
const dialog = useDialog();
const task = useTask('simulate');
const estimates = useTask('harris-path', { onDataset: false, belongs: (run) => run.usedRunId === task.run?.id });
const panel = useTemplateRef('panel');

const presets = computed(() =>
  workspace.catalog.simulators.flatMap(({ name, presets }) =>
    presets.map((preset) => ({ ...preset, simulator: name })),
  ),
);
const ownSet = computed(() => task.draft.input.parameterSet as ParameterSet | undefined);
const preset = computed(() =>
  ownSet.value ? undefined : (presets.value.find(({ name }) => name === task.draft.input.preset) ?? presets.value[0]),
);
const parameterSet = computed(
  (): ParameterSet =>
    ownSet.value ?? { simulator: preset.value?.simulator ?? '', parameters: preset.value?.parameters as Values },
);
const usualGrid = computed(
  () => preset.value ?? presets.value.find(({ simulator }) => simulator === ownSet.value?.simulator),
);
const gridFields = computed(() =>
  GRID.flatMap((name) => {
    const field = task.fields.find((candidate) => candidate.name === name);
    return field ? { ...field, default: usualGrid.value?.[name] ?? field.default } : [];
  }),
);
const grid = computed(() =>
  Object.fromEntries(gridFields.value.map((field) => [field.name, task.draft.input[field.name] ?? field.default])),
);

/** The paths on show are of a Harris process, so its estimators can be tried on them. */
const isHarris = computed(() => {
  const input = task.run?.input;
  const set =
    (input?.parameterSet as ParameterSet | undefined) ?? presets.value.find(({ name }) => name === input?.preset);
  return set?.simulator.includes('harris') ?? false;
});
const showsItsRun = JSON.stringify(ownSet.value) === JSON.stringify(task.run?.input.parameterSet);
const tab = ref(task.busy || (task.run && showsItsRun) ? PATHS_TAB : MODEL_TAB);
watch(
  () => task.busy,
  (busy) => busy && (tab.value = PATHS_TAB),
);

function start(input: Values): void {
  task.edit({ preset: undefined, parameterSet: undefined, ...input });
  tab.value = MODEL_TAB;
}

function editParameters(parameters: Values): void {
  start({ ...grid.value, parameterSet: { simulator: parameterSet.value.simulator, parameters } });
}

function submit(): unknown {
  return panel.value?.reportValidity() && task.execute({ ...grid.value, preset: preset.value?.name });
}

async function useAsDataset(run: RunRecord): Promise<void> {
  const note = 'The first path becomes a data set, marked as simulated.';
  const name = await dialog.askName('Use as a data set', 'Add', 'Simulated path', note);
  if (!name) return;
  const made = await call('run.execute', { task: 'path-dataset', input: { name }, usedRunId: run.id });
  await workspace.refresh();
  workspace.chosenDatasetId = made.datasetId;
  workspace.view = 'data';
  useNotices().confirm(`Added “${name}”.`);
}
</script>

<template>
  <ViewFrame view="simulate">
    <TaskForm
      :task="task"
      action="Simulate"
      :own="['preset', ...GRID]"
      :kept="['preset', 'parameterSet']"
      @submit="submit"
    >
      <StartingPoint :preset="preset?.name" :parameter-set="parameterSet" @choose="start" />
      <FieldControl
        v-for="field in gridFields"
        :key="field.name"
        :field="field"
        :value="task.draft.input[field.name]"
        @change="task.edit({ [field.name]: $event })"
      />
    </TaskForm>
    <div class="columns">
      <ParameterPanel
        ref="panel"
        :is-preset="preset !== undefined"
        :parameter-set="parameterSet"
        @change="editParameters"
      />
      <TabStrip
        v-model="tab"
        label="Simulation"
        :titles="['The model in theory', 'Simulated paths', ...(isHarris ? ['Estimates from the path'] : [])]"
      >
        <ParameterPreview v-if="tab === MODEL_TAB" :parameter-set="parameterSet" />
        <HarrisPathAnalysis
          v-else-if="tab === ESTIMATES_TAB && isHarris"
          :task="estimates"
          :used-run-id="task.run?.id"
        />
        <TaskOutcome v-else :task="task" empty-title="No paths yet">
          Press Simulate to draw paths from these parameters.
          <template #actions="{ run }">
            <NButton size="small" @click="useAsDataset(run)">Use as data set</NButton>
          </template>
        </TaskOutcome>
      </TabStrip>
    </div>
  </ViewFrame>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: clamp(240px, 22%, 340px) minmax(0, 1fr);
  align-items: start;
  gap: 12px;
}
</style>
