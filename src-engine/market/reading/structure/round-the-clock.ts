import { MINUTES_PER_DAY, parseHours } from '../../hours.ts';
import { DAY, HOUR, MINUTE, weekdayOf, zoneClock } from '../../zone.ts';
import { searchTime } from '../rows.ts';
import { spread } from '../layout/sample.ts';
import { EASTERN_STANDARD, type Evidence, NEW_YORK, type Schedule } from './exchanges.ts';
import { coveredMinutes, wrapMinute } from './profile.ts';

const CLOCKS = [
  NEW_YORK,
  'UTC',
  EASTERN_STANDARD,
  'America/Chicago',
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

/** Currencies and futures end the week on Friday at 17:00 in New York, which gives away the file's clock. */
function matchNewYorkWeek(time: Float64Array, dates: number[], evidence: Evidence): Schedule | null {
  const breaks = weekends(time, dates);
  const [{ length, stamp: likelier }] = evidence.covers;
  const shareNear = (minutes: number[], from: number, to: number) =>
    minutes.filter((minute) => minute >= from && minute <= to).length / Math.max(1, minutes.length);
  let best: Schedule | null = null;
  let bestFit = 0.6;
  for (const fileZone of evidence.fileZone ? [evidence.fileZone] : evidence.zone ? [evidence.zone, 'UTC'] : CLOCKS) {
    // A fixed offset differs from New York's clock in summer alone, so it is tried even after a good fit.
    if (bestFit > 0.85 && fileZone !== EASTERN_STANDARD) continue;
    const minuteOf = (written: number) => {
      const local =
        fileZone === NEW_YORK ? written : zoneClock(NEW_YORK).toLocal(zoneClock(fileZone).toInstant(written));
      return wrapMinute(Math.floor(local / MINUTE));
    };
    const closes = breaks.map(({ close }) => minuteOf(close));
    const opens = breaks.map(({ open }) => minuteOf(open));
    const fit = shareNear(closes, FIVE_PM - Math.max(length, 20), FIVE_PM);
    if (fit <= bestFit) continue;
    const ends = evidence.covers.length > 1 && shareNear(closes, FIVE_PM, FIVE_PM) > 0.5;
    const stamp =
      evidence.covers.length === 1 ? likelier : ends && shareNear(opens, FIVE_PM, FIVE_PM) < 0.5 ? 'end' : 'start';
    const covered = coveredMinutes(evidence.profile(fileZone, NEW_YORK), { length, stamp }, 0.15);
    const pauses = covered.slice(FIVE_PM, FIVE_PM + 60).filter(Boolean).length < 5;
    const sessions = parseHours(pauses ? '18:00-17:00' : '17:00-17:00');
    best = {
      zone: NEW_YORK,
      fileZone,
      sessions,
      stamp,
      reason: 'since the week ends on Friday at 17:00 there',
      recognised: true,
    };
    bestFit = fit;
  }
  return best;
}

/** Without a weekend to look at, a first row on a Sunday or a holiday at 17:00 in New York still tells. */
function opensNewYorkWeek(time: Float64Array, { fileZone = NEW_YORK, covers }: Evidence): Schedule | null {
  const local = fileZone === NEW_YORK ? time[0] : zoneClock(NEW_YORK).toLocal(zoneClock(fileZone).toInstant(time[0]));
  if (wrapMinute(Math.floor(local / MINUTE)) !== FIVE_PM || time[time.length - 1] - time[0] > 6 * DAY) return null;
  const reason = 'since the rows start at 17:00 there, as a currency day does';
  return {
    zone: NEW_YORK,
    fileZone,
    sessions: parseHours('17:00-17:00'),
    stamp: covers[0].stamp,
    reason,
    recognised: false,
  };
}

export function roundTheClock(
  time: Float64Array,
  dates: number[],
  evidence: Evidence,
  everyday: boolean,
  reason: string,
): Schedule {
  const mayBeNewYork = !everyday && (evidence.zone ?? NEW_YORK) === NEW_YORK;
  const week = mayBeNewYork ? (matchNewYorkWeek(time, dates, evidence) ?? opensNewYorkWeek(time, evidence)) : null;
  if (week) return week;
  const zone = evidence.zone ?? evidence.fileZone ?? 'UTC';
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
