<script setup lang="ts">
import { NAlert } from 'naive-ui';
import type { Failure } from '../../src-main/api/contract.ts';

defineProps<{ failure: Failure }>();
</script>

<template>
  <NAlert v-if="failure.kind === 'cancelled'" type="info"
    >Cancelled. Nothing was changed; start it again when you like.</NAlert
  >
  <NAlert v-else :type="failure.question ? 'info' : 'error'">
    <strong>{{ failure.problem }}</strong> {{ failure.remedy }}
    <slot />
  </NAlert>
</template>

<style scoped>
strong {
  font-weight: 600;
}
</style>
