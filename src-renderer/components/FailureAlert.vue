<script setup lang="ts">
import { NAlert } from 'naive-ui';
import type { Failure } from '../../src-main/api/contract.ts';

/** `cancelled` is what to say if the user stopped the work. */
const { cancelled = 'Cancelled. Nothing was changed; start it again when you like.' } = defineProps<{
  failure: Failure;
  cancelled?: string;
}>();
</script>

<template>
  <NAlert v-if="failure.kind === 'cancelled'" type="info">{{ cancelled }}</NAlert>
  <NAlert v-else :type="failure.question ? 'info' : 'error'">
    <p>
      <strong>{{ failure.problem }}</strong> {{ failure.remedy }}
    </p>
    <slot />
  </NAlert>
</template>

<style scoped>
/* Room for the close button. */
p {
  padding-right: 28px;
}

strong {
  font-weight: 600;
}
</style>
