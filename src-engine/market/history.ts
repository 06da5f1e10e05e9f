import { type Outside, sliceOutside } from './outside/outside.ts';
import type { Period } from './period.ts';
import type { Market } from './series.ts';

export const STEPS = ['day', '15m'] as const;
export type Step = (typeof STEPS)[number];

/**
 * One row a step. A row is made from data up to its own end alone, so a slice of a history is what an analyst had then.
 * Variances are in percent squared per day for days and slots alike; returns are log returns in percent.
 */
export interface StepMeasures {
  /** A slot's end as an instant; a day's date at 00:00 UTC. */
  time: Float64Array;
  /** Of the trading day: 0 is Monday. */
  weekday: Float64Array;
  /** What is forecast: the observed variance while the market is open, jumps included. NaN if missing; may be 0. */
  variance: Float64Array;
  /** The same without the jumps. */
  continuous: Float64Array;
  /** The return over the hours that `variance` covers; NaN if unknown. */
  returns: Float64Array;
  /** The part of `returns` that was jumps. */
  jumpReturns: Float64Array;
  /** The return from the step before to this step's start: overnight or over lunch, else 0. */
  gapReturns: Float64Array;
  /** How many returns `variance` sums, or the number that would be as noisy. 0 if missing. */
  returnCount: Float64Array;
  /** The last price; NaN if the data have no prices. Earlier ones are restated for splits and payouts. */
  close: Float64Array;
}

/** The further columns are NaN where the data cannot give them. */
export interface DailyMeasures extends StepMeasures {
  bipower: Float64Array;
  quarticity: Float64Array;
  downside: Float64Array;
  /** The share of the day's variance that fell in the last quarter of its trading hours. */
  lateShare: Float64Array;
}

/** A full grid of `slotsPerDay` rows for each row of `days`, then the slots so far of an unfinished day. */
export interface SlotMeasures extends StepMeasures {
  /** The position in the day, from 0. */
  slot: Float64Array;
}

export interface VarianceProxy {
  kind: 'realized' | 'range' | 'squared-returns';
  /** What it is and how noisy, in a sentence. */
  description: string;
}

/** What models see of a data set. */
export interface MarketHistory {
  market: Market;
  dated: boolean;
  /** What a row of `days` stands for, where that is no day. Variances are then per week or month. */
  period?: Period;
  /** The rows of `days` in a year: 52 if they are weeks. */
  daysPerYear: number;
  /**
   * The series is a level that may cross zero, such as a yield. Returns are then changes in its own points, variances are
   * in points squared, and a later level is `close` plus the returns.
   */
  inPoints?: boolean;
  proxy: VarianceProxy;
  days: DailyMeasures;
  /** Null unless the data are fine enough for 15-minute slots. */
  slots: SlotMeasures | null;
  /** 0 without slots. */
  slotsPerDay: number;
  /** Predictors and events, where any were given. */
  outside?: Outside;
}

/** What a history's rows and values are counted in. */
export type Units = Pick<MarketHistory, 'daysPerYear' | 'period' | 'inPoints'>;

/** The calendar of the steps after an origin, which is known in advance. `slot` is 0 for days. */
export type FutureSteps = Pick<SlotMeasures, 'time' | 'weekday' | 'slot'>;

/** The rows of one step. The caller has checked that the history has slots if it asks for them. */
export function measuresAt(history: MarketHistory, step: Step): StepMeasures {
  if (step === 'day') return history.days;
  if (!history.slots) throw new Error('This history has no slots.');
  return history.slots;
}

export function stepsPerDay(history: MarketHistory, step: Step): number {
  return step === 'day' ? 1 : history.slotsPerDay;
}

function sliceRows<Rows extends StepMeasures>(rows: Rows, start: number, end: number): Rows {
  const sliced = { ...rows };
  for (const name in sliced) sliced[name] = (rows[name] as Float64Array).subarray(start, end) as Rows[typeof name];
  return sliced;
}

/**
 * Rows [start, end) counted in `step`, as views that copy nothing. The start moves back to that of its day, and `days`
 * keeps only the days that are over by `end`.
 */
export function sliceHistory(history: MarketHistory, step: Step, start: number, end: number): MarketHistory {
  const { slots, slotsPerDay } = history;
  const perDay = stepsPerDay(history, step);
  const firstDay = Math.floor(start / perDay);
  return {
    ...history,
    days: sliceRows(history.days, firstDay, Math.floor(end / perDay)),
    outside: history.outside && sliceOutside(history.outside, firstDay, Math.floor(end / perDay)),
    slots: slots && sliceRows(slots, firstDay * slotsPerDay, step === 'day' ? end * slotsPerDay : end),
  };
}
