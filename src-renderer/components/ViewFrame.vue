<script setup lang="ts">
import { NButton } from 'naive-ui';
import { onMounted, useTemplateRef } from 'vue';
import { carryOut } from '../commands.ts';
import { useWorkspace } from '../stores/workspace.ts';
import { describeDataset, VIEW_NOTES, type ViewName } from '../vocabulary.ts';
import EmptyState from './EmptyState.vue';

defineProps<{ view: ViewName; onDataset?: boolean }>();
const workspace = useWorkspace();
const frame = useTemplateRef('frame');

// When the button that led here has gone with its view, the keyboard goes on from the next thing to press.
onMounted(() => {
  if (document.activeElement !== document.body) return;
  (frame.value?.querySelector<HTMLElement>('[data-first-focus]') ?? frame.value?.closest('main'))?.focus();
});
</script>

<template>
  <div ref="frame" class="stack frame">
    <header>
      <h1>{{ VIEW_NOTES[view].label }}</h1>
      <p class="muted question">{{ VIEW_NOTES[view].question }}</p>
      <template v-if="onDataset && workspace.dataset">
        <span v-if="workspace.dataset.simulated" class="mark">Simulated data</span>
        <strong class="clipped">{{ workspace.dataset.name }}</strong>
        <span class="muted small extent">{{ describeDataset(workspace.dataset) }}</span>
      </template>
    </header>
    <EmptyState v-if="onDataset && !workspace.dataset" title="No data yet">
      Drop a market data file anywhere in this window, or look around in the example, whose data are simulated.
      <template #actions>
        <NButton type="primary" @click="carryOut('import')">Choose files…</NButton>
        <NButton @click="carryOut('open-example')">Open the example</NButton>
      </template>
    </EmptyState>
    <slot v-else />
  </div>
</template>

<style scoped>
.frame {
  gap: 10px;
  max-width: 1700px;
  margin: 0 auto;
}

header {
  display: flex;
  align-items: baseline;
  gap: 10px;
}

h1 {
  font-size: 19px;
  font-weight: 600;
}

strong {
  font-weight: 600;
}

.question {
  flex: 1 0 auto;
}

.extent {
  white-space: nowrap;
}
</style>
