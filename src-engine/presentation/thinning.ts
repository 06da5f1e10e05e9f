import type { Axis, Figure, FigureSeries, Report } from '../core/report.ts';

const MOST_POINTS = 4000;
const FEWEST_BUCKETS = 100;
/** A column with no more values than this, such as jump marks or a forecast after a long history, is kept whole. */
const SPARSE_POINTS = 600;

export function columnsOf(series: FigureSeries): Float64Array[] {
  return series.mark === 'band' ? [series.lower, series.upper] : [series.values];
}

/** The positions of a column's values, or null if it has too many to keep. */
function sparseIndices(column: Float64Array, start: number, end: number): number[] | null {
  const indices = [];
  for (let index = start; index < end; index++) {
    if (!Number.isNaN(column[index]) && indices.push(index) > SPARSE_POINTS) return null;
  }
  return indices;
}

/** A bucket without values keeps its first point, so that the gap stays a gap. */
function keepExtremes(column: Float64Array, start: number, end: number, kept: Set<number>): void {
  let lowest = start;
  let highest = start;
  for (let index = start + 1; index < end; index++) {
    const value = column[index];
    if (Number.isNaN(value)) continue;
    if (!(value >= column[lowest])) lowest = index;
    if (!(value <= column[highest])) highest = index;
  }
  kept.add(lowest).add(highest);
}

function chooseIndices(figure: Figure, start: number, end: number): number[] {
  const length = end - start;
  if (length <= MOST_POINTS) return Array.from({ length }, (_, offset) => start + offset);
  const kept = new Set([start, end - 1]);
  if (figure.marker && figure.marker.index >= start && figure.marker.index < end) kept.add(figure.marker.index);
  const dense = [];
  for (const column of figure.panels.flatMap((panel) => panel.series.flatMap(columnsOf))) {
    const indices = sparseIndices(column, start, end);
    if (indices) indices.forEach((index) => kept.add(index));
    else dense.push(column);
  }
  const buckets = Math.max(FEWEST_BUCKETS, Math.floor(MOST_POINTS / (2 * Math.max(1, dense.length))));
  const edge = (bucket: number) => start + Math.floor((bucket * length) / buckets);
  for (let bucket = 0; bucket < buckets; bucket++) {
    if (dense.length === 0) kept.add(edge(bucket));
    for (const column of dense) keepExtremes(column, edge(bucket), edge(bucket + 1), kept);
  }
  return [...kept].sort((first, second) => first - second);
}

function pickPoints(figure: Figure, indices: number[]): Figure {
  const pick = (column: Float64Array) => Float64Array.from(indices, (index) => column[index]);
  const pickSeries = (series: FigureSeries): FigureSeries =>
    series.mark === 'band'
      ? { ...series, lower: pick(series.lower), upper: pick(series.upper) }
      : { ...series, values: pick(series.values) };
  const { x, marker } = figure;
  const axis: Axis =
    x.scale === 'category'
      ? { ...x, values: indices.map((index) => x.values[index]) }
      : { ...x, values: pick(x.values) };
  const markerIndex = marker ? indices.indexOf(marker.index) : -1;
  return {
    ...figure,
    x: axis,
    panels: figure.panels.map((panel) => ({ ...panel, series: panel.series.map(pickSeries) })),
    marker: marker && markerIndex >= 0 ? { ...marker, index: markerIndex } : undefined,
    thinned: { indices: Float64Array.from(indices), fullLength: x.values.length },
  };
}

/** Points [start, end) of a whole figure, cut to a few thousand: each series' minimum and maximum in every bucket. */
export function thinFigure(figure: Figure, start = 0, end = figure.x.values.length): Figure {
  const length = figure.x.values.length;
  const from = Math.min(Math.max(0, start), length);
  const indices = chooseIndices(figure, from, Math.min(Math.max(from, end), length));
  return indices.length === length ? figure : pickPoints(figure, indices);
}

export function thinReport(report: Report): Report {
  return {
    ...report,
    sections: report.sections.map((section) => ({
      ...section,
      blocks: section.blocks.map((block) => (block.kind === 'figure' ? thinFigure(block) : block)),
    })),
  };
}
