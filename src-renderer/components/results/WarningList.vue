<script setup lang="ts">
import { NAlert } from 'naive-ui';

defineProps<{ warnings: string[] }>();
</script>

<template>
  <NAlert v-if="warnings.length > 0" type="warning" role="note" aria-label="Warnings">
    <p v-for="warning in warnings" :key="warning">{{ warning }}</p>
  </NAlert>
</template>

<style scoped>
p + p {
  margin-top: 4px;
}
</style>
