/** Tells of each daily bar which of its four prices can be trusted. A bar is judged by itself and those before it. */
import { formatCount } from '../../core/wording/numbers.ts';
import { whenOf } from './finding.ts';
import type { Review } from './review.ts';

export interface Bar {
  date: number;
  open: number;
  high: number;
  low: number;
  close: number;
  /** The close before; NaN for the first bar. */
  previous: number;
}

export type BarState = 'sound' | 'noRange' | 'closeOutside' | 'closeIsOpen' | 'staleOpen' | 'staleOpenOutside';

const same = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.abs(a);

/** How far a price lies outside a bar, in units of its range. */
function excessOf(price: number, { high, low }: Bar): number {
  return Math.max(0, price - high, low - price) / (high - low);
}

/** Counts, for each bar in turn, on how many of the latest `length` bars something held. */
function trailingCount(length: number): (holds: boolean) => number {
  const latest = new Uint8Array(length);
  let [count, place] = [0, 0];
  return (holds) => {
    place = place + 1 < length ? place + 1 : 0;
    count += Number(holds) - latest[place];
    latest[place] = Number(holds);
    return count;
  };
}

const isFarOutside = (bar: Bar): boolean => bar.high > bar.low && excessOf(bar.close, bar) > 0.5;

export function judgeBars(bars: Bar[]): BarState[] {
  const [bodies, outside, copies, stale, opensOutside] = [4, 10, 3, 10, 30].map(trailingCount);
  let seen = 0;
  return bars.map((bar): BarState => {
    const { open, high, low, close, previous } = bar;
    // Some vendors make up a high and a low from the open and the close.
    const isBodyOnly = bodies(same(high, Math.max(open, close)) && same(low, Math.min(open, close))) === 4;
    if (!(high > low) || isBodyOnly) return 'noRange';
    seen++;
    const [isCopy, isStale] = [same(open, close), same(open, previous)];
    const counts = {
      outside: outside(excessOf(close, bar) > 0.05),
      copies: copies(isCopy),
      stale: stale(isStale || Number.isNaN(previous)),
      opensOutside: opensOutside(isStale && excessOf(open, bar) > 0.01),
    };
    if (counts.outside >= 3 || isFarOutside(bar)) return 'closeOutside';
    if (counts.copies === Math.min(3, seen) && (seen > 1 || Number.isNaN(previous))) return 'closeIsOpen';
    if (!isStale || counts.stale < 0.7 * Math.min(10, seen)) return 'sound';
    return counts.opensOutside >= 2 ? 'staleOpenOutside' : 'staleOpen';
  });
}

/** The bars whose close is on another basis than the close before, so that the return between them is false. */
export function findSeams(bars: Bar[]): boolean[] {
  const off = bars.map(isFarOutside);
  const seams = bars.map(() => false);
  const isOutside = (at: number): boolean => at >= 0 && excessOf(bars[at].close, bars[at]) > 0.05;
  for (let row = 1; row < bars.length; row++) {
    const endsRun = isOutside(row - 1) && isOutside(row - 2) && isOutside(row - 3) && !isOutside(row);
    if (!off[row] && !off[row - 1] && !endsRun) continue;
    const [bar, before] = [bars[row], bars[row - 1]];
    const wasSteady = seams[row - 1] || (off[row - 1] === off[row - 2] && off[row - 2] === off[row - 3]);
    const shift = Math.log(bar.close / before.close) - Math.log((bar.high + bar.low) / (before.high + before.low));
    const ranges = Math.log(bar.high / bar.low) + Math.log(before.high / before.low);
    // On one basis, each close lies within half a range of its bar's middle.
    seams[row] = endsRun || (off[row] !== off[row - 1] && wasSteady) || Math.abs(shift) > 0.55 * ranges;
  }
  return seams;
}

const FROM_RANGE = 'Their variance comes from the high and low alone, and their returns from the closes.';

const WORDING: Record<Exclude<BarState, 'sound'>, { found: string; done: string }> = {
  noRange: {
    found: 'There is no true high and low',
    done: 'Their variance comes from the closes, smoothed and scaled to the level of the other rows.',
  },
  closeOutside: {
    found: 'The close lies outside the range, as an adjusted close beside plain bars does,',
    done: FROM_RANGE,
  },
  closeIsOpen: { found: 'The open and the close are one price, so one copies the other,', done: FROM_RANGE },
  staleOpenOutside: { found: 'The open copies the close before, and often lies outside the range,', done: FROM_RANGE },
  staleOpen: {
    found: 'The open equals the close before',
    done: 'Any overnight move counts in their day, and their variance is scaled to the level of the other rows.',
  },
};

function longestRun(states: BarState[], state: string): number {
  let run = 0;
  return states.reduce((longest, one) => Math.max(longest, (run = one === state ? run + 1 : 0)), 0);
}

export function noteBarDefects(bars: Bar[], states: BarState[], review: Review): void {
  for (const [state, { found, done }] of Object.entries(WORDING)) {
    if (!states.includes(state as BarState)) continue;
    const dates = bars
      .filter(({ date }, row) => states[row] === state && !review.isExcluded(date))
      .map(({ date }) => date);
    const run = longestRun(states, state);
    const isFew =
      state === 'closeIsOpen'
        ? run < 5
        : dates.length < (state === 'closeOutside' ? 1 : state === 'staleOpen' ? 20 : 3);
    // A market that never pauses opens at its last close, which is no defect unless other rows differ.
    if (isFew || (state === 'staleOpen' && states.filter((one) => one === 'sound').length < 20)) continue;
    const names = review.namesOf(dates);
    review.add({
      kind: 'bars',
      warns: state !== 'staleOpen' && (review.isNotable(dates) || (state !== 'noRange' && run >= 20)),
      dates: names,
      found: `${found} on ${formatCount(dates.length, 'row')}, ${whenOf(names)}.`,
      done,
      otherwise: review.restoring(dates),
    });
  }
}
