import type { Axis, Figure, FigureSeries } from '../../src-engine/core/report.ts';
import { positionsOf, type VisibleRange } from '../../src-engine/presentation/charts/positions.ts';

/** The points [start, end) of the whole figure that a span shows, with a margin so that a short pan finds detail too. */
export function pointsInView(overview: Figure, span: VisibleRange): { start: number; end: number } | null {
  if (!overview.thinned) return null;
  const { indices, fullLength } = overview.thinned;
  const positions = positionsOf(overview);
  const first = indices[positions.findLastIndex((position) => position <= span.from)] ?? 0;
  const last = indices[positions.findIndex((position) => position >= span.to)] ?? fullLength - 1;
  if (last < first || last - first > 0.7 * fullLength) return null;
  const margin = Math.ceil(0.1 * (last - first));
  return { start: Math.max(0, first - margin), end: Math.min(fullLength, last + 1 + margin) };
}

/** The overview with a stretch of it replaced by finer points, so that the axis keeps its length. */
export function withDetail(overview: Figure, detail: Figure): Figure {
  if (!overview.thinned || !detail.thinned?.indices.length || overview.x.scale === 'category') return overview;
  const coarse = overview.thinned.indices;
  const fine = detail.thinned.indices;
  const before = coarse.filter((index) => index < fine[0]).length;
  const after = coarse.filter((index) => index <= fine[fine.length - 1]).length;
  const splice = (outer: Float64Array, inner: Float64Array) =>
    Float64Array.from([...outer.subarray(0, before), ...inner, ...outer.subarray(after)]);
  const spliceSeries = (outer: FigureSeries, inner: FigureSeries): FigureSeries => {
    if (outer.mark !== 'band')
      return inner.mark === 'band' ? outer : { ...outer, values: splice(outer.values, inner.values) };
    return inner.mark === 'band'
      ? { ...outer, lower: splice(outer.lower, inner.lower), upper: splice(outer.upper, inner.upper) }
      : outer;
  };
  const indices = splice(coarse, fine);
  const { marker } = overview;
  return {
    ...overview,
    x: { ...overview.x, values: splice(overview.x.values, detail.x.values as Float64Array) } satisfies Axis,
    panels: overview.panels.map((panel, row) => ({
      ...panel,
      series: panel.series.map((series, order) => spliceSeries(series, detail.panels[row].series[order])),
    })),
    marker: marker && { ...marker, index: indices.indexOf(coarse[marker.index]) },
    thinned: { ...overview.thinned, indices },
  };
}

const KEY_MOVES: Record<string, { shift: number; stretch: number }> = {
  '+': { shift: 0, stretch: 0.5 },
  '=': { shift: 0, stretch: 0.5 },
  '-': { shift: 0, stretch: 2 },
  '0': { shift: 0, stretch: Infinity },
  ArrowLeft: { shift: -0.25, stretch: 1 },
  ArrowRight: { shift: 0.25, stretch: 1 },
};

/** Where a key takes a window that is given in percent of the axis, or null if the key means nothing here. */
export function windowAfterKey(
  key: string,
  start: number,
  end: number,
  narrowest = 0,
): { start: number; end: number } | null {
  if (!Object.hasOwn(KEY_MOVES, key)) return null;
  const { shift, stretch } = KEY_MOVES[key];
  const width = Math.min(100, Math.max(narrowest, (end - start) * stretch));
  const from = (start + end - width) / 2 + shift * width;
  const kept = Math.min(100 - width, Math.max(0, from));
  return { start: kept, end: kept + width };
}
