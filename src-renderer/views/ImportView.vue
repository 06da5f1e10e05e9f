<script setup lang="ts">
import { NButton, NInput } from 'naive-ui';
import { computed, useTemplateRef, watch } from 'vue';
import { formatCount } from '../../src-engine/core/wording/numbers.ts';
import type { Attachment } from '../../src-main/api/contract.ts';
import DropZone from '../components/DropZone.vue';
import EmptyState from '../components/EmptyState.vue';
import FailureAlert from '../components/FailureAlert.vue';
import { choiceField } from '../components/forms/field-text.ts';
import FieldControl from '../components/forms/FieldControl.vue';
import JobProgress from '../components/JobProgress.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useImporting } from '../stores/importing.ts';
import { useWorkspace } from '../stores/workspace.ts';
import FilePreview from './import/FilePreview.vue';
import ReadingForm from './import/ReadingForm.vue';
import SymbolsPreview from './import/SymbolsPreview.vue';

const workspace = useWorkspace();
const importing = useImporting();
const confirmButton = useTemplateRef<{ $el: HTMLElement }>('confirm');
const choices = useTemplateRef('choices');

const fileNames = computed(() => importing.files.map(({ name }) => name).join(', '));
const target = computed(() => workspace.findDataset(importing.appendTo ?? null));
const holds = computed(() => importing.preview?.summary.holds ?? target.value?.holds ?? 'series');
const roleChoices = computed(() =>
  Object.entries(workspace.catalog.roles)
    .filter(
      ([name, notes]) =>
        workspace.dataset && !['series', 'member', 'positions', 'fx'].includes(name) && notes.holds === holds.value,
    )
    .map(([name, { label }]) => ({ name, label: `${label} for ${workspace.dataset?.name}` })),
);

function chooseTarget(choice: unknown): void {
  importing.appendTo = Number(choice) || undefined;
  importing.chosenRole = roleChoices.value.some(({ name }) => name === choice) ? (choice as Attachment['role']) : null;
}

const targetField = computed(() =>
  choiceField(
    { name: 'target', label: 'Import into', help: 'A new data set, or the end of one in the project.', default: 'new' },
    [
      { name: 'new', label: 'A new data set' },
      ...roleChoices.value,
      ...workspace.allDatasets
        .filter((one) => one.holds === holds.value)
        .map(({ id, name }) => ({ name: String(id), label: `Append to ${name}` })),
    ],
  ),
);
const job = computed(() => workspace.jobs.findLast(({ task }) => task === 'inspect'));
const question = computed(() => importing.failure?.question);
const asksUnit = computed(() => importing.preview?.summary.quality?.some(({ kind }) => kind === 'unit'));
const isReadable = computed(() => importing.preview !== null && !question.value && !asksUnit.value);

// Answering or confirming is the next thing to do, so Enter does it, unless the user is already busy in a field.
watch(
  [isReadable, question],
  () => {
    if (document.activeElement?.matches('input, select')) return;
    (choices.value?.querySelector('button') ?? confirmButton.value?.$el)?.focus();
  },
  { flush: 'post' },
);
</script>

<template>
  <ViewFrame view="import">
    <DropZone v-if="importing.files.length === 0" />
    <SymbolsPreview v-else-if="importing.symbols" :symbols="importing.symbols" />
    <template v-else>
      <form class="card bar" aria-label="Import" @submit.prevent="importing.confirm">
        <div class="grow files">
          <p class="muted small">
            {{ importing.files.length > 1 ? formatCount(importing.files.length, 'file') : 'File' }}
          </p>
          <h2 class="clipped" :title="fileNames">{{ fileNames }}</h2>
        </div>
        <FieldControl
          v-if="workspace.datasets.length > 0"
          :field="targetField"
          :value="target ? String(target.id) : (importing.role ?? undefined)"
          @change="chooseTarget"
        />
        <label v-if="!target" class="small name">
          Name
          <NInput v-model:value="importing.name" placeholder="From the file’s name" :maxlength="200" />
        </label>
        <NButton @click="importing.clear">Discard</NButton>
        <NButton
          ref="confirm"
          type="primary"
          attr-type="submit"
          :disabled="!isReadable"
          :loading="importing.activity === 'importing'"
        >
          {{ target ? 'Append' : 'Import' }}
        </NButton>
      </form>
      <FailureAlert v-if="importing.failure" :failure="importing.failure">
        <div v-if="question" ref="choices" class="row choices" role="group" aria-label="Choices">
          <NButton
            v-for="{ value, label } in question.choices"
            :key="value"
            type="primary"
            size="small"
            @click="importing.correct({ [question.field]: value })"
          >
            {{ label }}
          </NButton>
        </div>
      </FailureAlert>
      <EmptyState v-if="!importing.preview && importing.activity === 'reading'" title="Reading…">
        Nothing is stored until you confirm.
        <template #actions><JobProgress v-if="job" :job="job" /></template>
      </EmptyState>
      <NButton v-else-if="!importing.preview && importing.failure?.kind === 'cancelled'" @click="importing.inspect">
        Read again
      </NButton>
      <FilePreview v-else-if="importing.preview" :preview="importing.preview"
        ><ReadingForm v-if="holds === 'series'"
      /></FilePreview>
      <ReadingForm v-else class="card" />
    </template>
  </ViewFrame>
</template>

<style scoped>
.bar {
  position: sticky;
  top: -12px;
  z-index: 3;
  display: flex;
  align-items: flex-end;
  gap: 10px;
  padding-block: 9px 11px;
}

.files {
  align-self: center;
}

h2 {
  font-size: 14px;
}

.bar > .field,
.name {
  width: 190px;
}

.name {
  display: grid;
  gap: 2px;
  font-weight: 500;
}

.choices {
  margin-top: 8px;
}
</style>
