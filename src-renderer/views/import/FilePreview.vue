<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui';
import { computed } from 'vue';
import { formatCount, formatNumber } from '../../../src-engine/core/wording/numbers.ts';
import type { Responses } from '../../../src-main/api/contract.ts';
import ReportBlocks from '../../components/results/ReportBlocks.vue';
import TableBlock from '../../components/results/TableBlock.vue';
import WarningList from '../../components/results/WarningList.vue';
import { useImporting } from '../../stores/importing.ts';

const { preview } = defineProps<{ preview: Responses['files.inspect'] }>();
const importing = useImporting();

const blocks = computed(() => preview.report.sections.flatMap((section) => section.blocks));
const parsedRows = computed(() => blocks.value.find((block) => block.kind === 'table'));
const smallCharts = computed(() =>
  blocks.value.flatMap((block) => (block.kind === 'figure' ? { ...block, width: 'half' as const } : [])),
);
const numberWidth = computed(() => `${String(preview.summary.rawLines.at(-1)?.line ?? 0).length}ch`);
const splits = computed(() => preview.summary.splits);
const unit = computed(() => preview.summary.quality?.find(({ kind }) => kind === 'unit'));
/** The warning about the unit gives way to the question. */
const otherWarnings = computed(() =>
  preview.report.warnings.filter((text) => !unit.value || !text.startsWith(unit.value.found)),
);
const answers = computed(() =>
  (['percent', 'decimal'] as const).map((value) => ({
    value,
    label: [unit.value?.confirm, unit.value?.otherwise].find((offer) => offer?.input.unit === value)?.label ?? value,
  })),
);
const isAdjusted = computed(() => splits.value.every(({ adjusted }) => adjusted));
const describeSplit = ({ ratio, date }: { ratio: number; date: string }) =>
  `${ratio >= 1 ? `${Number(formatNumber(ratio))}-for-1` : `1-for-${Number(formatNumber(1 / ratio))}`} on ${date}`;
</script>

<template>
  <section class="card stack" aria-label="Preview" :aria-busy="importing.activity === 'reading'">
    <h2>{{ preview.report.headline }}</h2>
    <WarningList :warnings="otherWarnings" />
    <NAlert v-if="unit" type="warning" title="In which unit are the returns?" role="status">
      <p>{{ unit.found }}</p>
      <div class="row answers" role="group" aria-label="Unit of the returns">
        <NButton
          v-for="{ value, label } in answers"
          :key="value"
          type="primary"
          size="small"
          @click="importing.correct({ unit: value })"
        >
          {{ label }}
        </NButton>
      </div>
    </NAlert>
    <NAlert v-if="splits.length > 0" type="info" role="status">
      <div class="row">
        <span class="grow">
          {{ isAdjusted ? 'Earlier prices are stored adjusted for' : 'The prices are stored as written, across' }}
          {{ splits.length > 1 ? 'splits' : 'a split' }}: {{ splits.map(describeSplit).join(', ') }}.
        </span>
        <NButton size="tiny" @click="importing.correct({ adjustSplits: !isAdjusted })">
          {{ isAdjusted ? 'Leave as written' : 'Adjust the prices' }}
        </NButton>
      </div>
    </NAlert>
    <div class="sides">
      <div class="stack">
        <slot />
        <div v-if="preview.summary.assumptions.length > 0">
          <h3>What was assumed</h3>
          <ul class="muted small">
            <li v-for="assumption in preview.summary.assumptions" :key="assumption">{{ assumption }}</li>
          </ul>
        </div>
      </div>
      <ReportBlocks :blocks="smallCharts" />
      <div class="written">
        <h3>As written</h3>
        <div class="raw" tabindex="0" role="group" aria-label="The file's first lines">
          <p v-for="{ line, text } in preview.summary.rawLines" :key="line">
            <span class="muted number">{{ line }}</span>{{ text }}
          </p>
        </div>
      </div>
      <TableBlock v-if="parsedRows" :table="parsedRows" />
    </div>
    <div v-if="preview.summary.skipped > 0">
      <h3>{{ formatCount(preview.summary.skipped, 'row') }} skipped</h3>
      <ul class="muted">
        <li v-for="{ reason, count, lines } in preview.summary.skippedRows" :key="reason">
          {{ reason }}: {{ formatCount(count, 'row') }}, at {{ count > 1 ? 'lines' : 'line' }} {{ lines.join(', ')
          }}{{ count > lines.length ? ' and more' : '' }}
        </li>
      </ul>
    </div>
  </section>
</template>

<style scoped>
h2 {
  font-size: 15px;
  font-weight: 500;
}

.sides {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 12px 24px;
}

.written {
  display: flex;
  flex-direction: column;
  gap: 5px;
}

.raw {
  flex: 1 0 0;
  min-height: 140px;
  padding: 6px 8px 6px 0;
  overflow: auto;
  border-radius: 5px;
  background: var(--page);
  font: 11.5px/1.75 var(--monospace);
}

.raw p {
  white-space: pre;
}

.number {
  display: inline-block;
  box-sizing: content-box;
  width: v-bind(numberWidth);
  padding-left: 8px;
  padding-right: 10px;
  text-align: right;
  user-select: none;
}

.answers {
  margin-top: 8px;
}

ul {
  padding-left: 18px;
}
</style>
