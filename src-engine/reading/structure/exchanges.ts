import { sum } from '../../numeric/statistics.ts';
import { MINUTES_PER_DAY, openMinutes, parseHours } from '../../market/hours.ts';
import type { Session } from '../../market/series.ts';
import { type Cover, coveredMinutes, type Profile, type Profiler, startOf, wrapMinute } from './profile.ts';

export const NEW_YORK = 'America/New_York';
export const NEW_YORK_HOURS = '09:30-16:00';
const LONDON = 'Europe/London';
/** Five hours behind UTC all year: the names under Etc have the opposite sign. */
export const EASTERN_STANDARD = 'Etc/GMT+5';
const EXTENDED_HOURS = '04:00-20:00';

// Regular sessions, present and recent. Where hours fit several, the first wins.
const EXCHANGES = [
  [NEW_YORK, NEW_YORK_HOURS],
  [LONDON, '08:00-16:30'],
  ['Europe/Berlin', '09:00-17:30'],
  ['Asia/Tokyo', '09:00-11:30,12:30-15:00'],
  ['Asia/Tokyo', '09:00-11:30,12:30-15:30'],
  ['Asia/Shanghai', '09:30-11:30,13:00-15:00'],
  ['Asia/Hong_Kong', '09:30-12:00,13:00-16:00'],
  ['Asia/Kolkata', '09:15-15:30'],
  ['Australia/Sydney', '10:00-16:00'],
  ['Asia/Seoul', '09:00-15:30'],
  ['Asia/Taipei', '09:00-13:30'],
  ['Asia/Singapore', '09:00-12:00,13:00-17:00'],
  ['America/Sao_Paulo', '10:00-17:00'],
  ['Europe/Moscow', '10:00-18:45'],
];

// Terminals and brokers also write American data on their own clocks.
const CLOCKS_OF_AMERICAN_DATA = [
  'America/Chicago',
  'America/Los_Angeles',
  'Europe/Berlin',
  'Europe/Athens',
  LONDON,
  'Asia/Shanghai',
  'Asia/Tokyo',
  EASTERN_STANDARD,
];

/** Where and when a market trades, and how a file's times relate to that. */
export interface Schedule {
  zone: string;
  fileZone: string;
  sessions: Session[];
  stamp: Cover['stamp'];
  /** How it was found, to follow "The trading hours are ...,". */
  reason: string;
  /** The rows fit a known pattern well enough to tell the file's clock and stamp. */
  recognised: boolean;
}

export interface Evidence {
  profile: Profiler;
  /** The ways the rows may cover the clock, the likelier first. */
  covers: Cover[];
  /** What the user or the file has stated. */
  zone: string | undefined;
  fileZone: string | undefined;
  /** The rows span less than a day, so they may show only part of a session. */
  partial: boolean;
  /** Whether the market was shut on the holidays of the New York Stock Exchange; null if the data span none. */
  keepsNyseHolidays: boolean | null;
  /** Whether it was open on the English bank holidays. */
  tradesOnBankHolidays: boolean;
  /** Whether the offset written in the file, if it is not UTC's, is that of a zone. */
  hasOffsetOf(zone: string): boolean;
}

const overlaps = (sessions: Session[], start: number, end: number) =>
  sessions.some(({ open, close }) => start < close && end > open);

/** The share of rows within the sessions. A stub bar, for the auction at the close, counts at a small cost. */
function shareInside({ days }: Profile, sessions: Session[], cover: Cover): number {
  let inside = 0;
  let total = 0;
  for (let minute = 0; minute < MINUTES_PER_DAY; minute++) {
    if (days[minute] === 0) continue;
    const start = startOf(minute, cover);
    const isStub = sessions.some(({ open, close }) => minute === (cover.stamp === 'start' ? close : open));
    total += days[minute];
    if (overlaps(sessions, start, start + cover.length)) inside += days[minute];
    else if (isStub) inside += days[minute] * (cover.length < 30 ? 0.9 : 0.7);
  }
  return inside / total;
}

function shareCovered(profile: Profile, sessions: Session[], cover: Cover, partial: boolean): number {
  const covered = coveredMinutes(profile, cover, 0.15);
  const minutes = sessions.flatMap(({ open, close }) => covered.slice(open, close));
  const count = minutes.filter(Boolean).length;
  if (!partial || !(minutes[0] || minutes.at(-1))) return count / openMinutes(sessions);
  return Math.max(
    count / openMinutes(sessions),
    (0.98 * count) / (1 + minutes.lastIndexOf(true) - minutes.indexOf(true)),
  );
}

/** Extended hours are far quieter than the session, so activity steps up at the open and down after the close. */
function fitsExtendedHours(profile: Profile, sessions: Session[], cover: Cover): boolean {
  const extended = parseHours(EXTENDED_HOURS);
  if (shareInside(profile, extended, cover) < 0.99) return false;
  const [{ open, close }] = sessions;
  const width = Math.max(30, cover.length);
  const activityFrom = (from: number) => {
    let total = 0;
    for (let i = 0; i < width; i++)
      total += profile.activity[wrapMinute(from + i + (cover.stamp === 'end' ? cover.length : 0))];
    return total;
  };
  const firstStart = open - cover.length + 1;
  const opens = activityFrom(firstStart) > 2 * activityFrom(firstStart - width);
  const closes = activityFrom(close - width) > 1.5 * activityFrom(close + width / 2);
  const covered = coveredMinutes(profile, cover, 0.15);
  const [startsEarly, endsLate] = [covered[extended[0].open], covered[extended[0].close - 1]];
  return (opens && closes) || (endsLate && (opens || startsEarly));
}

/** Bars start with the session or on a round time, so bars from 09:15 are not of a market that opens at 09:30. */
function isOffGrid({ days }: Profile, [{ open }]: Session[], { length }: Cover): boolean {
  const offGrid = days.filter((_, minute) => minute % 30 !== 0);
  return length % 30 === 0 && open % 30 === 0 && sum(offGrid) > sum(days) / 2;
}

/** Slight odds, which decide between equal fits only: London and Frankfurt keep the same hours in UTC. */
function priorOf(evidence: Evidence, home: string): number {
  const { keepsNyseHolidays: keeps } = evidence;
  const byOffset = evidence.hasOffsetOf(home) ? 0.002 : 0;
  if (home === NEW_YORK) return byOffset + (keeps === null ? 0.0015 : keeps ? 0.004 : -0.003);
  return byOffset - (home === LONDON && evidence.tradesOnBankHolidays ? 0.001 : 0);
}

function fitOf(
  evidence: Evidence,
  { fileZone, zone }: Pick<Schedule, 'fileZone' | 'zone'>,
  hours: string,
  cover: Cover,
) {
  const sessions = parseHours(hours);
  const profile = evidence.profile(fileZone, zone);
  const inside = shareInside(profile, sessions, cover);
  const mayBeExtended = hours === NEW_YORK_HOURS;
  if (inside < 0.95 && !mayBeExtended) return null;
  const covered = shareCovered(profile, sessions, cover, evidence.partial);
  if (covered < 0.95) return null;
  const fit = inside * covered - (isOffGrid(profile, sessions, cover) ? 0.02 : 0);
  if (inside >= 0.95) return { fit, sessions, reason: 'which the rows fill' };
  if (!fitsExtendedHours(profile, sessions, cover)) return null;
  return { fit: 0.93, sessions, reason: 'the regular session; rows in extended hours are kept but not measured' };
}

/** The exchange whose regular session the rows fill, trying the clocks that such a file may be written on. */
export function matchExchange(evidence: Evidence): Schedule | null {
  let best: Schedule | null = null;
  let bestFit = 0;
  for (const [home, hours] of EXCHANGES) {
    const zone = evidence.zone ?? home;
    const clocks = evidence.fileZone
      ? [evidence.fileZone]
      : [zone, 'UTC', ...(zone === NEW_YORK ? CLOCKS_OF_AMERICAN_DATA : [])];
    const prior = priorOf(evidence, home);
    for (const [clock, fileZone] of clocks.entries()) {
      for (const [rank, cover] of evidence.covers.entries()) {
        const match = fitOf(evidence, { fileZone, zone }, hours, cover);
        const fit = match ? match.fit + prior - 0.001 * rank - [0, 0.002, 0.008][Math.min(clock, 2)] : 0;
        // With so many clocks to try, a loose fit on an unusual one is likely to be chance.
        if (!match || fit <= bestFit || (clock > 1 && match.fit < 0.99)) continue;
        best = {
          zone,
          fileZone,
          sessions: match.sessions,
          stamp: cover.stamp,
          reason: match.reason,
          recognised: !evidence.partial,
        };
        bestFit = fit;
      }
      if (home === NEW_YORK && bestFit > 0.999) return best;
    }
  }
  return best;
}
