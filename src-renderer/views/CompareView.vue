<script setup lang="ts">
import { NCheckbox } from 'naive-ui';
import { computed } from 'vue';
import FieldControl from '../components/forms/FieldControl.vue';
import FieldGroup from '../components/forms/FieldGroup.vue';
import { type GivenSet, modelOfSet } from '../components/forms/given-parameters.ts';
import ParameterSource from '../components/forms/ParameterSource.vue';
import { stepField } from '../components/forms/steps.ts';
import TaskForm from '../components/forms/TaskForm.vue';
import TaskOutcome from '../components/results/TaskOutcome.vue';
import ViewFrame from '../components/ViewFrame.vue';
import type { Values } from '../stores/runs.ts';
import { useTask } from '../stores/task.ts';
import { useWorkspace } from '../stores/workspace.ts';

const workspace = useWorkspace();
const task = useTask('backtest');

const steps = computed(() => stepField(task.fields, workspace.catalog.models, workspace.dataset));
const step = computed(() => task.draft.input.step ?? 'day');
const models = computed(() =>
  workspace.catalog.models.filter((model) => model.steps.some((one) => one === step.value)),
);
const named = computed(() => task.draft.input.models as string[] | undefined);
const chosen = computed(() => {
  const names = named.value ?? [workspace.catalog.models[0].name, ...workspace.catalog.usualRivals];
  return models.value.filter(({ name }) => names.includes(name));
});
const chosenNames = computed(() => chosen.value.map(({ name }) => name));
const families = computed(() => [...new Set(models.value.map(({ family }) => family))]);
/** Close to close wherever there are prices, unless the user has chosen otherwise. */
const canUseCloses = computed(() => step.value === 'day' && workspace.dataset?.hasCloses);
const target = computed(() => (canUseCloses.value ? (task.draft.input.target ?? 'close-to-close') : 'measured'));
const targetField = computed(() => {
  const field = task.fields.find(({ name }) => name === 'target');
  return canUseCloses.value && field && { ...field, default: 'close-to-close' };
});
const options = computed(() => (task.draft.input.options ?? {}) as Record<string, Values>);

const given = computed(() => task.draft.input.parameters as GivenSet | undefined);
const givenName = computed(() => modelOfSet(workspace.catalog, given.value));

function give(parameters: GivenSet | undefined): void {
  task.edit({ parameters });
  if (givenName.value) task.edit({ models: [...new Set([...chosenNames.value, givenName.value])] });
}

function choose(name: string, isWanted: boolean): void {
  if (name === givenName.value) give(undefined);
  task.edit({ models: isWanted ? [...chosenNames.value, name] : chosenNames.value.filter((other) => other !== name) });
}

function submit(): unknown {
  const kept = Object.entries(options.value).filter(
    ([name]) => chosenNames.value.includes(name) && name !== givenName.value,
  );
  // Left unnamed at the daily step, rivals that need more days than the data have are dropped, not refused.
  const isUsual = !named.value && step.value === 'day';
  return task.execute({
    target: target.value,
    models: isUsual ? undefined : chosenNames.value,
    options: Object.fromEntries(kept),
  });
}
</script>

<template>
  <ViewFrame view="compare" on-dataset>
    <TaskForm
      :task="task"
      action="Compare"
      :own="['models', 'step', 'target']"
      :common="['window', 'horizons', 'levels']"
      :disabled="chosen.length === 0"
      @submit="submit"
    >
      <template #above>
        <div v-for="family in families" :key="family" class="models" role="group" :aria-label="family">
          <span class="muted small">{{ family }}</span>
          <div class="choices">
            <NCheckbox
              v-for="model in models.filter((one) => one.family === family)"
              :key="model.name"
              :checked="chosenNames.includes(model.name)"
              :title="model.description"
              @update:checked="choose(model.name, $event)"
            >
              {{ model.label }}{{ model.name === givenName ? ' (given parameters)' : '' }}
            </NCheckbox>
          </div>
        </div>
      </template>
      <FieldControl v-if="steps" :field="steps" :value="step" @change="task.edit({ step: $event })" />
      <FieldControl v-if="targetField" :field="targetField" :value="target" @change="task.edit({ target: $event })" />
      <template #fold>
        <ParameterSource :given="given" @change="give" />
        <FieldGroup
          v-for="model in chosen.filter(({ name }) => name !== givenName)"
          :key="model.name"
          :title="model.label"
          :fields="model.fields"
          :values="options[model.name]"
          @change="task.edit({ options: { ...options, [model.name]: $event } })"
        />
      </template>
    </TaskForm>
    <TaskOutcome :task="task" empty-title="No comparison yet">
      Tick the models and press Compare. Each forecasts days that it has not seen, and is ranked against log-HAR, with a
      check that its bands hold what they promise.
    </TaskOutcome>
  </ViewFrame>
</template>

<style scoped>
.models {
  display: grid;
  grid-template-columns: 104px 1fr;
  align-items: baseline;
}

.choices {
  display: flex;
  flex-wrap: wrap;
  gap: 0 12px;
}
</style>
