/** The move that options price for a company's report, beside the forecast's and the past ones. */
import { formatInstant } from '../../core/wording/instants.ts';
import type { MarketHistory } from '../../market/history.ts';
import { totalReturn } from '../../models/returns/return-law.ts';
import { type ComingEvent, comingEvents } from '../forecast/coming-events.ts';
import type { ForecastPaths } from '../forecast/paths.ts';
import type { ComparedExpiry } from './comparison.ts';

/** Moves are one standard deviation of the return on the day of the reaction, in percent. */
export interface ReportMove {
  date: string;
  kind: string;
  /** The expiries on either side of it. The first is null where none comes before. */
  before: string | null;
  after: string;
  /** NaN where the options price no more for that day than for another, or no stretch without a report is quoted. */
  implied: number;
  forecast: number;
  /** The root mean square of the past moves. */
  past: number;
}

export interface PastMove {
  date: number;
  /** The log return in percent. */
  move: number;
}

/** An expiry on the forecast's clock, with the total variance at the money in percent squared. */
interface Point {
  day: number;
  variance: number;
  date: string | null;
}

const PAST_REPORTS = 12;
/** The ordinary days after a report are taken from this many trading days, which stops short of the next quarter's. */
const DAYS_AFTER = 45;
const LEAST_ORDINARY_DAYS = 2;

export function pastMoves({ days, outside }: MarketHistory): PastMove[] {
  const rows = [...days.time.keys()].filter((row) => outside?.reaction[row] && Number.isFinite(totalReturn(days, row)));
  return rows.slice(-PAST_REPORTS).map((row) => ({ date: days.time[row], move: totalReturn(days, row) }));
}

/** The days between which the market reacts. Without a time of day, that is on the report's date or the day after. */
function reactionOf({ step, chance, date, target }: ComingEvent): { start: number; end: number } {
  if (chance > 95) return { start: step - 1, end: step };
  return date === target ? { start: step - 1, end: step + 1 } : { start: step - 2, end: step };
}

/** The variance a day that the options price over some stretches without a report. */
function ordinaryVariance(stretches: Point[][]): number {
  const total = (key: 'day' | 'variance') =>
    stretches.reduce(
      (sum, points) => sum + (points.length > 0 ? points[points.length - 1][key] - points[0][key] : 0),
      0,
    );
  return total('day') >= LEAST_ORDINARY_DAYS ? total('variance') / total('day') : NaN;
}

/**
 * The variance between the expiries around a report, less that of the ordinary days among them, is the variance of the
 * day of the reaction.
 */
export function reportMoves(paths: ForecastPaths, compared: ComparedExpiry[]): ReportMove[] {
  if (compared.length === 0) return [];
  const points: Point[] = [
    { day: compared[0].stretch.from, variance: 0, date: null },
    ...compared.map(({ stretch, expiry }) => ({
      day: stretch.to,
      variance: 1e4 * expiry.atTheMoney,
      date: formatInstant(expiry.date, 'date'),
    })),
  ];
  const reports = comingEvents(paths).filter(({ own }) => own);
  const reactions = reports.map(reactionOf);
  const moves = pastMoves(paths.history);
  const past = Math.sqrt(moves.reduce((total, { move }) => total + move ** 2, 0) / moves.length);
  return reports.flatMap(({ date, kind, move }, i) => {
    const { start, end } = reactions[i];
    const earlier = points.filter(
      ({ day }) => day <= Math.max(0, start) && day >= (reactions[i - 1]?.end ?? -Infinity),
    );
    const later = points.filter(({ day }) => day >= end && day <= (reactions[i + 1]?.start ?? Infinity));
    const [before, after] = [earlier.at(-1), later.at(0)];
    if (!before || !after?.date) return [];
    const ordinary = ordinaryVariance([earlier, later.filter(({ day }) => day <= end + DAYS_AFTER)]);
    const variance = after.variance - before.variance - (after.day - before.day - 1) * ordinary;
    return [
      {
        date,
        kind,
        before: before.date,
        after: after.date,
        implied: variance > ordinary ? Math.sqrt(variance) : NaN,
        forecast: move,
        past,
      },
    ];
  });
}
