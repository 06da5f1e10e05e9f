<script setup lang="ts">
import type { TaskHandle } from '../stores/task.ts';
import TaskForm from './forms/TaskForm.vue';
import TaskOutcome from './results/TaskOutcome.vue';

/** With `usedRunId`, the path is that simulation's and not the data set's. */
const { task, usedRunId } = defineProps<{ task: TaskHandle; usedRunId?: number }>();

function submit(): unknown {
  task.edit({}, { usedRunId });
  return task.execute();
}
</script>

<template>
  <TaskForm :task="task" action="Estimate" :own="usedRunId ? ['spacing'] : ['path']" @submit="submit" />
  <TaskOutcome :task="task" empty-title="Not estimated yet">
    This is for a series that holds a level and then jumps to another, and is observed without noise. Press Estimate for
    five estimates of its jump rate, its bands ahead, and the time of its next jump.
  </TaskOutcome>
</template>
