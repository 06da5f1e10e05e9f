<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, useTemplateRef } from 'vue';
import type { ParameterSet } from '../../../src-engine/processes/simulator.ts';
import { call } from '../../api/client.ts';
import FieldList from '../../components/forms/FieldList.vue';
import { useDialog } from '../../stores/dialog.ts';
import { useNotices } from '../../stores/notices.ts';
import type { Values } from '../../stores/runs.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import { findSavedSet } from './saved-sets.ts';

const props = defineProps<{ parameterSet: ParameterSet; isPreset: boolean }>();
const emit = defineEmits<{ change: [parameters: Values] }>();
const workspace = useWorkspace();
const dialog = useDialog();
const form = useTemplateRef('form');

const simulator = computed(() =>
  workspace.catalog.simulators.find(({ name }) => name === props.parameterSet.simulator),
);
const saved = computed(() =>
  props.isPreset ? undefined : findSavedSet(workspace.project?.parameterSets, props.parameterSet),
);
const reportValidity = () => form.value?.reportValidity() ?? false;
defineExpose({ reportValidity });

async function save(): Promise<void> {
  if (!reportValidity()) return;
  const note = 'A saved set of the same name is replaced.';
  const name = await dialog.askName('Save the parameters', 'Save', saved.value?.name ?? '', note);
  if (!name) return;
  await call('parameterSet.save', { name, ...props.parameterSet });
  useNotices().confirm(`Saved “${name}” in the project.`);
}

async function remove(): Promise<void> {
  const set = saved.value;
  const text = 'The parameter set leaves the project for good. Paths simulated from it stay.';
  if (set && (await dialog.confirmDeletion(set.name, text))) await call('parameterSet.delete', { id: set.id });
}
</script>

<template>
  <form ref="form" class="card stack" aria-label="Parameters" @submit.prevent>
    <div>
      <h2>{{ simulator?.label ?? parameterSet.simulator }}</h2>
      <p class="muted small">{{ simulator?.description }}</p>
    </div>
    <div class="row">
      <NButton size="small" @click="save">Save set…</NButton>
      <NButton v-if="saved" size="small" @click="remove">Delete set…</NButton>
    </div>
    <FieldList
      :key="parameterSet.simulator"
      :fields="simulator?.fields ?? []"
      :values="parameterSet.parameters"
      @change="emit('change', { ...parameterSet.parameters, ...$event })"
    />
  </form>
</template>

<style scoped>
/* The list scrolls by itself, so that the preview stays in sight of whatever is being typed. */
form {
  position: sticky;
  top: 0;
  max-height: calc(100vh - 176px);
  padding: 12px;
  overflow-y: auto;
}
</style>
