import { formatInstant } from '../core/wording/instants.ts';
import { formatCount, formatFixed } from '../core/wording/numbers.ts';
import { measuresAt } from '../market/history.ts';
import type { FutureSteps, MarketHistory, Step } from '../market/history.ts';

/** `count` consecutive rows from `first`. */
export function rowsFrom(first: number, count: number): Float64Array {
  return new Float64Array(count).map((_, i) => first + i);
}

/** Names the rows of a history, and the steps after it, by date; or by number from 1 where the data have no dates. */
export class Timeline {
  /** That of the dates shown. A day's date stands in UTC whatever the market. */
  readonly zone: string;
  /** One step, as a noun. */
  readonly unit: string;
  readonly times: Float64Array;
  readonly dated: boolean;
  readonly format: 'date' | 'dateTime';

  constructor(history: MarketHistory, step: Step, future?: FutureSteps) {
    const { time } = measuresAt(history, step);
    this.times = new Float64Array(time.length + (future?.time.length ?? 0));
    this.times.set(time);
    this.times.set(future?.time ?? [], time.length);
    this.dated = history.dated;
    this.zone = step === 'day' ? 'UTC' : history.market.zone;
    this.format = step === 'day' ? 'date' : 'dateTime';
    this.unit = step === 'day' ? (history.period ?? 'day') : 'slot';
  }

  /** "1 day", "26 slots". */
  span(steps: number): string {
    return formatCount(steps, this.unit);
  }

  rowAt(time: number): number {
    return this.times.indexOf(time);
  }

  /** For a sentence. */
  name(row: number): string {
    return this.dated ? formatInstant(this.times[row], this.format, this.zone) : `step ${formatFixed(row + 1)}`;
  }

  /** For JSON, as the CSV files have it. */
  value(row: number): string | number {
    if (!this.dated) return row + 1;
    return formatInstant(this.times[row], this.format === 'date' ? 'date' : 'seconds', this.zone);
  }
}
