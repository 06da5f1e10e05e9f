import type { XAXisComponentOption, YAXisComponentOption } from 'echarts';
import type { Figure, Panel } from '../../core/report.ts';
import { columnsOf } from '../thinning.ts';
import type { Palette } from './palette.ts';
import { positionsOf, spanOf, type VisibleRange, wholeRange } from './positions.ts';
import { formatTick, logTicks, timeTicks } from './ticks.ts';

const TICK_SPACING = 90;

/** The ticks for the part in view. */
function ticksInView(figure: Figure, span: VisibleRange, width: number): XAXisComponentOption {
  const { x } = figure;
  if (x.scale === 'category') return {};
  if (x.scale === 'linear') {
    // The ends of the axis are the data's own, and are labelled only if they happen to be round.
    const decade = 10 ** Math.floor(Math.log10(span.to - span.from));
    const [showMinLabel, showMaxLabel] = [span.from, span.to].map((end) => Number.isInteger(end / decade));
    return { axisLabel: { showMinLabel, showMaxLabel } };
  }
  const labels =
    x.scale === 'time'
      ? timeTicks(x, positionsOf(figure), span, Math.max(2, Math.floor(width / TICK_SPACING)))
      : new Map(logTicks(span).map((tick) => [tick, formatTick(tick)]));
  const customValues = [...labels.keys()];
  const formatter = (position: number) => labels.get(position) ?? formatTick(position);
  return { axisTick: { customValues }, axisLabel: { customValues, formatter } } as XAXisComponentOption;
}

/** One axis a panel, all alike; only the lowest shows its labels. */
export function xAxes(
  figure: Figure,
  palette: Palette,
  span: VisibleRange,
  width: number,
  slant: boolean,
): XAXisComponentOption[] {
  const { x } = figure;
  const whole = wholeRange(figure);
  const ticks = ticksInView(figure, span, width);
  const scale =
    x.scale === 'category'
      ? { type: 'category', data: x.values }
      : { type: x.scale === 'log' ? 'log' : 'value', min: whole.from, max: whole.to };
  const labels = x.scale === 'category' ? { rotate: slant ? 30 : 0 } : { formatter: formatTick };
  return figure.panels.map((_, gridIndex) => {
    const lowest = gridIndex === figure.panels.length - 1;
    return {
      ...scale,
      gridIndex,
      // ECharts would widen the axis of a panel with bars, and so shift it against the others.
      containShape: false,
      name: lowest && x.scale !== 'time' && !slant ? x.label : undefined,
      nameLocation: 'middle',
      nameGap: 28,
      nameTextStyle: { color: palette.mutedText },
      axisLine: { show: true, onZero: false, lineStyle: { color: palette.axisLine } },
      axisTick: { show: true, alignWithLabel: true, ...ticks.axisTick },
      axisLabel: {
        show: lowest,
        margin: 10,
        color: palette.mutedText,
        hideOverlap: true,
        ...labels,
        ...ticks.axisLabel,
      },
      splitLine: { show: false },
    } as XAXisComponentOption;
  });
}

/** ECharts fits a linear axis to the part in view by itself; a logarithmic one is given its ends. */
function logScale(panel: Panel, isInView: (index: number) => boolean): VisibleRange {
  const columns = panel.series.flatMap(columnsOf);
  const span = spanOf(columns.flatMap((column) => [...column.filter((value, index) => value > 0 && isInView(index))]));
  const { from, to } = span.from > 0 ? span : { from: 1, to: 10 };
  return { from: from / 1.1, to: to * 1.1 };
}

export function yAxis(
  panel: Panel,
  gridIndex: number,
  palette: Palette,
  height: number,
  isInView: (index: number) => boolean,
): YAXisComponentOption {
  const axisLabel = { color: palette.mutedText, formatter: formatTick, hideOverlap: true };
  const splitLine = { lineStyle: { color: palette.gridLine } };
  const common = { gridIndex, axisLine: { show: false }, axisTick: { show: false }, axisLabel, splitLine };
  if (panel.scale !== 'log') {
    const fromZero = panel.series.some(({ mark }) => mark === 'bars' || mark === 'area');
    return { ...common, type: 'value', scale: !fromZero, splitNumber: height < 150 ? 3 : 5 };
  }
  const span = logScale(panel, isInView);
  const customValues = logTicks(span);
  return {
    ...common,
    type: 'log',
    min: span.from,
    max: span.to,
    // Bars would otherwise start at 1, and hang from it where they are smaller.
    startValue: span.from,
    axisTick: { show: false, customValues },
    axisLabel: { ...axisLabel, customValues },
  };
}
