import type { Figure } from '../../core/report.ts';

/** The part of the x axis in view, in positions. */
export interface VisibleRange {
  from: number;
  to: number;
}

/** Where each point is drawn along x. Instants stand at their index in the whole figure, which skips closed hours. */
export function positionsOf(figure: Figure): Float64Array {
  const { x } = figure;
  if (x.scale === 'linear' || x.scale === 'log') return x.values;
  const counting = () => Float64Array.from({ length: x.values.length }, (_, index) => index);
  return x.scale === 'time' ? (figure.thinned?.indices ?? counting()) : counting();
}

export function nearestIndex(positions: Float64Array, position: number): number {
  let nearest = 0;
  for (let index = 1; index < positions.length; index++) {
    if (Math.abs(positions[index] - position) < Math.abs(positions[nearest] - position)) nearest = index;
  }
  return nearest;
}

export function spanOf(values: Iterable<number>): VisibleRange {
  const span = { from: Infinity, to: -Infinity };
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    span.from = Math.min(span.from, value);
    span.to = Math.max(span.to, value);
  }
  return span.from <= span.to ? span : { from: 0, to: 1 };
}

/** The x axis from end to end, with half a step to spare where a bar or a dot would otherwise be cut in two. */
export function wholeRange(figure: Figure): VisibleRange {
  const positions = positionsOf(figure);
  if (figure.x.scale === 'log') {
    const { from, to } = spanOf(positions.filter((position) => position > 0));
    return { from: from / 1.1, to: to * 1.1 };
  }
  const { from, to } = spanOf(positions);
  if (from === to) return { from: from - 1, to: to + 1 };
  const length = figure.thinned?.fullLength ?? positions.length;
  const needsRoom = figure.panels.some(({ series }) => series.some(({ mark }) => mark === 'bars' || mark === 'points'));
  const room = needsRoom ? (0.6 * (to - from)) / (length - 1) : 0;
  return { from: from - room, to: to + room };
}
