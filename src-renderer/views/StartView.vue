<script setup lang="ts">
import { NAlert, NButton } from 'naive-ui';
import { ref } from 'vue';
import { call, host } from '../api/client.ts';
import { carryOut, openProject } from '../commands.ts';
import DropZone from '../components/DropZone.vue';
import { useWorkspace } from '../stores/workspace.ts';

const workspace = useWorkspace();
const isOpeningExample = ref(false);

async function openExample(): Promise<void> {
  isOpeningExample.value = true;
  await carryOut('open-example').finally(() => (isOpeningExample.value = false));
}
</script>

<template>
  <div class="stack start">
    <header>
      <h1>Volscope</h1>
      <p class="muted">Volatility forecasts with probability bands, and the evidence on whether to believe them.</p>
    </header>
    <DropZone />
    <NAlert v-if="workspace.state.syncedBy" type="warning" role="status">
      {{ workspace.state.syncedBy }} syncs
      {{ workspace.project ? 'this project' : `the folder for new projects, ${workspace.state.projectsFolder}` }}.
      Syncing can hold up a run or copy a half-written file, and changes made on two computers are not merged. Use a
      project on one computer at a time, or keep it in a folder that is not synced.
    </NAlert>
    <div class="columns">
      <section class="card stack" aria-labelledby="projects-heading">
        <div class="row">
          <h2 id="projects-heading" class="grow">Projects</h2>
          <NButton size="small" @click="carryOut('new-project')">New project</NButton>
          <NButton v-if="host === 'electron'" size="small" @click="openProject()">Open project</NButton>
          <NButton v-if="workspace.project" size="small" @click="call('project.close', {})">Close project</NButton>
        </div>
        <ul v-if="workspace.state.recent.length > 0" class="plain-list" aria-label="Recent projects">
          <li v-for="{ name, path } in workspace.state.recent" :key="path">
            <button
              class="item"
              :title="path"
              :aria-current="path === workspace.project?.path"
              @click="openProject(path)"
            >
              <span class="clipped name">{{ name }}</span>
              <span class="clipped muted small">{{ path }}</span>
            </button>
          </li>
        </ul>
        <p v-else class="muted">
          None yet. A project is one file that holds your data and every result. Your first import makes one.
        </p>
      </section>
      <section class="card stack example" aria-labelledby="example-heading">
        <div class="row">
          <h2 id="example-heading">Example project</h2>
          <span class="mark">Simulated data</span>
        </div>
        <p class="muted">No file at hand? Try every view on intraday bars that come from a model, not from a market.</p>
        <NButton :loading="isOpeningExample" @click="openExample">Open the example</NButton>
      </section>
    </div>
  </div>
</template>

<style scoped>
.start {
  gap: 16px;
  max-width: 920px;
  margin: 4vh auto 0;
}

h1 {
  font-size: 26px;
  font-weight: 600;
}

header p {
  font-size: 14px;
}

.columns {
  display: grid;
  grid-template-columns: minmax(0, 2fr) minmax(0, 1fr);
  gap: 16px;
}

.example {
  align-items: flex-start;
}

ul {
  max-height: max(220px, 100vh - 480px);
  margin: 0 -10px;
  overflow-y: auto;
}

.item span {
  display: block;
}

.name {
  font-weight: 500;
}
</style>
