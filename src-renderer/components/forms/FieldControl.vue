<script setup lang="ts">
import { NCheckbox, NInput } from 'naive-ui';
import { computed, ref, useId, watch, watchPostEffect } from 'vue';
import type { Field } from '../../../src-engine/core/options.ts';
import { parseFieldText, valueAsText } from './field-text.ts';

const props = defineProps<{
  field: Field;
  value: unknown;
  /** Shows the help under the control, and not only on hover. */
  explained?: boolean;
  /** Reports text when the box is left, and not at each key. */
  lazy?: boolean;
  suggestions?: string[];
  placeholder?: string;
}>();
const emit = defineEmits<{ change: [value: unknown] }>();

const id = useId();
const current = computed(() => props.value ?? props.field.default);
const text = ref(valueAsText(props.field, current.value));
const parsed = computed(() => parseFieldText(props.field, text.value));
const problem = computed(() => ('problem' in parsed.value ? parsed.value.problem : ''));
const choiceLabel = (choice: string) => {
  const labels = props.field.choiceLabels ?? {};
  return Object.hasOwn(labels, choice) ? labels[choice] : choice;
};

// A value set from outside replaces the text; the echo of what is being typed does not.
watch(
  () => valueAsText(props.field, current.value),
  (outside) => {
    const typed = 'value' in parsed.value ? (parsed.value.value ?? props.field.default) : undefined;
    if (outside !== valueAsText(props.field, typed)) text.value = outside;
  },
);
// The browser then refuses to submit the form, and points at this box.
watchPostEffect(() => {
  const message = problem.value;
  document.querySelector<HTMLInputElement>(`input#${id}`)?.setCustomValidity(message);
});

function report(): void {
  if ('value' in parsed.value) emit('change', parsed.value.value);
}
</script>

<template>
  <div class="field" :class="field.type" :title="explained ? undefined : field.help">
    <NCheckbox
      v-if="field.type === 'boolean'"
      :checked="current === true"
      :aria-describedby="`${id}-help`"
      @update:checked="emit('change', $event)"
    >
      {{ field.label }}
    </NCheckbox>
    <label v-else :for="id" class="small">
      {{ field.label }} <span v-if="field.unit" class="muted">({{ field.unit }})</span>
    </label>
    <select
      v-if="field.type === 'choice'"
      :id="id"
      :value="current ?? ''"
      :aria-describedby="`${id}-help`"
      @change="emit('change', ($event.target as HTMLSelectElement).value || undefined)"
    >
      <slot>
        <option v-if="field.default === undefined" value="">Automatic</option>
        <option v-for="choice in field.choices" :key="choice" :value="choice">{{ choiceLabel(choice) }}</option>
      </slot>
    </select>
    <NInput
      v-else-if="field.type !== 'boolean'"
      v-model:value="text"
      :status="problem ? 'error' : undefined"
      :placeholder="placeholder ?? valueAsText(field, field.default)"
      :input-props="{
        id,
        list: suggestions && `${id}-list`,
        spellcheck: false,
        'aria-describedby': `${id}-help`,
        'aria-invalid': problem !== '',
      }"
      @input="lazy || $nextTick(report)"
      @change="lazy && report()"
    />
    <datalist v-if="suggestions" :id="`${id}-list`">
      <option v-for="suggestion in suggestions" :key="suggestion" :value="suggestion" />
    </datalist>
    <p :id="`${id}-help`" class="help" :class="problem ? 'problem' : explained ? 'muted' : 'unseen'">
      {{ problem || field.help }}
    </p>
  </div>
</template>

<style scoped>
.field {
  position: relative;
  display: flex;
  flex-direction: column;
  gap: 2px;
  min-width: 0;
}

label {
  font-weight: 500;
}

label span {
  font-weight: 400;
}

.n-checkbox {
  align-items: center;
  min-height: 30px;
}

.help {
  font-size: 11.5px;
  line-height: 1.35;
}

.problem {
  color: var(--danger);
}

.field-grid > .json {
  grid-column: 1 / -1;
}
</style>
