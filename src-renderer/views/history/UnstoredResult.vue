<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui';
import { ref } from 'vue';
import type { UnstoredResult } from '../../../src-main/api/contract.ts';
import { call } from '../../api/client.ts';
import ReportBlocks from '../../components/results/ReportBlocks.vue';
import WarningList from '../../components/results/WarningList.vue';
import TabStrip from '../../components/TabStrip.vue';
import { useDialog } from '../../stores/dialog.ts';
import { useNotices } from '../../stores/notices.ts';
import { useRuns } from '../../stores/runs.ts';
import { useWorkspace } from '../../stores/workspace.ts';

const { result } = defineProps<{ result: UnstoredResult }>();
const workspace = useWorkspace();
const runs = useRuns();
const notices = useNotices();
const dialog = useDialog();
const section = ref(0);
const isStoring = ref(false);

async function store(): Promise<void> {
  isStoring.value = true;
  const run = await call('unstored.store', { id: result.id }).finally(() => (isStoring.value = false));
  await workspace.refresh();
  notices.failures = [];
  notices.confirm(`Stored: ${result.title}`);
  if (run) runs.open(run);
}

async function discard(): Promise<void> {
  const text = 'This result is stored nowhere. Running it again with the same seed gives the same numbers.';
  if (await dialog.confirmDeletion(result.title, text)) await call('unstored.discard', { id: result.id });
}
</script>

<template>
  <section class="card stack" aria-label="Result that is not stored">
    <NAlert type="warning" role="status">
      <div class="row">
        <p class="grow">
          <strong>“{{ result.title }}” is finished, but not stored.</strong> {{ result.failure.problem }}
          {{ result.failure.remedy }}
        </p>
        <NButton size="small" type="primary" :loading="isStoring" data-first-focus @click="store">Store again</NButton>
        <NButton size="small" :disabled="isStoring" @click="discard">Discard…</NButton>
      </div>
    </NAlert>
    <h2>{{ result.report.headline }}</h2>
    <WarningList :warnings="result.report.warnings" />
    <TabStrip v-model="section" label="Sections" :titles="result.report.sections.map(({ title }) => title)">
      <ReportBlocks :key="section" :blocks="result.report.sections[section]?.blocks ?? []" />
    </TabStrip>
  </section>
</template>

<style scoped>
h2 {
  font-size: 15px;
  font-weight: 500;
}

h2,
p {
  overflow-wrap: anywhere;
}
</style>
