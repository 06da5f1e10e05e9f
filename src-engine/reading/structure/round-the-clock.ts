import { MINUTES_PER_DAY, parseHours } from '../../market/hours.ts';
import { BROKER_CLOCK, DAY, fileClock, HOUR, isZone, MINUTE, weekdayOf, zoneClock } from '../../market/zone.ts';
import { searchTime } from '../rows.ts';
import { spread } from '../layout/sample.ts';
import { EASTERN_STANDARD, type Evidence, NEW_YORK, type Schedule } from './exchanges.ts';
import { type Cover, coveredMinutes, wrapMinute } from './profile.ts';

const CLOCKS = [
  NEW_YORK,
  'UTC',
  EASTERN_STANDARD,
  'America/Chicago',
  BROKER_CLOCK,
  'Europe/Athens',
  'Europe/London',
  'Europe/Berlin',
  'Europe/Moscow',
  'Asia/Tokyo',
  'Asia/Shanghai',
];
const FIVE_PM = 17 * 60;

export function tradesAllDay({ profile, covers: [{ length }] }: Evidence): boolean {
  const covered = coveredMinutes(profile('UTC', 'UTC'), { length: Math.max(length, 60), stamp: 'start' }, 0.1);
  return covered.filter(Boolean).length >= 22.5 * 60;
}

/** The last row before each weekend and the first after it. */
function weekends(time: Float64Array, dates: number[]): { close: number; open: number }[] {
  const saturdays = new Set(dates.map((date) => date + (5 - weekdayOf(date)) * DAY));
  return spread([...saturdays], 40).flatMap((saturday) => {
    const next = searchTime(time, saturday + 18 * HOUR);
    return time[next] - time[next - 1] > 36 * HOUR ? { close: time[next - 1], open: time[next] } : [];
  });
}

function newYorkMinute(written: number, fileZone: string): number {
  return wrapMinute(Math.floor(zoneClock(NEW_YORK).toLocal(fileClock(fileZone).toInstant(written)) / MINUTE));
}

function shareWithin(minutes: number[], from: number, to: number): number {
  return minutes.filter((minute) => minute >= from && minute <= to).length / Math.max(1, minutes.length);
}

/** Futures and metals pause from 17:00 to 18:00 in New York. */
function pausesAtFive({ profile }: Evidence, fileZone: string, cover: Cover): boolean {
  const covered = coveredMinutes(profile(fileZone, NEW_YORK), cover, 0.15);
  return covered.slice(FIVE_PM, FIVE_PM + 60).filter(Boolean).length < 5;
}

function clocksOf({ fileZone, zone }: Evidence): string[] {
  return fileZone ? [fileZone] : zone ? [zone, 'UTC', BROKER_CLOCK] : CLOCKS;
}

/** Currencies and futures end the week on Friday at 17:00 in New York, which gives away the file's clock. */
function matchNewYorkWeek(time: Float64Array, dates: number[], evidence: Evidence): Schedule | null {
  const breaks = weekends(time, dates);
  const [{ length, stamp: likelier }] = evidence.covers;
  const clocks = clocksOf(evidence).map((fileZone) => {
    const closes = breaks.map(({ close }) => newYorkMinute(close, fileZone));
    const opens = breaks.map(({ open }) => newYorkMinute(open, fileZone));
    const ends = shareWithin(closes, FIVE_PM, FIVE_PM) > 0.5 && shareWithin(opens, FIVE_PM, FIVE_PM) < 0.5;
    const stamp = evidence.covers.length === 1 ? likelier : ends ? 'end' : 'start';
    // Hourly bars fit two clocks, by their starts or by their ends. On the right one the week ends always alike.
    const onTime = shareWithin(closes, FIVE_PM - Math.max(length, 20), FIVE_PM);
    const fit = onTime - (length >= 30 ? 0.05 * (new Set(closes).size - 1) : 0);
    return { fileZone, stamp, fit };
  });
  const { fileZone, stamp, fit } = clocks.reduce((best, clock) => (clock.fit > best.fit ? clock : best));
  if (fit <= 0.5) return null;
  const sessions = parseHours(pausesAtFive(evidence, fileZone, { length, stamp }) ? '18:00-17:00' : '17:00-17:00');
  const reason = 'since the week ends on Friday at 17:00 there';
  return { zone: NEW_YORK, fileZone, sessions, stamp, reason, recognised: true };
}

/** Without a weekend to look at, a daily pause or a first row at 17:00 in New York still tells. */
function matchNewYorkDay(time: Float64Array, evidence: Evidence): Schedule | null {
  if (time[time.length - 1] - time[0] > 6 * DAY) return null;
  const [cover] = evidence.covers;
  const common = { zone: NEW_YORK, stamp: cover.stamp, recognised: false };
  const hasDays = time[time.length - 1] - time[0] > 1.5 * DAY;
  const paused = hasDays && clocksOf(evidence).find((clock) => pausesAtFive(evidence, clock, cover));
  if (paused) {
    const reason = 'since the rows pause from 17:00 to 18:00 there';
    return { ...common, fileZone: paused, sessions: parseHours('18:00-17:00'), reason };
  }
  const { fileZone = NEW_YORK } = evidence;
  if (newYorkMinute(time[0], fileZone) !== FIVE_PM) return null;
  const reason = 'since the rows start at 17:00 there, as a currency day does';
  return { ...common, fileZone, sessions: parseHours('17:00-17:00'), reason };
}

export function roundTheClock(
  time: Float64Array,
  dates: number[],
  evidence: Evidence,
  everyday: boolean,
  reason: string,
): Schedule {
  const mayBeNewYork = !everyday && (evidence.zone ?? NEW_YORK) === NEW_YORK;
  const week = mayBeNewYork ? (matchNewYorkWeek(time, dates, evidence) ?? matchNewYorkDay(time, evidence)) : null;
  if (week) return week;
  const zone = evidence.zone ?? (evidence.fileZone && isZone(evidence.fileZone) ? evidence.fileZone : 'UTC');
  const { length } = evidence.covers[0];
  // Bars stamped at their end start one bar after midnight and finish on it.
  const ends = evidence.covers.length > 1 && time[0] % DAY === length * MINUTE && time[time.length - 1] % DAY === 0;
  const stamp = evidence.covers.length === 1 ? evidence.covers[0].stamp : ends ? 'end' : 'start';
  return {
    zone,
    fileZone: evidence.fileZone ?? zone,
    sessions: [{ open: 0, close: MINUTES_PER_DAY }],
    stamp,
    reason,
    recognised: false,
  };
}
