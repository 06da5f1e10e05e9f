/** When options are quoted and when they settle. */
import { earlyClose, isTradingDay, previousTradingDay } from './calendar.ts';
import type { Venue } from './chain.ts';
import { DAY, HOUR, weekdayOf, zoneClock } from './zone.ts';

const OPEN = 9.5 * HOUR;
const CLOSE = 16 * HOUR;
const CRYPTO_SETTLEMENT = 8 * HOUR;
const [FRIDAY, SATURDAY] = [4, 5];
/** Until then, monthly options were dated the Saturday after their last trading day. */
const END_OF_SATURDAY_EXPIRIES = Date.UTC(2015, 1, 1);
const MONTHLIES_SETTLED_AT_OPEN = /^(SPX|NDX|MNX|RUT|RUI|DJX)$/;

export function zoneOfVenue(venue: Venue): string {
  return venue === 'crypto' ? 'UTC' : 'America/New_York';
}

/** The date, at 00:00 UTC, that the venue's clock shows at an instant. */
export function dateAtVenue(instant: number, venue: Venue): number {
  return Math.floor(zoneClock(zoneOfVenue(venue)).toLocal(instant) / DAY) * DAY;
}

/** The instant at which a date's options settle, and for which quotes that give a date alone are taken to hold. */
export function closeAtVenue(date: number, venue: Venue): number {
  if (venue === 'crypto') return date + CRYPTO_SETTLEMENT;
  const close = zoneClock(zoneOfVenue(venue)).toInstant(date + CLOSE);
  return venue === 'us' ? Math.min(close, earlyClose(date, 'nyse')) : close;
}

/** A file that was saved while the market was closed holds the quotes of the close before. */
export function lastQuotedAt(instant: number, venue: Venue): number {
  if (venue === 'crypto') return instant;
  const date = dateAtVenue(instant, venue);
  const hasOpened = isTradingDay(date, 'nyse') && instant >= zoneClock(zoneOfVenue(venue)).toInstant(date + OPEN);
  if (hasOpened || venue === 'other') return Math.min(instant, closeAtVenue(date, venue));
  return closeAtVenue(previousTradingDay(date, 'nyse'), venue);
}

/** The share of its date's trading hours that have passed at an instant. */
export function sessionShare(instant: number, venue: Venue): number {
  const date = dateAtVenue(instant, venue);
  const open = zoneClock(zoneOfVenue(venue)).toInstant(date + OPEN);
  return Math.max(0, Math.min(1, (instant - open) / (closeAtVenue(date, venue) - open)));
}

/** A Friday, or the Thursday before a Friday on which the exchange is closed. */
export function endsWeek(date: number): boolean {
  return weekdayOf(date) === FRIDAY || (weekdayOf(date) === FRIDAY - 1 && !isTradingDay(date + DAY, 'nyse'));
}

function isMonthlyExpiry(date: number): boolean {
  const friday = new Date(date + (FRIDAY - weekdayOf(date)) * DAY).getUTCDate();
  return endsWeek(date) && friday >= 15 && friday <= 21;
}

export interface Settlement {
  /** At 00:00 UTC. */
  date: number;
  instant: number;
  /** It settles on the opening prices of its date. */
  atOpen: boolean;
}

export function settlementOf(expiry: number, root: string, venue: Venue): Settlement {
  const isOldStyle = venue === 'us' && expiry < END_OF_SATURDAY_EXPIRIES && weekdayOf(expiry) === SATURDAY;
  const date = isOldStyle ? previousTradingDay(expiry, 'nyse') : expiry;
  const atOpen = /^VIXW?$/.test(root) || (MONTHLIES_SETTLED_AT_OPEN.test(root) && isMonthlyExpiry(date));
  const instant = atOpen ? zoneClock(zoneOfVenue(venue)).toInstant(date + OPEN) : closeAtVenue(date, venue);
  return { date, instant, atOpen };
}

/** Counted on the venue's clock, so that a change to summer time leaves whole days whole. */
export function calendarDaysBetween(from: number, to: number, venue: Venue): number {
  const { toLocal } = zoneClock(zoneOfVenue(venue));
  return (toLocal(to) - toLocal(from)) / DAY;
}
