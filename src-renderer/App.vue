<script setup lang="ts">
import { NConfigProvider } from 'naive-ui';
import { onMounted, watchEffect } from 'vue';
import { subscribe } from './api/client.ts';
import { handleEvent } from './commands.ts';
import DropCatcher from './components/shell/DropCatcher.vue';
import NoticeStack from './components/shell/NoticeStack.vue';
import PromptDialog from './components/shell/PromptDialog.vue';
import SideRail from './components/shell/SideRail.vue';
import StatusBar from './components/shell/StatusBar.vue';
import { useWorkspace } from './stores/workspace.ts';
import { baseTheme, themeOverrides } from './theme.ts';
import CompareView from './views/CompareView.vue';
import DataView from './views/DataView.vue';
import FitView from './views/FitView.vue';
import ForecastView from './views/ForecastView.vue';
import HistoryView from './views/HistoryView.vue';
import ImportView from './views/ImportView.vue';
import OptionsView from './views/OptionsView.vue';
import PortfolioView from './views/PortfolioView.vue';
import SimulateView from './views/SimulateView.vue';
import StartView from './views/StartView.vue';
import StudiesView from './views/StudiesView.vue';
import WatchlistView from './views/WatchlistView.vue';

const views = {
  start: StartView,
  import: ImportView,
  watchlist: WatchlistView,
  data: DataView,
  fit: FitView,
  forecast: ForecastView,
  portfolio: PortfolioView,
  options: OptionsView,
  compare: CompareView,
  simulate: SimulateView,
  studies: StudiesView,
  history: HistoryView,
};

const workspace = useWorkspace();
subscribe(handleEvent);
onMounted(workspace.load);
watchEffect(() => (document.title = workspace.project ? `${workspace.project.name} – Volscope` : 'Volscope'));
</script>

<template>
  <NConfigProvider :theme="baseTheme" :theme-overrides="themeOverrides" preflight-style-disabled class="window">
    <SideRail />
    <main :key="workspace.view" tabindex="-1">
      <component :is="views[workspace.view]" v-if="workspace.version || workspace.view === 'start'" />
    </main>
    <StatusBar />
    <NoticeStack />
    <PromptDialog />
    <DropCatcher />
  </NConfigProvider>
</template>

<style scoped>
.window {
  display: grid;
  grid-template: minmax(0, 1fr) auto / clamp(208px, 13vw, 250px) minmax(0, 1fr);
  height: 100vh;
}

main {
  position: relative;
  padding: 12px 6px 20px 16px;
  overflow-y: scroll;
}
</style>
