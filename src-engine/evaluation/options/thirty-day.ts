import { endsWeek } from '../../market/option-hours.ts';

const TARGET_DAYS = 30;
/** The VIX takes its two expiries from within a week of the target, and a holiday can move one by a day. */
const REACH_DAYS = 8.5;

interface Term {
  date: number;
  days: number;
}

/**
 * The expiries from which the 30-day value is taken: the two around it that end a week, as in the VIX, or else any two
 * around it, or else one within a week of it. Empty if there is none.
 */
export function thirtyDayTerms<Expiry extends Term>(expiries: Expiry[]): Expiry[] {
  const around = (among: Expiry[]) =>
    [among.findLast(({ days }) => days <= TARGET_DAYS), among.find(({ days }) => days > TARGET_DAYS)].filter(
      (one) => one !== undefined,
    );
  const isNear = ({ days }: Term) => Math.abs(days - TARGET_DAYS) < REACH_DAYS;
  const weekly = around(expiries.filter((expiry) => endsWeek(expiry.date) && isNear(expiry)));
  if (weekly.length === 2) return weekly;
  const any = around(expiries);
  return any.length === 2 ? any : any.filter(isNear);
}

/** Annualised volatility in percent at 30 days, with total variance linear in time between the terms. */
export function thirtyDayVolatility<Expiry extends Term>(
  terms: Expiry[],
  varianceOf: (term: Expiry) => number,
): number {
  const [near, next] = terms;
  if (!near) return NaN;
  if (!next) return annualised(varianceOf(near), near.days);
  const share = (TARGET_DAYS - near.days) / (next.days - near.days);
  return annualised((1 - share) * varianceOf(near) + share * varianceOf(next), TARGET_DAYS);
}

/** A total variance, as a decimal, as a volatility in percent a year. */
export function annualised(variance: number, days: number, daysPerYear = 365): number {
  return 100 * Math.sqrt((variance * daysPerYear) / days);
}
