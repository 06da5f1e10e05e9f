/** A symbol's line in a watchlist. */
import { z } from 'zod';
import { formatInstant } from '../../core/wording/instants.ts';
import { firstAtLeast } from '../../market/outside/outside.ts';
import { searchTime } from '../../market/search-time.ts';
import { DAY } from '../../market/zone.ts';
import { observedAverage } from '../../models/walk-forward.ts';
import { finite } from '../../numeric/statistics.ts';
import { pastVariances, trailingAverages } from '../forecast/past-volatility.ts';
import type { ForecastPaths } from '../forecast/paths.ts';
import type { Scale } from '../scale.ts';
import { orNull } from './live-record.ts';

const optional = z.number().nullable();
const moment = z.union([z.string(), z.number()]);

/** Volatilities are annualised, in percent or for a level in its points. It is stored as JSON, so what is unknown is null. */
export const watchlistRowShape = z.object({
  symbol: z.string(),
  origin: moment,
  target: moment,
  days: z.number(),
  basis: z.enum(['close-to-close', 'open-hours']),
  inPoints: z.boolean(),
  forecast: z.number(),
  median: z.number(),
  bands: z.array(z.object({ level: z.number(), lower: z.number(), upper: z.number() })).min(1),
  /** Over the last month. */
  realized: optional,
  /** Of the forecast, since the last one from an earlier date. */
  change: optional,
  /** The share of the symbol's past stretches of as many days that were calmer than the forecast, in percent. */
  rank: optional,
  /** Over the next day at 99%, in percent of a long position. */
  valueAtRisk: optional,
  /** The last day's change in percent, and which limit of the day before it broke. */
  lastMove: optional,
  broke: z.enum(['var', 'band']).nullable(),
  nextEvent: z.object({ kind: z.string(), date: z.string() }).nullable(),
  /** The list's common volatility informs this forecast. */
  pooled: z.boolean(),
  /** The last date that its fit has seen, and whether this run made that fit. */
  fittedTo: moment,
  refitted: z.boolean(),
  warnings: z.array(z.string()),
  /** A month's realized volatility at the end of each calendar month up to the origin's, and its rank in percent. */
  months: z.object({ volatility: z.array(optional), rank: z.array(optional) }),
});

export type WatchlistRow = z.infer<typeof watchlistRowShape>;

/** What a run keeps of a row. */
export const briefRowShape = watchlistRowShape.omit({ months: true });
export type BriefRow = z.infer<typeof briefRowShape>;

export const MONTH_COUNT = 24;
const RANKED_YEARS = 10;
/** A rank needs this many separate stretches to be set against. */
const LEAST_STRETCHES = 4;

/** Gives the rank of a variance among the averages over `width` rows of the last years. */
function rankerOf(variances: Float64Array, width: number): (variance: number) => number | null {
  const averages = finite(trailingAverages(variances, width)).sort();
  return (variance) =>
    variances.length >= LEAST_STRETCHES * width && variance >= 0
      ? orNull((100 * firstAtLeast(averages.length, (i) => averages[i], variance)) / averages.length)
      : null;
}

/** The number of rows known at the end of each of the last calendar months; 0 for a month without rows. */
function monthEnds(time: Float64Array): number[] {
  const last = new Date(time[time.length - 1]);
  const rowsBefore = (back: number) => searchTime(time, Date.UTC(last.getUTCFullYear(), last.getUTCMonth() + 1 - back));
  return Array.from({ length: MONTH_COUNT }, (_, i) => MONTH_COUNT - 1 - i).map((back) =>
    rowsBefore(back) > rowsBefore(back + 1) ? rowsBefore(back) : 0,
  );
}

/** How a forecast stands against the symbol's own past. */
export function againstOwnPast(paths: ForecastPaths, scale: Scale): Pick<WatchlistRow, 'realized' | 'rank' | 'months'> {
  const { days, daysPerYear, dated } = paths.history;
  const variances = pastVariances(paths);
  const recent = variances.subarray(-RANKED_YEARS * daysPerYear);
  const month = Math.max(1, Math.round(daysPerYear / 12));
  const monthTo = (end: number) => (end >= month ? observedAverage(variances, end - month, month) : NaN);
  const monthly = dated ? monthEnds(days.time).map(monthTo) : [];
  const rankOfMonth = rankerOf(recent, month);
  const rounded = (value: number | null) => (value === null ? null : Number(value.toPrecision(3)));
  return {
    realized: orNull(scale.show(monthTo(variances.length))),
    rank: rankerOf(recent, paths.terms.length)(paths.terms[paths.terms.length - 1].mean),
    months: {
      volatility: monthly.map((variance) => rounded(orNull(scale.show(variance)))),
      rank: monthly.map((variance) => rounded(rankOfMonth(variance))),
    },
  };
}

/** The symbol's own next event, or else the market's. One announced after the last close is still to move the price. */
export function nextEventOf({ history: { days, outside } }: ForecastPaths): WatchlistRow['nextEvent'] {
  const today = days.time[days.time.length - 1];
  const coming = outside?.schedule.filter(({ date, late }) => date + (late ? DAY : 0) > today) ?? [];
  const next = coming.find(({ own }) => own) ?? coming.at(0);
  return next ? { kind: next.kind, date: formatInstant(next.date, 'date') } : null;
}
