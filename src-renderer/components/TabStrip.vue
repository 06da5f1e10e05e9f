<script setup lang="ts">
import { useId } from 'vue';
import { neighbourOf } from './arrow-keys.ts';

defineProps<{ label: string; titles: string[] }>();
const selected = defineModel<number>({ required: true });
const id = useId();

function onKey(event: KeyboardEvent): void {
  const tabs = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  const tab = neighbourOf(tabs, event, 'ArrowLeft', 'ArrowRight');
  tab?.focus();
  tab?.click();
}
</script>

<template>
  <div class="stack">
    <div class="strip">
      <div role="tablist" :aria-label="label" @keydown="onKey">
        <button
          v-for="(title, index) in titles"
          :id="`${id}-${index}`"
          :key="index"
          role="tab"
          :aria-selected="index === selected"
          :aria-controls="id"
          :tabindex="index === selected ? 0 : -1"
          @click="selected = index"
        >
          {{ title }}
        </button>
      </div>
      <div class="row aside"><slot name="aside" /></div>
    </div>
    <div :id="id" class="stack" role="tabpanel" :aria-labelledby="`${id}-${selected}`"><slot /></div>
  </div>
</template>

<style scoped>
.strip {
  display: flex;
  flex-wrap: wrap-reverse;
  align-items: flex-end;
  gap: 2px 8px;
  border-bottom: 1px solid var(--edge);
}

.aside {
  margin-left: auto;
}

button {
  margin: 0 18px -1px 0;
  padding: 6px 0;
  border: 0;
  border-bottom: 2px solid transparent;
  background: none;
  color: var(--muted);
  font: inherit;
  font-weight: 500;
  cursor: pointer;
}

button:hover {
  color: var(--text);
}

button[aria-selected='true'] {
  border-bottom-color: var(--accent);
  color: var(--accent);
}
</style>
