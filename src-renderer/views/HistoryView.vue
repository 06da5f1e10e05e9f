<script setup lang="ts">
import { NButton, NInput } from 'naive-ui';
import { computed, onUnmounted, ref } from 'vue';
import EmptyState from '../components/EmptyState.vue';
import PageTurner from '../components/results/PageTurner.vue';
import RunResult from '../components/results/RunResult.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useRuns } from '../stores/runs.ts';
import { useWorkspace } from '../stores/workspace.ts';
import { taskOf } from '../stores/task-notes.ts';
import RunRow from './history/RunRow.vue';

const PAGE_SIZE = 50;

const workspace = useWorkspace();
const runs = useRuns();
const search = ref('');
const first = ref(0);

/** Runs without a view of their own, such as imports, open here. */
const state = computed(() => runs.stateOf('history', null));
const opened = computed(() => workspace.runs.find(({ id }) => id === state.value.openedId));
onUnmounted(() => (state.value.openedId = null));

const matching = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/);
  const matches = workspace.runs.filter((run) => {
    const text = [run.title, taskOf(run.task).label, run.status, workspace.findDataset(run.datasetId)?.name].join(' ');
    return words.every((word) => text.toLowerCase().includes(word));
  });
  return matches.reverse();
});
</script>

<template>
  <ViewFrame view="history">
    <template v-if="opened">
      <div><NButton size="small" data-first-focus @click="state.openedId = null">Back to all runs</NButton></div>
      <RunResult :run="opened" />
    </template>
    <EmptyState v-else-if="workspace.runs.length === 0" title="Nothing has been run yet">
      Every import, fit, forecast, comparison, simulation and study is listed here with its settings and seed. Drop a
      market data file on this window to begin.
    </EmptyState>
    <div v-else class="card stack">
      <NInput
        v-model:value="search"
        class="search"
        placeholder="Search by name, task or data set"
        :input-props="{ type: 'search', 'aria-label': 'Search the runs' }"
      />
      <table class="data-table" aria-label="Runs">
        <thead>
          <tr>
            <th scope="col" class="number">Run</th>
            <th scope="col">Name</th>
            <th scope="col" class="task">Task</th>
            <th scope="col" class="moment">Started</th>
            <th scope="col" class="status">Status</th>
            <th scope="col" class="actions"><span class="unseen">Actions</span></th>
          </tr>
        </thead>
        <tbody>
          <RunRow v-for="run in matching.slice(first, first + PAGE_SIZE)" :key="run.id" :run="run" />
          <tr v-if="matching.length === 0">
            <td colspan="6" class="muted">No run matches. Try fewer words.</td>
          </tr>
        </tbody>
      </table>
      <PageTurner v-model="first" :rows="matching.length" :page-size="PAGE_SIZE" />
    </div>
  </ViewFrame>
</template>

<style scoped>
.search {
  max-width: 300px;
}

table {
  table-layout: fixed;
}

.number {
  width: 50px;
}

.task,
.status {
  width: 98px;
}

.moment {
  width: 130px;
}

.actions {
  width: 104px;
}
</style>
