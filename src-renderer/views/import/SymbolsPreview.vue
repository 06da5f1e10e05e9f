<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, onMounted, shallowRef, useTemplateRef, watch } from 'vue';
import { formatCount, formatFixed, formatNumber } from '../../../src-engine/core/wording/numbers.ts';
import type { Failure, Responses } from '../../../src-main/api/contract.ts';
import { call } from '../../api/client.ts';
import FailureAlert from '../../components/FailureAlert.vue';
import VirtualTable from '../../components/VirtualTable.vue';
import { useImporting } from '../../stores/importing.ts';
import { failureOf } from '../../stores/notices.ts';
import FilePreview from './FilePreview.vue';

const { symbols } = defineProps<{ symbols: Responses['files.inspectEach'] }>();
const importing = useImporting();
const confirmButton = useTemplateRef<{ $el: HTMLElement }>('confirm');
const opened = shallowRef<{ name: string; outcome?: Responses['files.inspect'] | Failure } | null>(null);

/** What cannot be read comes first, then what is in doubt. */
const rows = computed(() => {
  const read = symbols.datasets.map((dataset) => ({
    ...dataset,
    dataset,
    notes: [dataset.rescaled ?? [], dataset.warnings].flat(),
  }));
  return [
    ...symbols.failures.map((failure) => ({
      ...failure,
      name: failure.symbol,
      dataset: null,
      notes: [failure.message],
    })),
    ...read.sort((one, other) => Math.sign(other.notes.length) - Math.sign(one.notes.length)),
  ];
});
const question = computed(() => symbols.failures.find((failure) => failure.question)?.question);
const headline = computed(() => {
  const { datasets, failures } = symbols;
  const appended = datasets.filter((dataset) => dataset.appended).length;
  return [
    datasets.length > appended && formatCount(datasets.length - appended, 'new data set'),
    appended > 0 && `${formatCount(appended, 'data set')} to append to`,
    failures.length > 0 && `${formatFixed(failures.length)} that cannot be read`,
  ]
    .filter(Boolean)
    .join(', ');
});

async function open({ name, files, choice }: (typeof rows.value)[number]): Promise<void> {
  opened.value = { name };
  const request = {
    files: files.map((index) => importing.files[index].id),
    reading: { ...importing.reading, ...choice },
  };
  const outcome = await call('files.inspect', request).catch(failureOf);
  if (opened.value?.name === name) opened.value = { name, outcome };
}

watch(
  () => symbols,
  () => (opened.value = null),
);
onMounted(() => confirmButton.value?.$el.focus());
</script>

<template>
  <form class="card row" aria-label="Import" @submit.prevent="importing.confirmEach">
    <div class="grow">
      <p class="muted small clipped">
        {{ importing.files.length > 1 ? formatCount(importing.files.length, 'file') : importing.files[0]?.name }}
      </p>
      <h2>{{ headline }}</h2>
    </div>
    <NButton quaternary @click="importing.readAsOne">Read as one series</NButton>
    <NButton @click="importing.clear">Discard</NButton>
    <NButton
      ref="confirm"
      type="primary"
      attr-type="submit"
      :disabled="symbols.datasets.length === 0"
      :loading="importing.activity !== null"
    >
      {{ symbols.datasets.every(({ appended }) => appended) ? 'Append' : 'Import' }}
    </NButton>
  </form>
  <FailureAlert v-if="importing.failure" :failure="importing.failure" />
  <div v-if="question" class="card row" role="group" aria-label="Choices">
    <span class="grow">Some symbols can be read in more than one way. Which is right?</span>
    <NButton
      v-for="{ value, label } in question.choices"
      :key="value"
      size="small"
      @click="importing.correct({ [question.field]: value })"
    >
      {{ label }}
    </NButton>
  </div>
  <section class="card" aria-label="Symbols found">
    <VirtualTable
      :rows="rows"
      :key-of="(row) => row.name"
      label="A row for each symbol"
      :reserved="opened ? 2000 : 200"
    >
      <template #head>
        <th style="width: 120px">Name</th>
        <th style="width: 110px">Kind</th>
        <th style="width: 70px" class="number">Rows</th>
        <th style="width: 70px" class="number">New</th>
        <th style="width: 92px">First</th>
        <th style="width: 92px">Last</th>
        <th style="width: 80px" class="number">Last value</th>
        <th>Doubts</th>
      </template>
      <template #default="{ row }">
        <td :title="row.name">
          <button class="link" :aria-expanded="opened?.name === row.name" @click="open(row)">{{ row.name }}</button>
        </td>
        <template v-if="row.dataset">
          <td class="muted">{{ row.dataset.kind }}</td>
          <td class="number">{{ formatFixed(row.dataset.rows) }}</td>
          <td class="number">{{ formatFixed(row.dataset.added) }}</td>
          <td>{{ row.dataset.first }}</td>
          <td>{{ row.dataset.last }}</td>
          <td class="number">{{ formatNumber(row.dataset.lastValue) }}</td>
        </template>
        <td :colspan="row.dataset ? 1 : 7" :class="row.dataset ? 'doubt' : 'failure'" :title="row.notes.join('\n\n')">
          {{ row.notes.join(' ') }}
        </td>
      </template>
    </VirtualTable>
  </section>
  <template v-if="opened">
    <h2>{{ opened.name }}</h2>
    <p v-if="!opened.outcome" class="card muted">Reading…</p>
    <FailureAlert v-else-if="'problem' in opened.outcome" :failure="opened.outcome" />
    <FilePreview v-else :preview="opened.outcome" />
  </template>
</template>

<style scoped>
h2 {
  font-size: 14px;
}

.doubt {
  color: var(--caution);
}

.failure {
  color: var(--danger);
}
</style>
