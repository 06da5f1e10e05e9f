<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import { describeSettings } from '../../../src-engine/presentation/settings.ts';
import type { RunRecord, RunStatus } from '../../../src-main/api/contract.ts';
import { call } from '../../api/client.ts';
import { copyCommand } from '../../commands.ts';
import MenuButton from '../../components/MenuButton.vue';
import { useDialog } from '../../stores/dialog.ts';
import { useRuns } from '../../stores/runs.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import { describeDuration, describeMoment } from '../../vocabulary.ts';
import { taskOf } from '../../stores/task-notes.ts';

const STATUSES: Record<RunStatus, string> = {
  running: 'Running',
  done: 'Done',
  failed: 'Failed',
  cancelled: 'Cancelled',
  interrupted: 'Interrupted',
};

const { run } = defineProps<{ run: RunRecord }>();
const isChosen = defineModel<boolean>({ required: true });
const workspace = useWorkspace();
const runs = useRuns();
const dialog = useDialog();
const isUnfolded = ref(false);
const dataset = computed(() => workspace.findDataset(run.datasetId));

const details = computed(() =>
  Object.entries({
    Problem:
      run.status === 'interrupted'
        ? 'Volscope ended while this was running. Choose Repeat to run it again.'
        : run.error,
    'Data set': dataset.value && `${dataset.value.name}, version ${run.datasetVersion ?? dataset.value.version}`,
    Files: run.files.join(', '),
    'Builds on': run.usedRunId && `Run ${run.usedRunId}`,
    Settings: describeSettings(run.input),
    Seed: String(run.seed),
    Took: run.finishedAt && describeDuration((run.finishedAt - run.startedAt) / 1000),
    Version: run.engineVersion,
  }).filter(([, text]) => text),
);

async function rename(): Promise<void> {
  const title = await dialog.askName('Rename the run', 'Rename', run.title);
  if (title) await call('run.rename', { id: run.id, title });
}

async function remove(): Promise<void> {
  const text = 'The run and its result leave the project for good. Data sets are not touched.';
  if (await dialog.confirmDeletion(run.title, text)) await call('run.delete', { ids: [run.id] });
}

const actions = computed(() => [
  ...(run.status === 'done' ? [{ label: 'Open', action: () => runs.open(run) }] : []),
  { label: 'Rename…', action: rename },
  { label: 'Repeat', action: () => runs.repeat(run) },
  { label: 'Copy as command', action: () => copyCommand(run) },
  ...(run.status === 'running' ? [] : [{ label: 'Delete…', action: remove }]),
]);
</script>

<template>
  <tr>
    <td>
      <input
        v-model="isChosen"
        type="checkbox"
        :disabled="run.status === 'running'"
        :aria-label="`Select run ${run.id}`"
      />
    </td>
    <td class="muted">{{ run.id }}</td>
    <td class="title">
      <button v-if="run.status === 'done'" class="link" @click="runs.open(run)">{{ run.title }}</button>
      <span v-else>{{ run.title }}</span>
      <span v-if="dataset?.simulated" class="mark">Simulated</span>
    </td>
    <td>{{ taskOf(run.task).label }}</td>
    <td>{{ describeMoment(run.startedAt) }}</td>
    <td :class="run.status">
      <span v-if="run.status === 'done' && run.outOfDate" class="mark">Out of date</span>
      <template v-else>{{ STATUSES[run.status] }}</template>
    </td>
    <td class="actions">
      <NButton size="tiny" quaternary :aria-expanded="isUnfolded" @click="isUnfolded = !isUnfolded">Details</NButton>
      <MenuButton compact :label="`Actions for run ${run.id}`" :items="actions" />
    </td>
  </tr>
  <tr v-if="isUnfolded">
    <td colspan="2" />
    <td colspan="5">
      <dl class="small">
        <template v-for="[name, text] in details" :key="name">
          <dt class="muted">{{ name }}</dt>
          <dd>{{ text }}</dd>
        </template>
      </dl>
    </td>
  </tr>
</template>

<style scoped>
.title,
dd {
  overflow-wrap: anywhere;
}

.title > :first-child {
  margin-right: 6px;
}

.failed,
.interrupted {
  color: var(--danger);
}

td.actions {
  text-align: right;
  white-space: nowrap;
}

td.actions :deep(button) {
  vertical-align: middle;
}

dl {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  gap: 2px 16px;
  padding: 4px 0;
}
</style>
