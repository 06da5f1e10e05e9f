import { HOUR, isZone, MINUTE } from '../../market/zone.ts';
import { type DateCode, parseDate } from './dates.ts';
import { timeOfDay } from './numeric-times.ts';

// Hours ahead of UTC. Of their several meanings, CST is Chicago's and IST is India's.
const ABBREVIATIONS: Record<string, number> = {
  Z: 0,
  UT: 0,
  UTC: 0,
  GMT: 0,
  WET: 0,
  WEST: 1,
  BST: 1,
  CET: 1,
  CEST: 2,
  MEZ: 1,
  MESZ: 2,
  EET: 2,
  EEST: 3,
  EST: -5,
  EDT: -4,
  CST: -6,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
  BRT: -3,
  SAST: 2,
  MSK: 3,
  IST: 5.5,
  HKT: 8,
  SGT: 8,
  JST: 9,
  KST: 9,
  AWST: 8,
  AEST: 10,
  AEDT: 11,
  NZST: 12,
  NZDT: 13,
};

// These name a zone and not an offset.
const ZONE_NAMES: Record<string, string> = {
  ET: 'America/New_York',
  CT: 'America/Chicago',
  PT: 'America/Los_Angeles',
};

// In 08Mar21:09:35:00 the digits after the month are the year.
const CLOCK = /(?<![\d+]|\d[A-Za-z]{3})(\d{1,2})[:h](\d\d?)(?::(\d\d?)(?:[.,:](\d+))?)?(?!\d)/;
const DOTTED_CLOCK =
  /(?<=\d[ T_-]+)(?<=[./-]\d+[./-]\d+[ T_-]+|\d{8}[ T_-]+)(\d{1,2})[.-](\d\d)(?:[.-](\d\d)(?:[.,](\d+))?)?(?!\d)/;
// Bare digits are a clock only after a whole date.
const WHOLE_DATE = String.raw`\d{6}|\d{1,4}[./-]\d\d?[./-]\d{2,4}|\d\d?\W?[a-z]{3,9}\W?\d{2,4}|[a-z]{3,9} \d\d?,? \d{4}`;
const DIGIT_CLOCK = new RegExp(
  String.raw`(?<=^\W*(?:\d{8}[ T_-]*|(?:${WHOLE_DATE})[ T_]+))(\d\d)(\d\d)(?:(\d\d)(?:\.| (?=\d{3}))?(\d+)?)?(?!\d)`,
  'i',
);
const BARE_HOUR = /(?<= )(\d{1,2})(?= ?[ap]m\b)/i;
// A time of day written as a duration, as in 0 days 09:30:00.
const NO_DAYS = /^\s*0 ?(D|days?,?)/;
const MERIDIEM = /(?<![a-z])([ap])\.? ?m\b\.?|(上午|午前|오전)|(下午|午後|오후)/i;
const OFFSET = /(?:GMT|UTC)? ?([+−-])(\d{1,2}):?(\d\d)?(?!\d|[./-]\w)(?: ?\([^)]*\)| [A-Z]{3,4}\b)?/;
const ZONE = /\[?\b([A-Z][a-z]+\/[A-Za-z_/]+|US\/[A-Z][a-z]+|[A-Z]{1,4})\b\]?/g;

/** A time as written. */
export interface Stamp {
  /** NaN for a time of day alone. */
  date: DateCode;
  /** Milliseconds after midnight; 0 for a date alone. */
  time: number;
  /** Milliseconds ahead of UTC; NaN if not stated. */
  offset: number;
  /** The IANA zone that the text names, if any. */
  zone: string;
  /** Where the digits of the clock lie in the text. Both are its length if it has none. */
  clockStart: number;
  clockEnd: number;
  /** What a 12-hour clock adds to its hour modulo 12; NaN for a 24-hour clock. */
  meridiem: number;
}

/** Takes the offset or zone out of what follows the clock. */
function takeZone(text: string): { rest: string; offset: number; zone: string } {
  let offset = NaN;
  let zone = '';
  const rest = text
    .replace(OFFSET, (_, sign: string, hours: string, minutes?: string) => {
      offset = (sign === '+' ? 1 : -1) * (Number(hours) * HOUR + Number(minutes ?? 0) * MINUTE);
      return Math.abs(offset) <= 14 * HOUR ? ' ' : '+';
    })
    .replace(ZONE, (whole, name: string) => {
      if (name in ABBREVIATIONS) offset = Number.isNaN(offset) ? ABBREVIATIONS[name] * HOUR : offset;
      else if (name in ZONE_NAMES) zone = ZONE_NAMES[name];
      else if (name.includes('/') && isZone(name)) zone = name;
      else return whole;
      return ' ';
    });
  return { rest, offset, zone };
}

/** A date, a time of day or both, with any quotes and padding. Null if the text is anything else. */
export function parseStamp(written: string): Stamp | null {
  if (written.length > 100) return null;
  // Full-width forms are replaced one for one, so that positions stay those of the written text.
  const text = written.replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0));
  const clock = CLOCK.exec(text) ?? DIGIT_CLOCK.exec(text) ?? DOTTED_CLOCK.exec(text) ?? BARE_HOUR.exec(text);
  const clockStart = clock?.index ?? text.length;
  const clockEnd = clockStart + (clock?.[0].length ?? 0);
  const half = clock && MERIDIEM.exec(text);
  const meridiem = half ? (half[3] || /p/i.test(half[1] ?? '') ? 12 : 0) : NaN;
  const strip = (part: string) => (half ? part.replace(half[0], ' ') : part);
  const { rest, offset, zone } = takeZone(clock ? strip(text.slice(clockEnd)) : '');
  const dateText = `${strip(text.slice(0, clockStart))} ${rest}`
    .replace(/["'=\ufeff]/g, ' ')
    .replace(NO_DAYS, '')
    .trim();
  const date = dateText === '' ? NaN : parseDate(dateText.replace(/(?<=\d)(Z| UTC| GMT)$/, ''));
  if (Number.isNaN(date) && (dateText !== '' || !clock)) return null;
  const [, hours = 0, minutes = 0, seconds = 0, fraction = 0] = clock ?? [];
  const time = timeOfDay(hourOf(Number(hours), meridiem), Number(minutes), Number(`${seconds}.${fraction}`));
  return Number.isNaN(time) ? null : { date, time, offset, zone, clockStart, clockEnd, meridiem };
}

export function hourOf(written: number, meridiem: number): number {
  return Number.isNaN(meridiem) || written > 12 ? written : (written % 12) + meridiem;
}
