<script setup lang="ts">
import { computed } from 'vue';
import { call, chooseFiles } from '../../api/client.ts';
import type { Attachment } from '../../../src-main/api/contract.ts';
import { useImporting } from '../../stores/importing.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import MenuButton from '../MenuButton.vue';

/** Of each role, the data sets imported last. A long list of symbols would not fit in a menu. */
const MOST_OFFERED = 5;

const { task } = defineProps<{ task: string }>();
const workspace = useWorkspace();
const importing = useImporting();

const id = computed(() => workspace.dataset?.id ?? 0);
const roles = computed(() => workspace.catalog.tasks[task]?.roles ?? []);
const attached = computed(() =>
  workspace.attachments.filter(({ datasetId, role }) => datasetId === id.value && roles.value.includes(role)),
);
const nameOf = ({ attachedId }: Attachment) => workspace.findDataset(attachedId)?.name;

const choices = computed(() => {
  const notes = workspace.catalog.roles;
  const isFree = (other: number) =>
    other !== id.value && !attached.value.some(({ attachedId }) => attachedId === other);
  const fromFiles = roles.value.map((role) => ({
    label: `${notes[role].label} from a file…`,
    action: async () => importing.begin(await chooseFiles(), undefined, role),
  }));
  const stored = roles.value.flatMap((role) =>
    workspace.allDatasets
      .filter((one) => one.holds === notes[role].holds && isFree(one.id))
      .slice(-MOST_OFFERED)
      .map((one) => ({
        label: `${notes[role].label}: ${one.name}`,
        action: () => call('dataset.attach', { id: id.value, role, attachedId: one.id }),
      })),
  );
  return [...fromFiles, ...stored];
});
</script>

<template>
  <div class="row attached" role="group" aria-label="Attached data sets">
    <span v-for="one in attached" :key="`${one.role} ${one.attachedId}`" class="chip small">
      <span class="muted">{{ workspace.catalog.roles[one.role].label }}</span>
      <span class="clipped">{{ nameOf(one) }}</span>
      <button
        type="button"
        class="link"
        :aria-label="`Detach ${nameOf(one)}`"
        @click="call('dataset.detach', { id, attachedId: one.attachedId })"
      >
        ×
      </button>
    </span>
    <MenuButton label="Attach" :items="choices" />
    <slot />
  </div>
</template>

<style scoped>
.attached {
  flex-wrap: wrap;
}
.chip {
  display: inline-flex;
  gap: 6px;
  align-items: center;
  max-width: 320px;
  padding: 3px 4px 3px 10px;
  border: 1px solid var(--rule);
  border-radius: 14px;
  white-space: nowrap;
}
.chip button {
  min-width: 24px;
  font-size: 15px;
  text-decoration: none;
}
</style>
