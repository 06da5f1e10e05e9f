<script setup lang="ts">
import { NInput } from 'naive-ui';
import { computed, ref } from 'vue';
import { formatCount } from '../../../src-engine/core/wording/numbers.ts';
import type { DatasetRecord } from '../../../src-main/api/contract.ts';
import { call, chooseFiles } from '../../api/client.ts';
import { useDialog } from '../../stores/dialog.ts';
import { useImporting } from '../../stores/importing.ts';
import { useRuns } from '../../stores/runs.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import { describeDataset } from '../../vocabulary.ts';
import MenuButton from '../MenuButton.vue';

const MOST_SHOWN = 20;

const workspace = useWorkspace();
const importing = useImporting();
const dialog = useDialog();
const search = ref('');

const found = computed(() =>
  workspace.allDatasets.filter(({ name }) => name.toUpperCase().includes(search.value.trim().toUpperCase())),
);
/** The one on show and the lists come first where not all are drawn. */
const shown = computed(() => {
  if (found.value.length <= MOST_SHOWN) return found.value;
  const leading = found.value.filter(({ id, holds }) => id === workspace.dataset?.id || holds !== 'series');
  return [...new Set([...leading, ...found.value])].slice(0, MOST_SHOWN);
});

function select({ id, holds }: DatasetRecord): void {
  if (holds === 'positions') return useRuns().openBook(id);
  if (holds === 'chain') return useRuns().openChain(id);
  // A list has no view of its own, so the import that made it shows what it holds.
  const made = holds === 'series' ? undefined : workspace.runs.findLast((run) => run.datasetId === id);
  if (made) return useRuns().open(made);
  workspace.chosenDatasetId = id;
  if (['start', 'import', 'watchlist', 'simulate', 'history'].includes(workspace.view)) workspace.view = 'data';
}

async function rename({ id, name: current }: DatasetRecord): Promise<void> {
  const name = await dialog.askName('Rename the data set', 'Rename', current);
  if (name) await call('dataset.rename', { id, name });
}

async function remove({ id, name }: DatasetRecord): Promise<void> {
  const runs = formatCount(workspace.runs.filter((run) => run.datasetId === id).length, 'run');
  const text = `The data set and its ${runs} leave the project for good. The file that it came from is not touched.`;
  if (await dialog.confirmDeletion(name, text)) await call('dataset.delete', { id });
}

const actionsOf = (dataset: DatasetRecord) => [
  { label: 'Append a file…', action: async () => importing.begin(await chooseFiles(), dataset.id) },
  { label: 'Rename…', action: () => rename(dataset) },
  { label: 'Delete…', action: () => remove(dataset) },
];
</script>

<template>
  <section aria-labelledby="datasets-heading">
    <h2 id="datasets-heading" class="eyebrow">Data sets</h2>
    <NInput
      v-if="search || workspace.allDatasets.length > MOST_SHOWN"
      v-model:value="search"
      size="small"
      placeholder="Find"
      clearable
      :input-props="{ 'aria-label': 'Find a data set' }"
    />
    <p v-if="workspace.allDatasets.length === 0" class="muted small">None yet. Drop a file on this window.</p>
    <ul v-else class="plain-list">
      <li v-for="dataset in shown" :key="dataset.id">
        <button
          class="item"
          :aria-current="dataset.id === workspace.dataset?.id"
          :title="`${dataset.name}\n${describeDataset(dataset)}`"
          @click="select(dataset)"
        >
          <span class="name">{{ dataset.name }}</span>
          <span v-if="dataset.simulated" class="mark">Simulated</span>
          <span v-else-if="dataset.holds !== 'series'" class="muted small">{{ dataset.holds }}</span>
          <span v-else class="muted small">{{ formatCount(dataset.rows, 'row') }}</span>
        </button>
        <MenuButton class="actions" compact :label="`Actions for ${dataset.name}`" :items="actionsOf(dataset)" />
      </li>
    </ul>
    <p v-if="found.length > shown.length" class="muted small">and {{ found.length - shown.length }} more</p>
  </section>
</template>

<style scoped>
h2,
p {
  padding: 0 10px 4px;
}

li {
  position: relative;
}

.item {
  padding-right: 30px;
}

.name {
  display: -webkit-box;
  overflow: hidden;
  font-weight: 500;
  line-height: 1.3;
  overflow-wrap: anywhere;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}

li :deep(.actions) {
  position: absolute;
  top: 10px;
  right: 3px;
}
</style>
