<script setup lang="ts">
import TaskForm from '../../components/forms/TaskForm.vue';
import FieldControl from '../../components/forms/FieldControl.vue';
import TaskOutcome from '../../components/results/TaskOutcome.vue';
import { computed } from 'vue';
import { useTask } from '../../stores/task.ts';
import { useWatchlist } from '../../stores/watchlist.ts';
import { useWorkspace } from '../../stores/workspace.ts';

const workspace = useWorkspace();
const watchlist = useWatchlist();
const task = useTask('backtest-each', { belongs: watchlist.belongs });

/** Close to close wherever there are prices, unless the user has chosen otherwise. */
const targetField = computed(() => {
  const ids = new Set(watchlist.list?.symbolIds);
  const hasCloses = workspace.datasets.some(({ id, hasCloses }) => hasCloses && ids.has(id));
  const field = task.fields.find(({ name }) => name === 'target');
  return field && { ...field, default: hasCloses ? 'close-to-close' : 'measured' };
});
const target = computed(() => task.draft.input.target ?? targetField.value?.default);
</script>

<template>
  <TaskForm
    :task="task"
    action="Test the list"
    :own="['list', 'target']"
    :common="['testDays', 'horizons']"
    @submit="task.execute({ target, list: watchlist.name })"
  >
    <FieldControl v-if="targetField" :field="targetField" :value="target" @change="task.edit({ target: $event })" />
  </TaskForm>
  <TaskOutcome :task="task" empty-title="No backtest yet">
    Each symbol is forecast on past days that its fit has not seen, and set against a usual model. It takes a few
    seconds a symbol.
  </TaskOutcome>
</template>
