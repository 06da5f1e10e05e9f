<script lang="ts">
import { shallowRef } from 'vue';
import type { Block } from '../../../src-engine/core/report.ts';
import CorrelationMap from '../../charts/CorrelationMap.vue';
import type FigureBlockType from '../../charts/FigureBlock.vue';
import TableBlock from './TableBlock.vue';

// ECharts is half of the window's code, so it loads behind the first screen. Tables wait for it, lest they jump.
const FigureBlock = shallowRef<typeof FigureBlockType>();
void import('../../charts/FigureBlock.vue').then((loaded) => (FigureBlock.value = loaded.default));
</script>

<script setup lang="ts">
/** `runId` is absent for a preview, which is not stored. */
defineProps<{ blocks: Block[]; runId?: number }>();
</script>

<template>
  <div v-if="FigureBlock" class="blocks">
    <template v-for="(block, index) in blocks" :key="'id' in block ? block.id : index">
      <FigureBlock v-if="block.kind === 'figure'" :class="block.width" :figure="block" :run-id="runId" />
      <CorrelationMap v-else-if="block.kind === 'table' && block.shownAs" :table="block" :run-id="runId" />
      <div v-else-if="block.kind === 'table'"><TableBlock :table="block" :run-id="runId" /></div>
      <dl v-else-if="block.kind === 'facts'" :class="{ wordy: block.items.some(({ value }) => value.length > 18) }">
        <div v-for="item in block.items" :key="item.label">
          <dt class="muted small">{{ item.label }}</dt>
          <dd class="value">{{ item.value }}</dd>
          <dd v-if="item.detail" class="muted small">{{ item.detail }}</dd>
        </div>
      </dl>
      <p v-else class="note">{{ block.text }}</p>
    </template>
  </div>
</template>

<style scoped>
.blocks {
  display: flex;
  flex-wrap: wrap;
  gap: 16px 24px;
}

.blocks > * {
  flex: 1 1 100%;
  min-width: 0;
}

.blocks > .half {
  flex-basis: max(340px, 40%);
}

dl {
  display: flex;
  flex-wrap: wrap;
  gap: 10px 16px;
}

dl > div {
  flex: 1 1 95px;
  max-width: 320px;
  padding-left: 10px;
  border-left: 2px solid var(--edge);
  line-height: 1.35;
}

.value {
  font-size: 17px;
  font-weight: 600;
  line-height: 23px;
  white-space: nowrap;
}

.wordy .value {
  font-size: 14px;
  white-space: normal;
  overflow-wrap: anywhere;
}

.note {
  padding-right: max(0px, 100% - 1000px);
}
</style>
