import { logReturn, type Stretch } from './stretch.ts';

/** A day's finest returns, sorted into its slots. */
export interface SlotReturns {
  values: Float64Array;
  /** When each return ended. */
  time: Float64Array;
  /** How many steps of the grid each took: more than one across a gap in trading. */
  steps: Float64Array;
  /** Slot s has the returns from `starts[s]` up to `starts[s + 1]`. */
  starts: Int32Array;
  /** By slot: the return since the session before, in the slot of a session's first price. */
  gaps: Float64Array;
  /** By slot: whether a session's first price is in it. */
  opens: Uint8Array;
  /** By slot: the last price so far. */
  closes: Float64Array;
}

/** `previousClose` is NaN on the first day. */
export function sortIntoSlots(
  stretches: Stretch[],
  slotEnds: Float64Array,
  step: number,
  previousClose: number,
): SlotReturns {
  const total = stretches.reduce((count, { time }) => count + time.length - 1, 0);
  const [values, time, steps] = [0, 0, 0].map(() => new Float64Array(total));
  const [gaps, closes] = [0, 0].map(() => new Float64Array(slotEnds.length));
  const starts = new Int32Array(slotEnds.length + 1);
  const opens = new Uint8Array(slotEnds.length);
  let last = previousClose;
  let slot = 0;
  let count = 0;
  const closeSlot = (): void => {
    closes[slot++] = last;
    starts[slot] = count;
  };
  for (const stretch of stretches) {
    for (let i = 0; i < stretch.time.length; i++) {
      while (slotEnds[slot] < Math.max(stretch.time[i], stretch.open + 1)) closeSlot();
      const change = logReturn(last, stretch.price[i]) || 0;
      last = stretch.price[i];
      if (i === 0) {
        gaps[slot] += change;
        opens[slot] = 1;
        continue;
      }
      values[count] = change;
      time[count] = stretch.time[i];
      steps[count++] = Math.max(1, Math.round((stretch.time[i] - stretch.time[i - 1]) / step));
    }
  }
  while (slot < slotEnds.length) closeSlot();
  return { values, time, steps, starts, gaps, opens, closes };
}
