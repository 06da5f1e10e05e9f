<script setup lang="ts">
import { computed } from 'vue';
import type { ParameterSet } from '../../../src-engine/processes/simulator.ts';
import { choiceField } from '../../components/forms/field-text.ts';
import FieldControl from '../../components/forms/FieldControl.vue';
import type { Values } from '../../stores/runs.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import { findSavedSet } from './saved-sets.ts';

const props = defineProps<{ preset?: string; parameterSet: ParameterSet }>();
const emit = defineEmits<{ choose: [input: Values] }>();
const workspace = useWorkspace();

const FIELD = choiceField(
  { name: 'start', label: 'Parameter set', help: 'A preset, or a set saved in this project.' },
  [],
);

const groups = computed(() => [
  ...workspace.catalog.simulators.map(({ label, presets }) => ({
    label,
    entries: presets.map(({ name, label, days, stepsPerDay }) => ({
      key: `preset ${name}`,
      label,
      input: { preset: name, days, stepsPerDay },
    })),
  })),
  {
    label: 'Saved in this project',
    entries: (workspace.project?.parameterSets ?? []).map(({ id, name, simulator, parameters }) => ({
      key: `saved ${id}`,
      label: name,
      input: { parameterSet: { simulator, parameters } },
    })),
  },
]);
const current = computed(() => {
  const saved = findSavedSet(workspace.project?.parameterSets, props.parameterSet);
  return props.preset ? `preset ${props.preset}` : saved ? `saved ${saved.id}` : 'edited';
});

function choose(key: unknown): void {
  const entry = groups.value
    .flatMap(({ entries }): { key: string; input: Values }[] => entries)
    .find((one) => one.key === key);
  if (entry) emit('choose', entry.input);
}
</script>

<template>
  <FieldControl class="wide" :field="FIELD" :value="current" @change="choose">
    <option v-if="current === 'edited'" value="edited">Your own, not saved</option>
    <template v-for="{ label, entries } in groups" :key="label">
      <optgroup v-if="entries.length > 0" :label="label">
        <option v-for="entry in entries" :key="entry.key" :value="entry.key">{{ entry.label }}</option>
      </optgroup>
    </template>
  </FieldControl>
</template>
