<script setup lang="ts">
import { computed } from 'vue';
import { call, chooseFiles } from '../../api/client.ts';
import { useImporting } from '../../stores/importing.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import InputChips from './InputChips.vue';

defineProps<{ task: string }>();
const workspace = useWorkspace();
const importing = useImporting();

const id = computed(() => workspace.dataset?.id ?? 0);
const attached = computed(() =>
  workspace.attachments.flatMap(({ datasetId, role, attachedId }) =>
    datasetId === id.value ? { role, datasetId: attachedId } : [],
  ),
);
</script>

<template>
  <InputChips
    :task="task"
    :attached="attached"
    :subject-id="id"
    @attach="(role, attachedId) => call('dataset.attach', { id, role, attachedId })"
    @detach="(_, attachedId) => call('dataset.detach', { id, attachedId })"
    @choose-files="async (role) => importing.begin(await chooseFiles(), undefined, role)"
  >
    <slot />
  </InputChips>
</template>
