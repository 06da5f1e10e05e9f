<script setup lang="ts">
import { computed } from 'vue';
import type { Attachment } from '../../../src-main/api/contract.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import MenuButton from '../MenuButton.vue';

type Role = Attachment['role'];

/** Of each role, the data sets imported last. A long list of symbols would not fit in a menu. */
const MOST_OFFERED = 5;

/** `subjectId` is the data set that they inform, if that is not a list. */
const props = defineProps<{ task: string; attached: { role: Role; datasetId: number }[]; subjectId?: number }>();
const emit = defineEmits<{ attach: [Role, number]; detach: [Role, number]; chooseFiles: [Role] }>();
const workspace = useWorkspace();

const roles = computed(() => workspace.catalog.tasks[props.task]?.roles ?? []);
const shown = computed(() => props.attached.filter(({ role }) => roles.value.includes(role)));
const nameOf = (id: number) => workspace.findDataset(id)?.name;

const choices = computed(() => {
  const notes = workspace.catalog.roles;
  const isFree = (other: number) =>
    other !== props.subjectId && !shown.value.some(({ datasetId }) => datasetId === other);
  const fromFiles = roles.value.map((role) => ({
    label: `${notes[role].label} from a file…`,
    action: () => emit('chooseFiles', role),
  }));
  const stored = roles.value.flatMap((role) =>
    workspace.allDatasets
      .filter((one) => one.holds === notes[role].holds && isFree(one.id))
      .slice(-MOST_OFFERED)
      .map((one) => ({ label: `${notes[role].label}: ${one.name}`, action: () => emit('attach', role, one.id) })),
  );
  return [...fromFiles, ...stored];
});
</script>

<template>
  <div class="row attached" role="group" aria-label="Attached data sets">
    <span v-for="{ role, datasetId } in shown" :key="`${role} ${datasetId}`" class="chip small">
      <span class="muted">{{ workspace.catalog.roles[role].label }}</span>
      <span class="clipped">{{ nameOf(datasetId) }}</span>
      <button
        type="button"
        class="link"
        :aria-label="`Detach ${nameOf(datasetId)}`"
        @click="emit('detach', role, datasetId)"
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
