import type { Figure, Panel } from '../../core/report.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import { columnsOf } from '../thinning.ts';
import { spanOf } from './positions.ts';

const LINE_HEIGHT = 20;
const PANEL_GAP = 16;
const MOST_LEGEND_ENTRIES = 14;
/** Text is not measured, because the report is drawn where there is no canvas. These err on the wide side. */
const LETTER_WIDTH = 6.7;
const LEGEND_ENTRY_WIDTH = 36;
/** A linear axis mostly carries a smooth curve, and needs more points before a zoom shows anything new. */
const SHORTEST_ZOOMABLE = { time: 120, linear: 500, log: Infinity, category: Infinity };
/** Of names as short as "09:30" every few are shown upright. */
const LONGEST_UPRIGHT = 5 * LETTER_WIDTH;

const LEAST_LEFT_MARGIN = 58;

/** Room for half of a date such as "Apr 2007" under the last point. */
export const RIGHT_MARGIN = 28;
export const SLIDER_HEIGHT = 14;

export interface PanelLayout {
  /** Empty where the figure's title says the same. */
  label: string;
  labelTop: number;
  /** Null where the panel's label says it all. */
  legend: { top: number; besideLabel: boolean; names: string[] } | null;
  top: number;
  height: number;
}

export interface Layout {
  panels: PanelLayout[];
  margins: { left: number; right: number };
  height: number;
  /** Category names too long to stand side by side are slanted. */
  slantLabels: boolean;
}

export interface Frame {
  width: number;
  /** On screen a figure has tooltips and zooms. */
  interactive: boolean;
  /** A saved picture carries the figure's title. */
  titled?: boolean;
}

export function isZoomable(figure: Figure): boolean {
  return figure.width !== 'half' && figure.x.values.length >= SHORTEST_ZOOMABLE[figure.x.scale];
}

/** The least that a zoom shows, in percent of the axis: about four steps. */
export function narrowestZoom(figure: Figure): number {
  return 400 / ((figure.thinned?.fullLength ?? figure.x.values.length) - 1);
}

function legendLines(names: string[], width: number): number {
  let lines = 1;
  let used = 0;
  for (const name of names) {
    const entry = name.length * LETTER_WIDTH + LEGEND_ENTRY_WIDTH;
    if (used > 0 && used + entry > width) [lines, used] = [lines + 1, 0];
    used += entry;
  }
  return lines;
}

function layOutPanel(figure: Figure, panel: Panel, labelTop: number, width: number): PanelLayout {
  const label = panel.label === figure.title ? '' : panel.label;
  const common = { label, labelTop, height: plotHeight(figure, width) };
  const names = [...new Set(panel.series.map((series) => series.name))];
  const below = labelTop + (label ? LINE_HEIGHT : 0);
  if (names.length < 2 || names.length > MOST_LEGEND_ENTRIES) return { ...common, legend: null, top: below + 8 };
  const besideLabel = legendLines([label, ...names], width) === 1;
  const legend = { top: besideLabel ? labelTop : below, besideLabel, names };
  return { ...common, legend, top: legend.top + LINE_HEIGHT * legendLines(names, width) + 8 };
}

function plotHeight(figure: Figure, width: number): number {
  const alone = figure.width === 'half' ? 190 : Math.min(380, Math.max(230, 0.28 * width));
  const share = [1, 0.6, 0.45][figure.panels.length - 1] ?? 0.38;
  return Math.round(Math.max(90, alone * share));
}

/** Room for the longest label of a y axis, which only values in the millions need more of. */
function leftMargin({ panels }: Figure): number {
  const spans = panels.flatMap(({ series }) => series.flatMap(columnsOf)).map(spanOf);
  const ends = spans.flatMap(({ from, to }) => [from, to]).map((end) => Math.max(-1e8, Math.min(1.25 * end, 1e8)));
  return Math.max(LEAST_LEFT_MARGIN, ...ends.map((end) => Math.ceil(8 + LETTER_WIDTH * formatFixed(end).length)));
}

/** Stacks the panels, each under its label and legend, and so finds the picture's height in pixels. */
export function layOut(figure: Figure, { width, interactive, titled }: Frame): Layout {
  const { x } = figure;
  const margins = { left: leftMargin(figure), right: RIGHT_MARGIN };
  let cursor = titled ? 40 : 2;
  const panels = figure.panels.map((panel, index) => {
    const layout = layOutPanel(figure, panel, cursor, width - margins.right);
    // The marker's label stands above the first plot.
    if (figure.marker && index === 0) layout.top += 8;
    cursor = layout.top + layout.height + PANEL_GAP;
    return layout;
  });
  const longest = x.scale === 'category' ? Math.max(0, ...x.values.map((name) => name.length)) * LETTER_WIDTH : 0;
  const isTight = longest * x.values.length > width - margins.left - margins.right;
  const slantLabels = isTight && longest > LONGEST_UPRIGHT && x.values.length <= 40;
  const axisHeight = (x.scale === 'time' ? 14 : 32) + (slantLabels ? Math.round(longest / 2) : 0);
  const sliderHeight = interactive && isZoomable(figure) ? SLIDER_HEIGHT + 8 : 0;
  return { panels, margins, height: cursor + axisHeight + sliderHeight, slantLabels };
}
