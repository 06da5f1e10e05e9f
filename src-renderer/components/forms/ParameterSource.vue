<script setup lang="ts">
import { computed } from 'vue';
import type { Values } from '../../stores/runs.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import { findSavedSet } from '../../views/simulate/saved-sets.ts';
import { choiceField } from './field-text.ts';
import FieldControl from './FieldControl.vue';
import FieldGroup from './FieldGroup.vue';
import { type GivenSet, modelOfSet } from './given-parameters.ts';

const { given } = defineProps<{ given: GivenSet | undefined }>();
const emit = defineEmits<{ change: [given: GivenSet | undefined] }>();
const workspace = useWorkspace();

const FIELD = choiceField(
  {
    name: 'source',
    label: 'Parameters',
    help: 'Fitted to the data, typed here, or taken from a set that is saved in the project.',
  },
  [],
);

const typable = computed(() =>
  workspace.catalog.models.flatMap(({ name, label }) => {
    const entry = workspace.catalog.givenParameters.find(({ model }) => model === name);
    return entry
      ? {
          key: `typed ${name}`,
          label: `Typed for ${label}`,
          fields: entry.fields,
          set: { model: name, parameters: {} },
        }
      : [];
  }),
);
const saved = computed(() =>
  (workspace.project?.parameterSets ?? [])
    .map(({ id, name, simulator, parameters }) => ({ key: `saved ${id}`, label: name, set: { simulator, parameters } }))
    .filter(({ set }) => modelOfSet(workspace.catalog, set) !== undefined),
);
/** A set from the command line may hold what the form cannot show, such as a fit's intervals. */
const typed = computed(() => {
  const entry = given?.simulator ? undefined : typable.value.find(({ set }) => set.model === given?.model);
  const isShown = ([name, value]: [string, unknown]) =>
    entry?.fields.some((field) => field.name === name) && (typeof value !== 'object' || Array.isArray(value));
  return given?.parameters && Object.entries(given.parameters).every(isShown) ? entry : undefined;
});
const current = computed(() => {
  if (!given) return 'fitted';
  const { simulator = '', parameters = {} } = given;
  const set = findSavedSet(workspace.project?.parameterSets, { simulator, parameters });
  return typed.value?.key ?? (set ? `saved ${set.id}` : 'earlier');
});

function choose(key: unknown): void {
  emit('change', [...typable.value, ...saved.value].find((entry) => entry.key === key)?.set);
}

function type(parameters: Values): void {
  emit('change', { ...given, parameters });
}
</script>

<template>
  <div class="field-grid">
    <FieldControl :field="FIELD" :value="current" explained @change="choose">
      <option value="fitted">Fitted to the data</option>
      <option v-if="current === 'earlier'" value="earlier">As given to the earlier run</option>
      <template v-for="(entries, label) in { 'Saved in this project': saved, Typed: typable }" :key="label">
        <optgroup v-if="entries.length > 0" :label="label">
          <option v-for="entry in entries" :key="entry.key" :value="entry.key">{{ entry.label }}</option>
        </optgroup>
      </template>
    </FieldControl>
  </div>
  <FieldGroup
    v-if="typed"
    :key="typed.key"
    :title="typed.label"
    :fields="typed.fields"
    :values="given?.parameters"
    @change="type"
  />
</template>
