import type { DailyMeasures, SlotMeasures, StepMeasures } from '../history.ts';

function missing(count: number): Float64Array {
  return new Float64Array(count).fill(NaN);
}

function missingSteps(count: number): StepMeasures {
  return {
    time: new Float64Array(count),
    weekday: new Float64Array(count),
    variance: missing(count),
    continuous: missing(count),
    returns: missing(count),
    jumpReturns: new Float64Array(count),
    gapReturns: new Float64Array(count),
    returnCount: new Float64Array(count),
    close: missing(count),
  };
}

/** Rows that are all missing, to be filled in. */
export function missingDays(count: number): DailyMeasures {
  const [bipower, quarticity, downside, lateShare] = [count, count, count, count].map(missing);
  return { ...missingSteps(count), bipower, quarticity, downside, lateShare };
}

export function missingSlots(count: number): SlotMeasures {
  return { ...missingSteps(count), slot: new Float64Array(count) };
}
