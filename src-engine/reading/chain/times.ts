/** The dates and times of an option chain: in its columns, above its headings, or in its file's name. */
import type { Venue } from '../../market/chain.ts';
import { closeAtVenue, lastQuotedAt, zoneOfVenue } from '../../market/option-hours.ts';
import type { DateOrder } from '../../market/reading-options.ts';
import { DAY, zoneClock } from '../../market/zone.ts';
import { ALL_ORDERS, isSettled, namesMonth, resolveDate } from '../cells/dates.ts';
import { epochToInstant } from '../cells/numeric-times.ts';
import { type Stamp } from '../cells/stamps.ts';
import { settleListDates, stampOfCell } from '../text-table.ts';

/** A stamp whose date is settled, at 00:00 UTC. */
export type Moment = Pick<Stamp, 'date' | 'time' | 'offset' | 'zone'>;

function momentOfCell(cell: string): Moment | null {
  if (!/^\d{9,19}(\.\d+)?$|^\d\.\d+e\+?\d+$/i.test(cell)) return stampOfCell(cell.replace(/:[wmq]$| \([wmq]\)$/i, ''));
  const instant = epochToInstant(Number(cell), Number(cell));
  if (!(instant < Date.UTC(2200, 0))) return null;
  return { date: instant - (instant % DAY), time: instant % DAY, offset: 0, zone: '' };
}

/** Reads each distinct cell once. The columns of a file share one order of day and month, so they are given together. */
export function readMoments(file: string, cells: string[], order: DateOrder | undefined): Map<string, Moment> {
  const known = [...new Set(cells)].flatMap((cell) => {
    const moment = momentOfCell(cell);
    return moment ? [{ cell, moment }] : [];
  });
  const codes = known.map(({ moment }) => moment.date);
  // Exchanges write 26JAN24 with the day first.
  const usual = codes.every((code) => isSettled(code) || namesMonth(code)) ? 'dmy' : undefined;
  const dates = settleListDates(file, codes, order ?? usual);
  return new Map(
    known.flatMap(({ cell, moment }, i) => (Number.isNaN(dates[i]) ? [] : [[cell, { ...moment, date: dates[i] }]])),
  );
}

/** The instant for which quotes with this stamp hold. Midnight is how many tools write a date alone. */
export function quoteTimeOf({ date, time, offset, zone }: Moment, venue: Venue, fileZone?: string): number {
  if (time === 0) return lastQuotedAt(closeAtVenue(date, venue), venue);
  const clock = zoneClock(zone || fileZone || zoneOfVenue(venue));
  return lastQuotedAt(Number.isNaN(offset) ? clock.toInstant(date + time) : date + time - offset, venue);
}

/** Cboe writes the time of a download as the browser's language does: "5 de febrero de 2022, 20:09 GMT-5". */
export function parseWrittenMoment(written: string): Moment | null {
  const zone = /(?:GMT|UTC) ?[+−-]\d\d?(?::\d\d)?|\bE[SD]?T\b/.exec(written)?.[0] ?? '';
  const text = written
    .normalize('NFKC')
    .replace(/^(date|as of|quote date)\b:?/i, '')
    .replace(zone, ' ')
    .replace(/@|(?<=\s)(às?|a las?|alle( ore)?|om|kl\.?|o|в)(?=\s)/giu, ' ')
    .replace(/[,\s]+/g, ' ')
    .trim();
  // A price, or a month and a year, could pass for a date.
  if (!/^\d{8}$/.test(text) && (text.match(/\d+|\p{L}+/gu) ?? []).length < 3) return null;
  const stamp = stampOfCell(/\d:\d/.test(text) ? `${text} ${zone}` : text);
  const readings = new Set(ALL_ORDERS.map((order) => resolveDate(stamp?.date ?? NaN, order)).filter(Number.isFinite));
  return stamp && readings.size === 1 ? { ...stamp, date: [...readings][0] } : null;
}

/** The dates in a file's name. One after "exp" is an expiry. */
export function datesInName(name: string): { expiry?: number; other?: number } {
  const dates: { expiry?: number; other?: number } = {};
  for (const [, mark, year, month, day] of name.matchAll(
    /(exp[a-z]*[-_ ]?)?(?<!\d)(20\d\d)-?([01]\d)-?([0-3]\d)(?!\d)/gi,
  )) {
    const date = Date.parse(`${year}-${month}-${day}`);
    if (!Number.isNaN(date)) dates[mark ? 'expiry' : 'other'] ??= date;
  }
  return dates;
}
