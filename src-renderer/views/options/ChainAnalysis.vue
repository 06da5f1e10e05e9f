<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, watch } from 'vue';
import EmptyState from '../../components/EmptyState.vue';
import { choiceField } from '../../components/forms/field-text.ts';
import FieldControl from '../../components/forms/FieldControl.vue';
import TaskForm from '../../components/forms/TaskForm.vue';
import TaskOutcome from '../../components/results/TaskOutcome.vue';
import { useImporting } from '../../stores/importing.ts';
import { useRuns } from '../../stores/runs.ts';
import { useTask } from '../../stores/task.ts';
import { useWorkspace } from '../../stores/workspace.ts';

const workspace = useWorkspace();
const runs = useRuns();
const importing = useImporting();

const chains = computed(() => workspace.allDatasets.filter(({ holds }) => holds === 'chain'));
const attached = computed(() =>
  workspace.attachments.findLast(({ role, datasetId }) => role === 'chain' && datasetId === workspace.dataset?.id),
);
const withId = (id: number | null | undefined) => chains.value.find((one) => one.id === id);
const chain = computed(() => withId(runs.chainId) ?? withId(attached.value?.attachedId) ?? chains.value.at(-1));
const chainField = computed(() =>
  choiceField(
    { name: 'chain', label: 'Chain', help: 'One of the option chains in the project.' },
    chains.value.map(({ id, name }) => ({ name: String(id), label: name })),
  ),
);
const task = useTask('implied', {
  belongs: ({ inputs }) => inputs.some(({ datasetId }) => datasetId === chain.value?.id),
});

function analyse(): void {
  if (!chain.value) return;
  void runs.execute({ task: 'implied', ...task.draft, inputs: [{ role: 'chain', datasetId: chain.value.id }] });
}

// A chain needs no decision of the user's, so it is analysed on sight. One chain's date and spot do not suit another.
watch(
  () => chain.value?.id,
  (_, previous) => {
    if (previous !== undefined || !task.run) Object.assign(task.state, { draft: null, failure: null });
    if (!task.run && !task.busy) analyse();
  },
  { immediate: true },
);
</script>

<template>
  <EmptyState v-if="!chain" title="No option chain yet">
    Drop Cboe’s download, Yahoo’s calls and puts, Deribit’s summary, or a table of expiry, strike, type, bid and ask.
    <template #actions>
      <NButton type="primary" @click="importing.choose">Choose files…</NButton>
    </template>
  </EmptyState>
  <template v-else>
    <TaskForm :task="task" action="Analyse" :common="['asOf', 'spot', 'smileDays']" @submit="analyse">
      <FieldControl
        class="wide"
        :field="chainField"
        :value="String(chain.id)"
        @change="runs.chainId = Number($event)"
      />
    </TaskForm>
    <TaskOutcome :task="task" empty-title="Not analysed yet">
      Press Analyse to see the forwards, the term structure and the smiles.
    </TaskOutcome>
  </template>
</template>
