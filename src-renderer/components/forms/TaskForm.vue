<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref, useId } from 'vue';
import type { Field } from '../../../src-engine/core/options.ts';
import type { Values } from '../../stores/runs.ts';
import type { TaskHandle } from '../../stores/task.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import AttachedInputs from './AttachedInputs.vue';
import FieldControl from './FieldControl.vue';
import FieldGroup from './FieldGroup.vue';

const props = defineProps<{
  task: TaskHandle;
  /** The name of the button that starts the run. */
  action: string;
  /** Fields for which the view has controls of its own. */
  own?: string[];
  /** The fields of the bar. Without it, all that are not marked advanced. */
  common?: string[];
  /** What says which thing is run, and so outlasts a return to the defaults. */
  kept?: string[];
  disabled?: boolean;
}>();
const emit = defineEmits<{ submit: [] }>();

const SEED: Field = {
  name: 'seed',
  label: 'Seed',
  help: 'The same seed, settings and data give the same numbers.',
  type: 'integer',
  minimum: 0,
  default: 1,
};

const workspace = useWorkspace();
const id = useId();
const isUnfolded = ref(false);
const stepUnit = computed(() => ((props.task.draft.input.step ?? 'day') === 'day' ? 'days' : 'slots'));
const fields = computed(() =>
  props.task.fields
    .filter(({ name }) => !props.own?.includes(name))
    .map((field) =>
      field.unit === 'steps' && props.own?.includes('step') ? { ...field, unit: stepUnit.value } : field,
    ),
);
const inBar = (field: Field) => props.common?.includes(field.name) ?? !field.advanced;
const edit = (input: Values) => props.task.edit(input);

function restoreDefaults(): void {
  const { state, draft } = props.task;
  state.draft = { input: Object.fromEntries((props.kept ?? []).map((name) => [name, draft.input[name]])) };
}
</script>

<template>
  <form
    class="card stack"
    :aria-label="`${action} settings`"
    @submit.prevent="task.busy || emit('submit')"
    @invalid.capture="isUnfolded ||= ($event.target as Element).closest('.fold') !== null"
  >
    <slot name="above" />
    <div class="bar">
      <slot />
      <FieldControl
        v-for="field in fields.filter(inBar)"
        :key="field.name"
        :field="field"
        :value="task.draft.input[field.name]"
        :placeholder="field.default === undefined ? 'Automatic' : undefined"
        @change="edit({ [field.name]: $event })"
      />
      <div class="row actions">
        <NButton quaternary :aria-expanded="isUnfolded" :aria-controls="id" @click="isUnfolded = !isUnfolded">
          {{ isUnfolded ? 'Fewer options' : 'More options' }}
        </NButton>
        <NButton type="primary" attr-type="submit" data-first-focus :loading="task.busy" :disabled="disabled">
          {{ action }}
        </NButton>
      </div>
    </div>
    <AttachedInputs
      v-if="workspace.catalog.tasks[task.name]?.roles && workspace.catalog.tasks[task.name].onDataset"
      :task="task.name"
      ><slot name="inputs"
    /></AttachedInputs>
    <slot name="below" />
    <div v-show="isUnfolded" :id="id" class="stack fold">
      <FieldGroup
        title="This run"
        :fields="fields.filter((field) => !inBar(field))"
        :values="task.draft.input"
        @change="edit"
      >
        <FieldControl
          :field="SEED"
          :value="task.draft.seed"
          explained
          @change="task.edit({}, { seed: $event as number | undefined })"
        />
      </FieldGroup>
      <slot name="fold" />
      <div><NButton size="small" @click="restoreDefaults">Restore the defaults</NButton></div>
    </div>
  </form>
</template>

<style scoped>
form {
  gap: 8px;
  padding-block: 9px 11px;
}

.bar {
  display: flex;
  flex-wrap: wrap;
  align-items: flex-end;
  gap: 8px 10px;
}

.bar > :deep(.field) {
  max-width: 230px;
}

.bar > :deep(.wide) {
  flex: 1 1 220px;
  max-width: 400px;
}

.bar > :deep(:is(.number, .integer, .numbers, .text, .texts)) {
  width: min-content;
  min-width: 92px;
}

.bar > :deep(.field label) {
  white-space: nowrap;
}

/* A complaint hangs below its box, so that the bar does not jump while one types. */
.bar > :deep(.field .problem) {
  position: absolute;
  top: calc(100% + 2px);
  z-index: 2;
  padding: 2px 6px;
  border: 1px solid;
  border-radius: 4px;
  background: var(--surface);
  white-space: nowrap;
}

.actions {
  margin-left: auto;
}

.fold {
  gap: 16px;
  margin-top: 4px;
  padding-top: 12px;
  border-top: 1px solid var(--edge);
}
</style>
