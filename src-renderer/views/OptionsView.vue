<script setup lang="ts">
import { computed } from 'vue';
import EmptyState from '../components/EmptyState.vue';
import ModelForm from '../components/forms/ModelForm.vue';
import TaskOutcome from '../components/results/TaskOutcome.vue';
import TabStrip from '../components/TabStrip.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useRuns } from '../stores/runs.ts';
import { useTask } from '../stores/task.ts';
import { useWorkspace } from '../stores/workspace.ts';
import ChainAnalysis from './options/ChainAnalysis.vue';

const TABS = { options: 'Against the forecast', implied: 'Chain alone', 'price-option': 'Calculator' };
const NAMES = Object.keys(TABS);

const workspace = useWorkspace();
const runs = useRuns();
const comparison = useTask('options');
const calculator = useTask('price-option');

const shown = computed(() => runs.optionsTab ?? (workspace.dataset ? 'options' : 'implied'));
const tab = computed({ get: () => NAMES.indexOf(shown.value), set: (index) => (runs.optionsTab = NAMES[index]) });
const hasChain = computed(() =>
  workspace.attachments.some(({ role, datasetId }) => role === 'chain' && datasetId === workspace.dataset?.id),
);
</script>

<template>
  <ViewFrame view="options" :on-dataset="shown !== 'implied' && workspace.dataset !== undefined">
    <TabStrip v-model="tab" label="Analyses" :titles="Object.values(TABS)">
      <ChainAnalysis v-if="shown === 'implied'" />
      <EmptyState v-else-if="!workspace.dataset" title="No prices yet">
        A forecast needs the price history of the underlying. Drop its file anywhere in this window.
      </EmptyState>
      <template v-else-if="shown === 'options'">
        <ModelForm key="options" :task="comparison" action="Compare" :common="['horizon', 'smileDays']" />
        <TaskOutcome :task="comparison" :empty-title="hasChain ? 'Not compared yet' : 'No option chain is attached'">
          {{ hasChain ? 'Press Compare' : 'Drop a chain on the window or choose one under Attach, then press Compare' }}
          to set each expiry’s implied volatility beside the forecast for the same date.
        </TaskOutcome>
      </template>
      <template v-else>
        <ModelForm
          key="calculator"
          :task="calculator"
          action="Value"
          :common="['type', 'strike', 'expiry', 'rate', 'dividendYield']"
        />
        <TaskOutcome :task="calculator" empty-title="Nothing valued yet">
          Press Value to price a European call, put or straddle under the forecast. It needs no chain.
        </TaskOutcome>
      </template>
    </TabStrip>
  </ViewFrame>
</template>
