<script setup lang="ts">
import { NButton } from 'naive-ui';
import { call } from '../../api/client.ts';
import { useUnstored } from '../../stores/unstored.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import { taskOf } from '../../stores/task-notes.ts';
import JobProgress from '../JobProgress.vue';
import GlossaryDialog from './GlossaryDialog.vue';

const workspace = useWorkspace();
const unstored = useUnstored();
</script>

<template>
  <footer class="small">
    <ul v-if="workspace.jobs.length > 0" class="plain-list" aria-label="Running jobs">
      <li v-for="job in workspace.jobs" :key="job.id">
        <strong>{{ taskOf(job.task).label }}</strong>
        <span class="clipped muted dataset">{{ workspace.findDataset(job.datasetId)?.name }}</span>
        <JobProgress :job="job" class="grow" />
        <NButton size="tiny" @click="call('job.cancel', { id: job.id })">Cancel</NButton>
      </li>
    </ul>
    <p v-else class="muted">
      <span v-if="unstored.results.length > 0" class="grow">
        <button class="link" @click="workspace.view = 'history'">A finished result is not stored yet</button>
      </span>
      <span v-else class="grow">{{
        workspace.project ? 'Ready. Every change is saved as it is made.' : 'Ready.'
      }}</span>
      <button v-if="workspace.project && workspace.state.syncedBy" class="link" @click="workspace.view = 'start'">
        Take care: {{ workspace.state.syncedBy }} syncs this project
      </button>
      <GlossaryDialog />
      <span>Volscope {{ workspace.version }}</span>
    </p>
  </footer>
</template>

<style scoped>
footer {
  grid-column: 1 / -1;
  max-height: 120px;
  padding: 0 14px;
  overflow-y: auto;
  border-top: 1px solid var(--edge);
  background: var(--surface);
}

li,
p {
  display: flex;
  align-items: center;
  gap: 10px;
  height: 28px;
}

.dataset {
  max-width: 220px;
}
</style>
