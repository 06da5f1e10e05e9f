<script setup lang="ts">
import { computed } from 'vue';
import type { Field } from '../../../src-engine/core/options.ts';
import type { Values } from '../../stores/runs.ts';
import FieldControl from './FieldControl.vue';

/** Fields with the advanced ones folded away. `terse` keeps the others' help for hovering. */
const { fields, values } = defineProps<{
  fields: Field[];
  values: Values;
  lazy?: boolean;
  terse?: boolean;
  suggestions?: Record<string, string[]>;
}>();
defineEmits<{ change: [changed: Values] }>();

function applies({ onlyWhen }: Field): boolean {
  const choice = fields.find(({ name }) => name === onlyWhen?.name);
  return !choice || !onlyWhen || onlyWhen.values.includes(String(values[choice.name] ?? choice.default));
}

const groups = computed(() =>
  [false, true].map((isAdvanced) => fields.filter((field) => Boolean(field.advanced) === isAdvanced && applies(field))),
);
</script>

<template>
  <template v-for="(group, isAdvanced) in groups" :key="isAdvanced">
    <component :is="isAdvanced ? 'details' : 'div'" v-if="group.length > 0">
      <summary v-if="isAdvanced">Expert options</summary>
      <div class="field-grid">
        <FieldControl
          v-for="field in group"
          :key="field.name"
          :field="field"
          :value="values[field.name]"
          :suggestions="suggestions?.[field.name]"
          :lazy="lazy"
          :explained="!terse || field.advanced"
          @change="$emit('change', { [field.name]: $event })"
        />
      </div>
    </component>
  </template>
</template>
