<script setup lang="ts">
import { NButton } from 'naive-ui';
import type { MenuItem } from '../MenuButton.vue';

/** A tool's `label` is short; its `name` says in full what it does. */
defineProps<{ title: string; caption?: string; hint?: string; tools: (MenuItem & { name: string })[] }>();
</script>

<template>
  <figure :aria-label="title">
    <div class="heading">
      <h3 class="grow">{{ title }}</h3>
      <span v-if="hint" class="hint muted small" aria-hidden="true">{{ hint }}</span>
      <NButton
        v-for="tool in tools"
        :key="tool.label"
        size="tiny"
        quaternary
        :aria-label="tool.name"
        :title="tool.name"
        @click="tool.action"
      >
        <span class="muted">{{ tool.label }}</span>
      </NButton>
    </div>
    <slot />
    <figcaption v-if="caption" class="muted small">{{ caption }}</figcaption>
  </figure>
</template>

<style scoped>
.heading {
  display: flex;
  align-items: baseline;
  margin-bottom: 2px;
}

.hint {
  margin-right: 10px;
  white-space: nowrap;
}

figure:not(:hover) .hint {
  visibility: hidden;
}

figcaption {
  max-width: 1000px;
  margin-top: 6px;
}
</style>
