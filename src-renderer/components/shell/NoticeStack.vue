<script setup lang="ts">
import { useNotices } from '../../stores/notices.ts';
import FailureAlert from '../FailureAlert.vue';

const notices = useNotices();
</script>

<template>
  <section class="stack" aria-label="Notices">
    <div v-for="failure in notices.failures" :key="failure.problem" class="raised">
      <FailureAlert :failure="failure" closable @close="notices.dismiss(failure)" />
    </div>
    <div role="status">
      <p v-if="notices.confirmation" class="raised confirmation">{{ notices.confirmation }}</p>
    </div>
  </section>
</template>

<style scoped>
section {
  position: fixed;
  right: 28px;
  bottom: 40px;
  z-index: 10;
  align-items: flex-end;
  max-width: 460px;
}

.raised {
  border-radius: 6px;
  background: var(--surface);
  box-shadow: 0 4px 18px rgb(0 0 0 / 22%);
  overflow-wrap: anywhere;
}

.confirmation {
  padding: 8px 14px;
  background: var(--text);
  color: var(--surface);
}
</style>
