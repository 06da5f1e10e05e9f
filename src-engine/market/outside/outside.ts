/** What is known from outside a series, lined up with its days. As with a history, no row uses anything later. */

/** Another series as signals about this one's variance. */
export interface OutsideSeries {
  name: string;
  /** `common` is the volatility that the members of a list share. */
  role: 'implied' | 'predictor' | 'common';
  /** Its latest value known at each day's close. NaN where there is none, or it has gone stale. */
  level: Float64Array;
  /** Without units and near 0 on a usual day; NaN with `level`. Their number and meaning go by the role. */
  signals: Float64Array[];
  /** Of a list's common volatility: what the members have shown of how it and their own past foretell variance. */
  priors?: ListPrior[];
}

/** A table of regression coefficients, made from rows that were all known before the date `from`. */
export interface ListPrior {
  from: number;
  key: string;
  coefficients: number[][];
}

/** An event as it falls on this market's clock. */
export interface ScheduledEvent {
  /** The date on which it is announced, at 00:00 UTC. */
  date: number;
  kind: string;
  /** It concerns this symbol alone, as a report does, and not the whole market. */
  own: boolean;
  /** Whether the market first reacts on that date or after it; null if no time of day was given. */
  late: boolean | null;
  /** Its instant, where a clock time was given. */
  instant: number | null;
}

export interface Outside {
  series: OutsideSeries[];
  /** Past and future, by date. Dates that were scheduled are the one thing that a forecast may know ahead. */
  schedule: ScheduledEvent[];
  /** For each day on which the market reacted to an event of its own, 1 plus that event's place in `schedule`; else 0. */
  reaction: Float64Array;
  /** After each day, the chance that the next report without a time of day moves the market only on the day after. */
  lateChance: Float64Array;
}

/** Days [start, end), as views. */
export function sliceOutside({ series, schedule, reaction, lateChance }: Outside, start: number, end: number): Outside {
  const cut = (column: Float64Array) => column.subarray(start, end);
  return {
    series: series.map(({ name, role, level, signals, priors }) => ({
      name,
      role,
      priors,
      level: cut(level),
      signals: signals.map(cut),
    })),
    schedule,
    reaction: cut(reaction),
    lateChance: cut(lateChance),
  };
}

/** Whether a list's common volatility is known on the last day. */
export function isPooled(outside: Outside | undefined): boolean {
  return (
    outside?.series.some(({ role, level }) => role === 'common' && Number.isFinite(level[level.length - 1])) ?? false
  );
}

/** The first index whose key is at least `value`, in a list whose keys ascend. */
export function firstAtLeast(count: number, keyAt: (index: number) => number, value: number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keyAt(middle) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
