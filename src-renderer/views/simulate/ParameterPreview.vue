<script setup lang="ts">
import { shallowRef, watch } from 'vue';
import type { Block } from '../../../src-engine/core/report.ts';
import type { ParameterSet } from '../../../src-engine/processes/simulator.ts';
import type { Failure } from '../../../src-main/api/contract.ts';
import { call } from '../../api/client.ts';
import FailureAlert from '../../components/FailureAlert.vue';
import ReportBlocks from '../../components/results/ReportBlocks.vue';
import { failureOf } from '../../stores/notices.ts';

const TYPING_PAUSE_MILLISECONDS = 200;

const props = defineProps<{ parameterSet: ParameterSet }>();
const blocks = shallowRef<Block[] | null>(null);
const failure = shallowRef<Failure | null>(null);

watch(
  () => JSON.stringify(props.parameterSet),
  (_, previous, onCleanup) => {
    let isWanted = true;
    async function preview(): Promise<void> {
      const outcome = await call('parameterSet.preview', props.parameterSet).catch(failureOf);
      if (!isWanted) return;
      failure.value = 'problem' in outcome ? outcome : null;
      if (Array.isArray(outcome)) blocks.value = outcome;
    }
    const timer = setTimeout(preview, previous ? TYPING_PAUSE_MILLISECONDS : 0);
    onCleanup(() => {
      isWanted = false;
      clearTimeout(timer);
    });
  },
  { immediate: true },
);
</script>

<template>
  <FailureAlert v-if="failure" :failure="failure" />
  <section v-if="blocks" class="card stack" aria-label="Implied by the parameters">
    <p v-if="failure" class="muted">Shown for the last parameters that were valid.</p>
    <ReportBlocks :blocks="blocks" />
  </section>
  <p v-else-if="!failure" class="card muted">Working out what the parameters imply…</p>
</template>
