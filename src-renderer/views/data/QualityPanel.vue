<script setup lang="ts">
import { NButton, NInput } from 'naive-ui';
import { computed, ref } from 'vue';
import type { Section } from '../../../src-engine/core/report.ts';
import type { CorrectInput } from '../../../src-engine/tasks/correct.ts';
import type { MeasuresSummary } from '../../../src-engine/tasks/measures.ts';
import type { Failure, RunRecord } from '../../../src-main/api/contract.ts';
import { call, chooseFiles } from '../../api/client.ts';
import FailureAlert from '../../components/FailureAlert.vue';
import ReportBlocks from '../../components/results/ReportBlocks.vue';
import { failureOf } from '../../stores/notices.ts';
import { useWorkspace } from '../../stores/workspace.ts';

const props = defineProps<{ section: Section; summary: unknown; run: RunRecord }>();
/** The day or period to exclude or restore. A click on a chart sets it. */
const day = defineModel<string>('day', { required: true });
const workspace = useWorkspace();
const failure = ref<Failure | null>(null);
const isWorking = ref(false);

const findings = computed(() => (props.summary as MeasuresSummary).quality ?? []);
const titles = computed(() => props.section.blocks.find((block) => block.kind === 'table')?.columns[0].values ?? []);
const figures = computed(() => props.section.blocks.filter((block) => block.kind === 'figure'));
const isSound = computed(() => findings.value.every(({ warns }) => !warns));
const isLocked = computed(() => isWorking.value || props.run.outOfDate);
const isDated = computed(() => workspace.dataset?.first !== null);

async function correct(input: CorrectInput, files: string[] = []): Promise<void> {
  isWorking.value = true;
  const request = { task: 'correct', input, datasetId: props.run.datasetId ?? undefined, files };
  const outcome = await call('run.execute', request).catch(failureOf);
  failure.value = 'problem' in outcome ? outcome : null;
  if (!failure.value) day.value = '';
  await workspace.refresh();
  isWorking.value = false;
}

async function loadHolidays(): Promise<void> {
  const picked = await chooseFiles();
  if (picked.length > 0)
    await correct(
      {},
      picked.map(({ id }) => id),
    );
}
</script>

<template>
  <div class="stack" role="group" aria-label="Quality">
    <p v-if="isSound" class="muted">The checks found nothing that casts doubt on the results.</p>
    <ul v-if="findings.length > 0" aria-label="Findings">
      <li v-for="(finding, index) in findings" :key="index">
        <strong :class="{ warns: finding.warns }">{{ titles[index] }}</strong>
        <p>
          {{ finding.found }} <span class="muted">{{ finding.done }} {{ finding.otherwise ? '' : finding.cure }}</span>
        </p>
        <div class="row">
          <template v-for="offer in [finding.confirm, finding.otherwise]" :key="offer?.label">
            <NButton v-if="offer" size="small" :disabled="isLocked" @click="correct(offer.input)">{{
              offer.label
            }}</NButton>
          </template>
          <NButton v-if="finding.kind === 'calendar'" size="small" :disabled="isLocked" @click="loadHolidays">
            Load holidays…
          </NButton>
        </div>
      </li>
    </ul>
    <FailureAlert v-if="failure" :failure="failure" closable @close="failure = null" />
    <div class="row">
      <label class="row">
        Day
        <NInput v-model:value="day" size="small" class="day" :placeholder="isDated ? 'YYYY-MM-DD' : 'Row number'" />
      </label>
      <NButton size="small" :disabled="isLocked || !day.trim()" @click="correct({ exclude: [day.trim()] })"
        >Exclude day</NButton
      >
      <NButton size="small" :disabled="isLocked || !day.trim()" @click="correct({ restore: [day.trim()] })"
        >Restore day</NButton
      >
      <span class="muted small grow">
        Click a chart to choose a day, or write FIRST..LAST for a period. Your choices are stored with the data set.
      </span>
    </div>
    <ReportBlocks :blocks="figures" :run-id="run.id" />
  </div>
</template>

<style scoped>
ul {
  padding: 0;
  list-style: none;
}

li {
  display: grid;
  grid-template-columns: 175px minmax(0, 1fr) auto;
  gap: 14px;
  align-items: start;
  justify-items: start;
  padding-block: 8px;
  border-bottom: 1px solid var(--rule);
}

strong {
  padding-left: 8px;
  border-left: 3px solid var(--edge);
  font-weight: 500;
}

.warns {
  border-color: var(--caution);
  font-weight: 600;
}

li p {
  overflow-wrap: anywhere;
}

.day {
  width: 200px;
}
</style>
