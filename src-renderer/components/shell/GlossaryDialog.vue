<script setup lang="ts">
import { NModal } from 'naive-ui';
import { ref } from 'vue';
import glossary from '../../../docs/glossary.md?raw';

/** The manual's own page, so that each term is defined once. */
const entries = glossary
  .split(/^## /m)
  .slice(1)
  .map((entry) => {
    const [term, ...lines] = entry.trim().split('\n');
    return { term, meaning: lines.join(' ').replaceAll('_', '').trim() };
  });
const isOpen = ref(false);
</script>

<template>
  <button type="button" class="link small" @click="isOpen = true">Glossary</button>
  <NModal
    v-model:show="isOpen"
    preset="card"
    title="Glossary"
    role="dialog"
    aria-label="Glossary"
    :style="{ width: '680px' }"
  >
    <dl tabindex="0" aria-label="Terms">
      <template v-for="{ term, meaning } in entries" :key="term">
        <dt>{{ term }}</dt>
        <dd>{{ meaning }}</dd>
      </template>
    </dl>
  </NModal>
</template>

<style scoped>
dl {
  max-height: 65vh;
  margin: 0;
  overflow-y: auto;
}
dt {
  font-weight: 600;
}
dd {
  margin: 2px 0 12px;
}
</style>
