<script lang="ts">
import { DataZoomSliderComponent, TooltipComponent } from 'echarts/components';
import { use, type Payload } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import { computed, inject, onMounted, onUnmounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import VChart from 'vue-echarts';
import { isZoomable, layOut, narrowestZoom } from '../../src-engine/presentation/charts/layout.ts';
import { chartOptions } from '../../src-engine/presentation/charts/options.ts';
import { positionsOf, wholeRange, type VisibleRange } from '../../src-engine/presentation/charts/positions.ts';
import { figureAsTable } from '../../src-engine/presentation/csv.ts';
import type { Figure } from '../../src-engine/core/report.ts';
import { formatInstant } from '../../src-engine/core/wording/instants.ts';
import { call } from '../api/client.ts';
import BlockFrame from '../components/results/BlockFrame.vue';
import { saveCsv } from '../components/results/saving.ts';
import { useWorkspace } from '../stores/workspace.ts';
import { palette } from '../theme.ts';
import { DATE_PICKING } from './date-picking.ts';
import { pointsInView, windowAfterKey, withDetail } from './detail.ts';
import { savePng, saveSvg, warmUpCharts } from './pictures.ts';

use([CanvasRenderer, TooltipComponent, DataZoomSliderComponent]);
if ('requestIdleCallback' in window) requestIdleCallback(warmUpCharts);
</script>

<script setup lang="ts">
const SETTLING_MILLISECONDS = 150;
const ZOOM_HELP = 'Ctrl + wheel or the + and - keys zoom, dragging or the arrow keys pan, 0 resets.';

const props = defineProps<{ figure: Figure; runId?: number }>();
const workspace = useWorkspace();
const holder = useTemplateRef('holder');
const chart = useTemplateRef('chart');
const width = ref(0);
const shown = shallowRef(props.figure);
/** The part in view, in percent of the axis. */
const zoom = shallowRef({ start: 0, end: 100 });
/** The legend's choices, which ECharts forgets whenever the chart is drawn afresh. */
let selected: Record<string, boolean> = {};
let settling: ReturnType<typeof setTimeout> | undefined;

const frame = computed(() => ({ width: width.value || 800, interactive: true }));
const height = computed(() => layOut(props.figure, frame.value).height);
const zooms = computed(() => isZoomable(props.figure));
const span = computed((): VisibleRange | undefined => {
  const { start, end } = zoom.value;
  const { from, to } = wholeRange(props.figure);
  const at = (percent: number) => from + (percent / 100) * (to - from);
  return end - start < 100 ? { from: at(start), to: at(end) } : undefined;
});

const observer = new ResizeObserver(([entry]) => (width.value = Math.floor(entry.contentRect.width)));
onMounted(() => holder.value && observer.observe(holder.value));
onUnmounted(() => {
  observer.disconnect();
  clearTimeout(settling);
});

watch(
  () => props.figure,
  (figure) => ([shown.value, zoom.value] = [figure, { start: 0, end: 100 }]),
);

const currentOption = () =>
  chartOptions(shown.value, { ...frame.value, palette: palette.value, span: span.value, selected }).option;

function draw(): void {
  if (!chart.value?.chart) return;
  if (chart.value.getWidth() !== width.value || chart.value.getHeight() !== height.value) chart.value.resize();
  chart.value.setOption(currentOption(), { notMerge: true, lazyUpdate: true });
}

// Each chart is drawn in a task of its own, so that a page of them never holds up the window.
watch([() => chart.value?.chart, width, palette, () => props.figure], (_, __, onCleanup) => {
  const drawing = setTimeout(draw);
  onCleanup(() => clearTimeout(drawing));
});

/** While a zoom goes on ECharts moves its own window. Once it rests, the ticks follow, and finer points if there are any. */
async function settle(): Promise<void> {
  const { figure, runId } = props;
  const wanted = zoom.value;
  const points = span.value && pointsInView(figure, span.value);
  const detail =
    points && runId !== undefined && (await call('run.figure', { id: runId, figureId: figure.id, ...points }));
  if (wanted !== zoom.value || !chart.value) return;
  shown.value = detail ? withDetail(figure, detail) : figure;
  const { series, xAxis, yAxis, tooltip } = currentOption();
  chart.value.dispatchAction({ type: 'hideTip' });
  // Merged, so that a drag under way and the legend's choices go on undisturbed.
  chart.value.setOption({ series, xAxis, yAxis, tooltip }, { lazyUpdate: true });
}

function onZoom(event: Payload): void {
  const { start = 0, end = 100 } = (event.batch?.[0] ?? event) as { start?: number; end?: number };
  zoom.value = { start, end };
  clearTimeout(settling);
  settling = setTimeout(settle, SETTLING_MILLISECONDS);
}

function onLegendChoice(event: Payload): void {
  selected = { ...selected, ...event.selected };
}

function pressKey(key: string): boolean {
  // ECharts widens a window that is too narrow, but its event repeats what was asked for.
  const next = zooms.value && windowAfterKey(key, zoom.value.start, zoom.value.end, narrowestZoom(props.figure));
  if (next) chart.value?.dispatchAction({ type: 'dataZoom', ...next });
  return Boolean(next);
}

function onKey(event: KeyboardEvent): void {
  if (!event.ctrlKey && !event.metaKey && !event.altKey && pressKey(event.key)) event.preventDefault();
}

/** ECharts swallows every turn of the wheel over a chart that zooms, which would trap the page's scrolling. */
function onWheel(event: Event): void {
  if (!(event as WheelEvent).ctrlKey) event.stopPropagation();
}

const offered = inject(DATE_PICKING, null);
const picking = computed(() => {
  const { id, x, marker } = props.figure;
  const hasDays = x.scale === 'time' ? x.format === 'date' : !marker;
  return offered?.figureIds.includes(id) && hasDays ? offered : null;
});
const hint = computed(() => [picking.value?.hint, zooms.value && 'Ctrl + wheel zooms'].filter(Boolean).join(' · '));

function pickDate({ offsetX, offsetY }: { offsetX: number; offsetY: number }): void {
  const { x, marker, panels } = shown.value;
  const isInside = panels.some((_, gridIndex) => chart.value?.containPixel({ gridIndex }, [offsetX, offsetY]));
  if (!picking.value || !isInside) return;
  const position = Number(chart.value?.convertFromPixel({ xAxisIndex: 0 }, offsetX));
  const distances = Array.from(positionsOf(shown.value), (own) => Math.abs(own - position));
  const index = distances.indexOf(Math.min(...distances));
  if (index <= (marker?.index ?? -1)) return;
  picking.value.pick(x.scale === 'time' ? formatInstant(x.values[index], 'date') : String(x.values[index]));
}

const pictured = computed(() => {
  const run = workspace.runs.find(({ id }) => id === props.runId);
  const isSimulated = workspace.findDataset(run?.datasetId ?? null)?.simulated;
  return { ...shown.value, title: shown.value.title + (isSimulated ? ' (simulated data)' : '') };
});
const tools = computed(() => [
  ...(span.value ? [{ label: 'Reset zoom', name: 'Reset zoom', action: () => pressKey('0') }] : []),
  { label: 'PNG', name: 'Save chart as PNG', action: () => savePng(pictured.value, span.value) },
  { label: 'SVG', name: 'Save chart as SVG', action: () => saveSvg(pictured.value, span.value) },
  { label: 'CSV', name: 'Save chart data as CSV', action: () => saveCsv(figureAsTable(props.figure), props.runId) },
]);
const description = computed(() => {
  const panels = props.figure.panels.map(
    ({ label, series }) => `${label}: ${series.map(({ name }) => name).join(', ')}.`,
  );
  return [`Chart of ${props.figure.title}.`, ...panels, zooms.value ? ZOOM_HELP : ''].join(' ');
});
</script>

<template>
  <BlockFrame :title="figure.title" :caption="figure.caption" :tools="tools" :hint="hint">
    <div
      ref="holder"
      class="holder"
      role="img"
      :aria-label="description"
      :tabindex="zooms ? 0 : undefined"
      :style="{ height: `${height}px` }"
      @keydown="onKey"
      @wheel.capture.passive="onWheel"
      @mousewheel.capture.passive="onWheel"
    >
      <VChart
        v-if="width > 0"
        ref="chart"
        manual-update
        @datazoom="onZoom"
        @legendselectchanged="onLegendChoice"
        @zr:click="pickDate"
      />
    </div>
  </BlockFrame>
</template>

<style scoped>
.holder {
  overflow: hidden;
}

.holder:focus-visible {
  outline-offset: 4px;
}
</style>
