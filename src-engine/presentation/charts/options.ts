import type { DataZoomComponentOption, EChartsOption, LegendComponentOption, TooltipComponentOption } from 'echarts';
import type { Figure, Panel } from '../../core/report.ts';
import { xAxes, yAxis } from './axes.ts';
import {
  type Frame,
  isZoomable,
  type Layout,
  layOut,
  narrowestZoom,
  type PanelLayout,
  RIGHT_MARGIN,
  SLIDER_HEIGHT,
} from './layout.ts';
import { colourSeries, FONT_FAMILY, type Palette } from './palette.ts';
import { nearestIndex, positionsOf, type VisibleRange, wholeRange } from './positions.ts';
import { type SeriesOption, seriesOption } from './series.ts';
import { tooltipAt } from './tooltip.ts';

export interface ChartSettings extends Frame {
  palette: Palette;
  /** The part in view; the whole figure if absent. */
  span?: VisibleRange;
  /** By series name, false for those that the user has turned off in the legend. */
  selected?: Record<string, boolean>;
}

const LEGEND_ICONS = {
  line: 'path://M0 0h16v2H0z',
  steps: 'path://M0 0h16v2H0z',
  dashed: 'path://M0 0h6v2H0zM10 0h6v2h-6z',
  points: 'circle',
  bars: 'rect',
  area: 'rect',
  band: 'rect',
};

function legendOf(
  panel: Panel,
  { legend }: PanelLayout,
  { palette, width, selected }: ChartSettings,
): LegendComponentOption[] {
  if (!legend) return [];
  const bands = panel.series.filter((series) => series.mark === 'band');
  const { bandOpacity } = palette;
  const data = legend.names.map((name) => {
    const series = panel.series.find((candidate) => candidate.name === name) ?? panel.series[0];
    // A nested band shows through the wider ones, and its swatch is as dark as it looks.
    const depth = bands.filter((band) => band.tone === series.tone).findIndex((band) => band === series) + 1;
    const opacity = depth > 0 ? 1 - (1 - bandOpacity) ** depth : series.mark === 'area' ? 2 * bandOpacity : 1;
    return { name, icon: LEGEND_ICONS[series.mark], itemStyle: { opacity } };
  });
  const place = legend.besideLabel ? { right: RIGHT_MARGIN } : { left: 0, width: width - RIGHT_MARGIN };
  const text = { textStyle: { color: palette.mutedText }, inactiveColor: palette.axisLine };
  return [
    {
      ...place,
      ...text,
      data,
      selected: { ...selected },
      top: legend.top,
      padding: [1, 2],
      itemWidth: 16,
      itemHeight: 9,
      itemGap: 9,
    },
  ];
}

function markerOf(figure: Figure, panelIndex: number, palette: Palette): SeriesOption[] {
  const { marker } = figure;
  if (!marker) return [];
  const position = positionsOf(figure)[marker.index];
  const { from, to } = wholeRange(figure);
  const isNearEnd = position > to - 0.1 * (to - from);
  const markLine = {
    silent: true,
    symbol: 'none',
    precision: -1,
    lineStyle: { color: palette.mutedText, type: 'dotted' as const, width: 1 },
    // A function, because ECharts would read braces in a string as a template.
    label: {
      show: panelIndex === 0,
      color: palette.mutedText,
      distance: 3,
      align: isNearEnd ? ('right' as const) : undefined,
      fontSize: 11,
      formatter: () => marker.label,
    },
    data: [{ xAxis: position }],
  };
  return [{ type: 'line', data: [], markLine }];
}

function tooltipOf(figure: Figure, colours: string[][], palette: Palette): TooltipComponentOption {
  const positions = positionsOf(figure);
  return {
    trigger: 'axis',
    confine: true,
    transitionDuration: 0,
    backgroundColor: palette.background,
    borderColor: palette.axisLine,
    textStyle: { color: palette.text, fontSize: 12 },
    axisPointer: { axis: 'x', lineStyle: { color: palette.mutedText } },
    formatter: (hits) => {
      const [position] = [hits].flat()[0].value as number[];
      return tooltipAt(figure, colours, nearestIndex(positions, position));
    },
  };
}

function zoomsOf(
  figure: Figure,
  { margins }: Layout,
  { palette, interactive, span }: ChartSettings,
): DataZoomComponentOption[] {
  if (!isZoomable(figure) || !(interactive || span)) return [];
  const shared = {
    xAxisIndex: figure.panels.map((_, index) => index),
    ...(span ? { startValue: span.from, endValue: span.to } : { start: 0, end: 100 }),
    minSpan: narrowestZoom(figure),
  };
  const inside = { ...shared, type: 'inside' as const };
  if (!interactive) return [inside];
  const slider = {
    ...shared,
    ...margins,
    type: 'slider' as const,
    bottom: 4,
    height: SLIDER_HEIGHT,
    showDataShadow: false,
    showDetail: false,
    brushSelect: false,
    borderColor: palette.gridLine,
    backgroundColor: 'transparent',
    fillerColor: `${palette.tones.neutral}30`,
    handleStyle: { color: palette.background, borderColor: palette.tones.neutral },
  };
  return [inside, slider];
}

/** The one translation of a figure into ECharts' terms, for the screen, saved pictures and the report alike. */
export function chartOptions(figure: Figure, settings: ChartSettings): { option: EChartsOption; height: number } {
  const { palette, width, interactive, titled, span = wholeRange(figure) } = settings;
  const layout = layOut(figure, settings);
  const colours = colourSeries(figure, palette);
  const categorical = figure.x.scale === 'category';
  const shared = { positions: positionsOf(figure), span, categorical, width, bandOpacity: palette.bandOpacity };
  const isInView = (index: number) => shared.positions[index] >= span.from && shared.positions[index] <= span.to;
  const heading = (text: string, top: number, fontSize: number, fontWeight: 500 | 600) => ({
    text,
    top,
    left: 0,
    padding: [2, titled ? 8 : 0],
    textStyle: { color: palette.text, fontSize, fontWeight },
  });
  const series = figure.panels.flatMap((panel, index) => {
    const setting = { ...shared, logScale: panel.scale === 'log' };
    const drawn = panel.series.map((one, order) => seriesOption(one, { ...setting, colour: colours[index][order] }));
    const axes = { xAxisIndex: index, yAxisIndex: index };
    return [...drawn, ...markerOf(figure, index, palette)].map((one) => ({ ...one, ...axes }));
  });
  const option: EChartsOption = {
    animation: false,
    backgroundColor: interactive ? 'transparent' : palette.background,
    textStyle: { fontFamily: FONT_FAMILY },
    title: [
      ...(titled ? [heading(figure.title, 10, 15, 600)] : []),
      ...layout.panels.map(({ label, labelTop }) => heading(label, labelTop, 12, 500)),
    ],
    legend: figure.panels.flatMap((panel, index) => legendOf(panel, layout.panels[index], settings)),
    grid: layout.panels.map(({ top, height }) => ({ ...layout.margins, top, height, outerBoundsMode: 'none' })),
    xAxis: xAxes(figure, palette, span, width, layout.slantLabels),
    yAxis: figure.panels.map((panel, index) => yAxis(panel, index, palette, layout.panels[index].height, isInView)),
    dataZoom: zoomsOf(figure, layout, settings),
    series,
    ...(interactive && {
      tooltip: tooltipOf(figure, colours, palette),
      axisPointer: { link: [{ xAxisIndex: 'all' }] },
    }),
  };
  return { option, height: layout.height };
}
