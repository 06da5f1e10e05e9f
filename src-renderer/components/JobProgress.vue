<script setup lang="ts">
import { NProgress } from 'naive-ui';
import { computed } from 'vue';
import type { Job } from '../../src-main/api/contract.ts';
import { describeDuration } from '../vocabulary.ts';
import { taskOf } from '../stores/task-notes.ts';

const { job } = defineProps<{ job: Job }>();
const percent = computed(() => Math.floor(100 * job.fraction));
const timeLeft = computed(() => (job.secondsLeft === null ? '' : `, about ${describeDuration(job.secondsLeft)} left`));
</script>

<template>
  <div class="progress">
    <NProgress
      class="bar"
      :percentage="percent"
      :show-indicator="false"
      :height="5"
      :aria-label="`${taskOf(job.task).label} progress`"
    />
    <span v-if="job.waiting" class="muted">Waiting for its turn</span>
    <template v-else>
      <span class="share">{{ percent }}%{{ timeLeft }}</span>
      <span class="clipped muted">{{ job.label }}</span>
    </template>
  </div>
</template>

<style scoped>
.progress {
  display: flex;
  align-items: center;
  gap: 10px;
}

.progress .bar {
  flex: none;
  width: 160px;
}

.share {
  white-space: nowrap;
}
</style>
