<script setup lang="ts">
import type { Field } from '../../../src-engine/core/options.ts';
import type { Values } from '../../stores/runs.ts';
import FieldControl from './FieldControl.vue';

defineProps<{ title: string; fields: Field[]; values: Values | undefined }>();
defineEmits<{ change: [values: Values] }>();
</script>

<template>
  <fieldset v-if="fields.length > 0 || $slots.default">
    <legend class="eyebrow">{{ title }}</legend>
    <div class="field-grid">
      <FieldControl
        v-for="field in fields"
        :key="field.name"
        :field="field"
        :value="values?.[field.name]"
        explained
        @change="$emit('change', { ...values, [field.name]: $event })"
      />
      <slot />
    </div>
  </fieldset>
</template>

<style scoped>
fieldset {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
}

legend {
  padding: 0 0 6px;
}
</style>
