import { median } from '../../numeric/statistics.ts';
import type { MarketSeries } from '../series.ts';
import { whenOf } from './finding.ts';
import type { Review } from './review.ts';

const NEIGHBOURS = 20;
const LEAST_STEPS = 2;

/** A positive level within a few usual steps of zero has huge log returns that mean nothing. */
export function noteNearZero(
  { columns: { close }, time, kind, inPoints, reading }: MarketSeries,
  review: Review,
): void {
  if (!close || kind === 'realized' || inPoints || reading?.changes || close.length < 2 * NEIGHBOURS) return;
  const lowest = close.reduce((best, level, row) => (level < close[best] ? row : best), 0);
  const around = close.subarray(Math.max(0, lowest - NEIGHBOURS), lowest + NEIGHBOURS);
  const step = median(
    around
      .subarray(1)
      .map((level, row) => Math.abs(level - around[row]))
      .filter((change) => change > 0),
  );
  if (around.filter((level) => level < LEAST_STEPS * step).length < 3) return;
  const dates = review.namesOf([time[lowest]]);
  review.add({
    kind: 'levels',
    warns: true,
    dates,
    found: `The value comes within a usual step or two of zero ${whenOf(dates)}, where changes in percent are huge and mean little.`,
    cure: 'If it is a yield, a spread or a power price, set the changes to points.',
    otherwise: { label: 'Measure in points', input: { changes: 'points' } },
    confirm: { label: 'Keep percent', input: { changes: 'percent' } },
  });
}
