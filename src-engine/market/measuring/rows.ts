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

/** Marks the move from the close before to this row's close as unknown. */
export function forgetReturn(rows: StepMeasures, row: number): void {
  rows.returns[row] = NaN;
  rows.gapReturns[row] = rows.jumpReturns[row] = 0;
}

/** Leaves a row nothing but its place and its price. */
export function forgetRow(rows: StepMeasures | DailyMeasures, row: number): void {
  forgetReturn(rows, row);
  rows.variance[row] = rows.continuous[row] = NaN;
  rows.returnCount[row] = 0;
  if ('bipower' in rows) rows.bipower[row] = rows.quarticity[row] = rows.downside[row] = rows.lateShare[row] = NaN;
}
