import { InputError } from '../core/errors.ts';
import type { Session } from './series.ts';
import { DAY, MINUTE, type ZoneClock } from './zone.ts';

export const MINUTES_PER_DAY = 1440;
export const SLOT_MINUTES = 15;

function invalidHours(text: string, reason: string): InputError {
  return new InputError(
    `The trading hours "${text}" ${reason}.`,
    'Write them as 09:30-16:00, as 09:00-11:30,12:30-15:00 with a break, or as 17:00-17:00 or 00:00-24:00 round the clock.',
  );
}

function parseSession(part: string, text: string): Session {
  const match = /^\s*(\d{1,2}):([0-5]\d)\s*[-–]\s*(\d{1,2}):([0-5]\d)\s*$/.exec(part);
  if (!match) throw invalidHours(text, 'cannot be read');
  const open = Number(match[1]) * 60 + Number(match[2]);
  const close = Number(match[3]) * 60 + Number(match[4]);
  if (Math.max(open, close) > MINUTES_PER_DAY) throw invalidHours(text, 'hold a time after 24:00');
  return { open, close: close || MINUTES_PER_DAY };
}

/** A trading day takes the date on which its last session closes, so times before that midnight are negative. */
export function parseHours(text: string): Session[] {
  const sessions = text.split(/[,;]/).map((part) => parseSession(part, text));
  let next = MINUTES_PER_DAY;
  for (const session of [...sessions].reverse()) {
    while (session.close > next) session.close -= MINUTES_PER_DAY;
    while (session.open >= session.close) session.open -= MINUTES_PER_DAY;
    next = session.open;
  }
  if (closeOf(sessions) - sessions[0].open > MINUTES_PER_DAY) throw invalidHours(text, 'overlap or are out of order');
  return sessions;
}

/** `HH:MM` of minutes after midnight; a negative time is on the evening before. */
export function formatTimeOfDay(minutes: number): string {
  const wrapped = minutes < 0 ? minutes + MINUTES_PER_DAY : minutes;
  return [Math.floor(wrapped / 60), wrapped % 60].map((part) => String(part).padStart(2, '0')).join(':');
}

export function formatHours(sessions: Session[]): string {
  return sessions.map(({ open, close }) => `${formatTimeOfDay(open)}-${formatTimeOfDay(close)}`).join(',');
}

function closeOf(sessions: Session[]): number {
  return sessions[sessions.length - 1].close;
}

export function openMinutes(sessions: Session[]): number {
  return sessions.reduce((total, { open, close }) => total + close - open, 0);
}

/**
 * The date, at 00:00 UTC, of the trading day that a local time belongs to. An evening's open starts the next date; for
 * the end of a bar or slot, pass the millisecond before it.
 */
export function tradingDay(local: number, sessions: Session[]): number {
  return Math.floor((local - Math.min(0, sessions[0].open) * MINUTE) / DAY) * DAY;
}

/** The slots of a day: each session is cut from its open, so its last slot may be short. */
export function slotsOf(sessions: Session[]): Session[] {
  return sessions.flatMap(({ open, close }) =>
    Array.from({ length: Math.ceil((close - open) / SLOT_MINUTES) }, (_, i) => ({
      open: open + i * SLOT_MINUTES,
      close: Math.min(close, open + (i + 1) * SLOT_MINUTES),
    })),
  );
}

/** The instants at which a date's slots end. Slots that a clock change skips end together, at the change. */
export function slotEnds(date: number, slots: Session[], clock: ZoneClock): Float64Array {
  const ends = new Float64Array(slots.length);
  let next = Infinity;
  for (let slot = slots.length - 1; slot >= 0; slot--) {
    ends[slot] = next = Math.min(next, clock.toInstant(date + slots[slot].close * MINUTE));
  }
  return ends;
}
