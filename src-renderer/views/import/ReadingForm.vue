<script setup lang="ts">
import { computed } from 'vue';
import type { Field } from '../../../src-engine/core/options.ts';
import FieldList from '../../components/forms/FieldList.vue';
import { useImporting } from '../../stores/importing.ts';
import type { Values } from '../../stores/runs.ts';
import { useWorkspace } from '../../stores/workspace.ts';

const ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone')];

const workspace = useWorkspace();
const importing = useImporting();
const summary = computed(() => importing.preview?.summary);
const values = computed((): Values => ({ ...summary.value?.detected, ...importing.reading }));
const suggestions = computed(() => ({ zone: ZONES, fileZone: ZONES, timeColumn: summary.value?.columns ?? [] }));

/** Offers what the file holds as choices, and folds away the options that do not apply to it. Splits have their own offer. */
function fitToFile(field: Field): Field {
  if (!summary.value) return field;
  const { columns, symbols, sheets } = summary.value;
  const found: Record<string, string[]> = { column: columns, symbol: symbols, sheet: sheets };
  const choices = found[field.name] ?? [];
  const value = values.value[field.name];
  const isChoice = choices.length > 0 && (value === undefined || choices.includes(String(value)));
  const advanced = value === undefined || field.name === 'adjustSplits' || (field.advanced && choices.length < 2);
  return { ...field, advanced, ...(isChoice && { type: 'choice', choices }) };
}
</script>

<template>
  <section class="stack" aria-labelledby="reading-heading">
    <div class="row">
      <h3 id="reading-heading">How the file is read</h3>
      <span class="muted small grow" role="status">
        {{ importing.activity === 'reading' ? 'Reading again…' : 'Correct anything that is wrong.' }}
      </span>
    </div>
    <FieldList
      :fields="workspace.catalog.reading.map(fitToFile)"
      :values="values"
      :suggestions="suggestions"
      lazy
      :terse="!importing.failure"
      @change="importing.correct"
    />
  </section>
</template>

<style scoped>
section {
  gap: 8px;
}

:deep(.field-grid) {
  grid-template-columns: repeat(auto-fill, minmax(175px, 1fr));
}

.row {
  align-items: baseline;
}
</style>
