<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import { formatCount } from '../../../src-engine/core/wording/numbers.ts';
import type { Failure, RunRecord, RunView } from '../../../src-main/api/contract.ts';
import { call } from '../../api/client.ts';
import { copyCommand, exportFile, REPORT_KINDS } from '../../commands.ts';
import { failureOf } from '../../stores/notices.ts';
import { useRuns } from '../../stores/runs.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import { describeMoment } from '../../vocabulary.ts';
import FailureAlert from '../FailureAlert.vue';
import MenuButton from '../MenuButton.vue';
import TabStrip from '../TabStrip.vue';
import ReportBlocks from './ReportBlocks.vue';
import WarningList from './WarningList.vue';

const { run } = defineProps<{ run: RunRecord }>();
const workspace = useWorkspace();
const runs = useRuns();
const result = shallowRef<RunView | null>(null);
const failure = shallowRef<Failure | null>(null);

watch(
  [() => run.id, () => workspace.project?.path],
  async ([id], _, onCleanup) => {
    let isWanted = true;
    onCleanup(() => (isWanted = false));
    const outcome = await call('run.read', { id }).catch(failureOf);
    if (isWanted) [result.value, failure.value] = 'problem' in outcome ? [null, outcome] : [outcome, null];
  },
  { immediate: true },
);

const titles = computed(() => result.value?.report.sections.map(({ title }) => title) ?? []);
// The tab is remembered by its title, so that a new run opens where the user was reading.
const section = computed({
  get: () => Math.max(0, titles.value.indexOf(runs.stateOf(run.task, run.datasetId).section)),
  set: (index) => (runs.stateOf(run.task, run.datasetId).section = titles.value[index]),
});

const exportItems = computed(() => [
  ...REPORT_KINDS.map((kind) => ({
    label: `Report as ${kind.toUpperCase()}`,
    action: () => exportFile({ kind, runId: run.id }),
  })),
  ...(result.value?.exports ?? []).map(({ id, title, rows }) => ({
    label: `${title} as CSV (${formatCount(rows, 'row')})`,
    action: () => exportFile({ kind: 'csv', runId: run.id, blockId: id }),
  })),
  { label: 'Copy as command', action: () => copyCommand(run) },
]);
</script>

<template>
  <FailureAlert v-if="failure" :failure="failure" />
  <section v-else-if="result" class="card stack" aria-label="Result" :aria-busy="result.run.id !== run.id">
    <h2 aria-live="polite">{{ result.report.headline }}</h2>
    <WarningList :warnings="result.report.warnings" />
    <TabStrip v-model="section" label="Sections" :titles="titles">
      <template #aside>
        <slot name="actions" :summary="result.summary" />
        <MenuButton label="Export" :items="exportItems" />
      </template>
      <slot
        name="section"
        :section="result.report.sections[section]"
        :summary="result.summary"
        :run="result.run.id === run.id ? run : result.run"
      >
        <ReportBlocks
          :key="`${result.run.id}/${section}`"
          :blocks="result.report.sections[section]?.blocks ?? []"
          :run-id="result.run.id"
        />
      </slot>
    </TabStrip>
    <p class="muted small provenance">
      {{ run.title }} · run {{ run.id }} · {{ describeMoment(run.finishedAt ?? run.startedAt) }} · seed {{ run.seed }} ·
      Volscope {{ run.engineVersion }}
    </p>
  </section>
  <p v-else class="card muted">Opening the result…</p>
</template>

<style scoped>
section {
  gap: 8px;
}

h2 {
  font-size: 15px;
  font-weight: 500;
  overflow-wrap: anywhere;
}

.provenance {
  margin-top: 6px;
  padding-top: 8px;
  border-top: 1px solid var(--rule);
}
</style>
