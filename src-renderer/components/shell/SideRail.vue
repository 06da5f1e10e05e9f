<script setup lang="ts">
import { computed } from 'vue';
import { exportFile, REPORT_KINDS } from '../../commands.ts';
import { useWorkspace } from '../../stores/workspace.ts';
import { VIEW_GROUPS, VIEW_NOTES } from '../../vocabulary.ts';
import MenuButton from '../MenuButton.vue';
import DatasetList from './DatasetList.vue';

const workspace = useWorkspace();
const hasResults = computed(() => workspace.runs.some((run) => run.status === 'done'));
/** A long name wraps after an underscore, as it does after a space. */
const nameParts = computed(() => (workspace.project?.name ?? 'Volscope').split(/(?<=_)/));
const reports = REPORT_KINDS.map((kind) => ({
  label: `Save as ${kind.toUpperCase()}`,
  action: () => exportFile({ kind }),
}));

function skipToView(): void {
  document.querySelector('main')?.focus();
}
</script>

<template>
  <aside aria-label="Project">
    <button class="item skip" @click="skipToView">Skip to the view</button>
    <div class="brand">
      <img src="../../../resources/icon.svg" alt="" width="30" height="30" />
      <div class="grow">
        <p class="name" :title="workspace.project?.path">
          <template v-for="(part, i) in nameParts" :key="i">{{ part }}<wbr /></template>
        </p>
        <p class="muted small">{{ workspace.project ? 'Volscope project' : 'No project open' }}</p>
      </div>
    </div>
    <nav aria-label="Views">
      <div
        v-for="{ title, views } in VIEW_GROUPS"
        :key="title"
        role="group"
        :aria-label="title || undefined"
        :class="{ pair: !title }"
      >
        <p v-if="title" class="eyebrow" aria-hidden="true">{{ title }}</p>
        <button
          v-for="name in views"
          :key="name"
          class="item"
          :aria-current="workspace.view === name ? 'page' : undefined"
          @click="workspace.view = name"
        >
          <svg viewBox="0 0 16 16" aria-hidden="true"><path :d="VIEW_NOTES[name].icon" /></svg
          >{{ VIEW_NOTES[name].label }}
        </button>
      </div>
    </nav>
    <DatasetList v-if="workspace.project" class="datasets" />
    <MenuButton v-if="hasResults" label="Project report" :items="reports" />
  </aside>
</template>

<style scoped>
aside {
  display: flex;
  flex-direction: column;
  gap: 14px;
  padding: 12px 10px;
  overflow-y: auto;
  border-right: 1px solid var(--edge);
  background: var(--surface);
}

.skip:not(:focus) {
  position: absolute;
  width: auto;
  translate: -200%;
}

.brand {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 0 4px;
  line-height: 1.25;
}

.name {
  font-weight: 600;
  overflow-wrap: anywhere;
}

.pair {
  display: flex;
}

nav .eyebrow {
  padding: 8px 10px 1px;
}

nav .item {
  padding-block: 4px;
  display: flex;
  align-items: center;
  gap: 10px;
  font-weight: 500;
}

svg {
  flex: none;
  width: 16px;
  fill: none;
  stroke: currentColor;
  stroke-linecap: round;
  stroke-linejoin: round;
  stroke-width: 1.4;
}

.datasets {
  flex: 1;
  min-height: 80px;
  overflow-y: auto;
}
</style>
