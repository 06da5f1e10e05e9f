<script setup lang="ts">
import { computed } from 'vue';
import { formatFixed } from '../../src-engine/core/wording/numbers.ts';
import { choiceField } from '../components/forms/field-text.ts';
import FieldControl from '../components/forms/FieldControl.vue';
import TaskForm from '../components/forms/TaskForm.vue';
import TaskOutcome from '../components/results/TaskOutcome.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useRuns } from '../stores/runs.ts';
import { useTask } from '../stores/task.ts';
import { useWorkspace } from '../stores/workspace.ts';

const workspace = useWorkspace();
const runs = useRuns();
const everyStudy = useTask('study');
const studies = computed(() => workspace.catalog.studies);
const study = computed(
  () => studies.value.find(({ name }) => name === everyStudy.draft.input.name) ?? studies.value[0],
);
const datasetId = computed(() => (study.value.needsDataset ? workspace.dataset?.id : undefined));
const task = useTask('study', {
  belongs: (run) => run.input.name === study.value.name && (run.datasetId ?? undefined) === datasetId.value,
});

const papers = computed(() =>
  [...new Set(studies.value.map(({ paper }) => paper))].map((title) => ({
    title,
    entries: studies.value.filter(({ paper }) => paper === title),
  })),
);
const studyField = computed(() => choiceField({ name: 'name', label: 'Study', help: study.value.description }, []));
const effortField = computed(() => {
  const { defaultReplications: quick, printedReplications: printed } = study.value;
  const other = task.draft.input.replications as number | undefined;
  const counts = new Map([
    ...(other ? [[other, 'Your own'] as const] : []),
    [quick, 'Quick'] as const,
    ...(printed > 0 ? [[printed, 'As printed'] as const] : []),
  ]);
  const entries = [...counts].map(([count, label]) => ({
    name: String(count),
    label: `${label}: ${formatFixed(count)}`,
  }));
  const help = 'How many replications to run. The Monte Carlo error falls with their square root.';
  return choiceField({ name: 'effort', label: 'Effort', help, default: String(quick) }, entries);
});
const lacksData = computed(() => study.value.needsDataset && !workspace.dataset);
const finishedNames = computed(() => new Set(everyStudy.finished.map((run) => run.input.name)));

function choose(name: unknown): void {
  const last = everyStudy.finished.findLast((run) => run.input.name === name);
  Object.assign(task.state, { draft: { input: last?.input ?? { name }, seed: last?.seed }, failure: null });
  document.querySelector('main')?.scrollTo({ top: 0 });
}

function submit(): unknown {
  task.edit({ name: study.value.name });
  return runs.execute({ task: 'study', ...task.draft, datasetId: datasetId.value });
}
</script>

<template>
  <ViewFrame view="studies">
    <TaskForm :task="task" action="Run study" :common="[]" :kept="['name']" :disabled="lacksData" @submit="submit">
      <FieldControl class="wide" :field="studyField" :value="study.name" @change="choose">
        <optgroup v-for="{ title, entries } in papers" :key="title" :label="title">
          <option v-for="{ name, label } in entries" :key="name" :value="name">{{ label }}</option>
        </optgroup>
      </FieldControl>
      <FieldControl
        v-if="study.defaultReplications > 0"
        :field="effortField"
        :value="task.draft.input.replications?.toString()"
        @change="task.edit({ name: study.name, replications: Number($event) })"
      />
      <template #below>
        <p v-if="lacksData" class="small">This study runs on a data set of your own. Import a file first.</p>
        <p v-else-if="study.needsDataset" class="small">
          Runs on “{{ workspace.dataset?.name }}”.
          <span v-if="workspace.dataset?.simulated" class="mark">Simulated data</span>
        </p>
        <p v-if="!task.run" class="muted small">{{ study.paper }}. {{ study.description }}</p>
      </template>
    </TaskForm>
    <TaskOutcome v-if="task.run || task.busy || task.state.failure" :task="task" empty-title="Not run yet">
      Press Run study to set our figures beside the printed or the theoretical ones.
    </TaskOutcome>
    <div class="papers">
      <section v-for="{ title, entries } in papers" :key="title" class="card" :aria-label="title">
        <h2>{{ title }}</h2>
        <ul class="plain-list">
          <li v-for="{ name, label, description } in entries" :key="name">
            <button class="item row" :title="description" :aria-current="name === study.name" @click="choose(name)">
              <span class="grow">{{ label }}</span>
              <span v-if="finishedNames.has(name)" class="muted small">Done</span>
            </button>
          </li>
        </ul>
      </section>
    </div>
  </ViewFrame>
</template>

<style scoped>
.papers {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(340px, 1fr));
  gap: 10px;
}

ul {
  margin: 6px -10px 0;
}

.item {
  display: flex;
}
</style>
