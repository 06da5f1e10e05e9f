import { formatCount } from '../../core/wording/numbers.ts';
import type { MarketHistory } from '../history.ts';
import { forgetRow } from '../measuring/rows.ts';
import type { Review } from './review.ts';

const MOST_LISTED = 12;

/** Blanks the days that the user excluded, in place. */
export function excludeDays({ days, slots, slotsPerDay }: MarketHistory, review: Review): void {
  days.time.forEach((date, day) => {
    if (!review.isExcluded(date)) return;
    forgetRow(days, day);
    for (let slot = day * slotsPerDay; slots && slot < (day + 1) * slotsPerDay; slot++) forgetRow(slots, slot);
  });
}

/** Lists what the user has overruled. `dates` are the trading days that the data have rows for. */
export function noteChoices(dates: Float64Array, review: Review): void {
  const { interval } = review.corrections;
  for (const verdict of ['exclude', 'restore'] as const) {
    const entries = review.corrections[verdict] ?? [];
    for (const group of entries.length > MOST_LISTED ? [entries] : entries.map((entry) => [entry])) {
      const ranges = group.map((entry) => review.rangeOf(entry));
      const own = [...dates].filter((date) => ranges.some(({ first, last }) => date >= first && date <= last));
      const named = group.length > 1 ? formatCount(own.length, 'day') : group[0].replace('..', ' to ');
      const fate = verdict === 'exclude' ? 'Its move counts in neither volatility nor risk.' : 'It is used as written.';
      review.add({
        kind: 'choice',
        warns: own.length === 0,
        dates: review.namesOf(own),
        found: `You ${verdict}d ${named}.`,
        done: own.length > 0 ? fate : 'The data have no such trading day, so that changes nothing.',
        otherwise: { label: 'Undo', input: { reset: group } },
      });
    }
  }
  if (!interval || interval === 'auto') return;
  const otherwise = { label: 'Undo', input: { interval: 'auto' } };
  review.add({
    kind: 'choice',
    warns: false,
    dates: [],
    found: `You set the sampling interval to ${interval}.`,
    otherwise,
  });
}
