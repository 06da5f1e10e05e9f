<script setup lang="ts">
import { computed } from 'vue';
import type { Values } from '../../stores/runs.ts';
import type { TaskHandle } from '../../stores/task.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import { choiceField } from './field-text.ts';
import FieldControl from './FieldControl.vue';
import FieldGroup from './FieldGroup.vue';
import { type GivenSet, modelOfSet } from './given-parameters.ts';
import ParameterSource from './ParameterSource.vue';
import { stepField, stepsFor } from './steps.ts';
import TaskForm from './TaskForm.vue';

const { task, common } = defineProps<{ task: TaskHandle; action: string; common: string[] }>();
const workspace = useWorkspace();

const models = computed(() =>
  workspace.catalog.models.filter((entry) => stepsFor(entry, workspace.dataset).length > 0),
);
const model = computed(() => models.value.find(({ name }) => name === task.draft.input.model) ?? models.value[0]);
const modelField = computed(() =>
  choiceField(
    { name: 'model', label: 'Model', help: model.value.description, default: models.value[0].name },
    models.value,
  ),
);
const steps = computed(() => stepField(task.fields, [model.value], workspace.dataset));
/** A result describes its own model. */
const isOnShow = computed(() => task.run && (task.run.input.model ?? models.value[0].name) === model.value.name);
const options = computed(() => task.draft.input.options as Values | undefined);
const given = computed(() => task.draft.input.parameters as GivenSet | undefined);
const fit = computed(() => workspace.runs.find(({ id }) => id === task.draft.usedRunId));

/** Another model, step or option is no longer the fit that the form was handed. */
function editModel(input: Values): void {
  task.edit(input, { usedRunId: undefined });
}

function chooseModel(name: unknown, parameters?: GivenSet): void {
  const keepsStep = models.value
    .find((entry) => entry.name === name)
    ?.steps.some((step) => step === task.draft.input.step);
  editModel({
    model: name,
    options: undefined,
    ...(given.value || parameters ? { parameters } : {}),
    ...(!keepsStep && { step: undefined }),
  });
}

function submit(): unknown {
  if (!fit.value) task.edit({}, { usedRunId: undefined });
  return task.execute();
}
</script>

<template>
  <TaskForm :task="task" :action="action" :own="['model', 'step']" :common="common" :kept="['model']" @submit="submit">
    <FieldControl class="model" :field="modelField" :value="model.name" @change="chooseModel" />
    <FieldControl v-if="steps" :field="steps" :value="task.draft.input.step" @change="editModel({ step: $event })" />
    <template #inputs><slot name="inputs" /></template>
    <template #below>
      <p v-if="fit" class="muted small">
        Builds on “{{ fit.title }}” (run {{ fit.id }}), with its preparation of the data.
        <button type="button" class="link" @click="editModel({})">Fit afresh instead</button>
      </p>
      <p v-else-if="given" class="muted small">
        Nothing is fitted: the parameters are those under More options.
        <button type="button" class="link" @click="chooseModel(model.name)">Fit instead</button>
      </p>
      <p v-else-if="!isOnShow" class="muted small">{{ model.description }}</p>
    </template>
    <template #fold>
      <ParameterSource
        v-if="task.name === 'forecast'"
        :given="given"
        @change="chooseModel(modelOfSet(workspace.catalog, $event) ?? model.name, $event)"
      />
      <FieldGroup
        v-if="!given"
        :key="model.name"
        :title="model.label"
        :fields="model.fields"
        :values="options"
        @change="editModel({ options: $event })"
      />
    </template>
  </TaskForm>
</template>

<style scoped>
/* It gives way first in a narrow window, so that the button stays on its line. */
.model {
  flex: 1 1 150px;
}
</style>
