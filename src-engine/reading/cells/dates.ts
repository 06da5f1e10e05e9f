import { DAY } from '../../market/zone.ts';
import type { DateOrder } from '../../market/reading-options.ts';

/**
 * A date as written, in one number. Where its spelling settles the order it is the date itself, in milliseconds and so
 * a multiple of DAY. Otherwise it is the digits aabbcccc of the three parts, plus, in eighths, one bit for each order
 * that the spelling allows.
 */
export type DateCode = number;

export const ALL_ORDERS: DateOrder[] = ['dmy', 'mdy', 'ymd'];

// Month names start so in English, German, French, Spanish, Portuguese, Italian, Dutch, Polish, Turkish and Russian.
const MONTHS = [
  'jan|ene|gen|sty|oca|янв',
  'feb|fev|lut|sub|фев',
  'mar|mrz|mrt|maa|maer|мар',
  'apr|avr|abr|kwi|nis|апр',
  'may|mai|mag|mei|maj|маи|мая',
  'jun|juin|giu|cze|haz|июн',
  'jul|juil|lug|lip|tem|июл',
  'aug|aou|ago|sie|agu|авг',
  'sep|set|wrz|eyl|сен',
  'oct|okt|out|ott|paz|eki|окт',
  'nov|lis|kas|ноя',
  'dec|dez|dic|gru|ara|дек',
].map((names) => new RegExp(`^(${names})`));

// Weekdays and the small words of the same languages, and of Chinese, Japanese and Korean.
const IGNORED_WORD = new RegExp(
  `^(${[
    'mon?|tue?s?|wed?|th(ur?s?)?|fri?|sat?|sun?|di|mi|do|so|lun|mer|mie|jeu|jue|gio|ven|vie|sam|sab|dim|dom',
    '.*(day|tag|woch|dag|di)|lunes|martes|miercoles|jueves|viernes|sabado|domingo|dimanche|domenica|sabato',
    'segunda|terca|quarta|quinta|sexta|feira|poniedziałek|wtorek|sroda|czwartek|piatek|sobota|niedziela',
    'pazar(tesi)?|sali|salı|carsamba|persembe|cuma(rtesi)?',
    'понедельник|вторник|среда|четверг|пятница|суббота|воскресенье',
    'st|nd|rd|th|er|de|del|of|at|um|t|d|m|r|г|года|[年月日火水木金土曜星期周一二三四五六天년월일화수목금토요]+',
  ].join('|')})$`,
);

function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 50 ? 2000 : 1900);
}

function dateOf(year: number, month: number, day: number): number {
  if (year < 1700 || year > 2200 || month < 1 || month > 12 || day < 1) return NaN;
  const date = Date.UTC(year, month - 1, day);
  return day <= 28 || date < Date.UTC(year, month, 1) ? date : NaN;
}

export function isSettled(code: DateCode): boolean {
  return code % DAY === 0;
}

function allows(code: DateCode, order: DateOrder): boolean {
  return ((((code % 1) * 8) >> ALL_ORDERS.indexOf(order)) & 1) === 1;
}

/** As in 08-Mar-21, where the month cannot come first. */
export function namesMonth(code: DateCode): boolean {
  return !isSettled(code) && !allows(code, 'mdy');
}

/** The date at 00:00 UTC, or NaN if there is none in this order. */
export function resolveDate(code: DateCode, order: DateOrder): number {
  if (isSettled(code)) return code;
  if (!allows(code, order)) return NaN;
  const first = Math.floor(code / 1e6);
  const second = Math.floor(code / 1e4) % 100;
  const third = Math.floor(code) % 1e4;
  if (order === 'ymd') return third > 31 ? NaN : dateOf(fullYear(first), second, third);
  return order === 'dmy' ? dateOf(fullYear(third), second, first) : dateOf(fullYear(third), first, second);
}

function pack([first, second, third]: number[], orders: DateOrder[]): DateCode {
  if (first > 99 || second > 99 || third > 9999) return NaN;
  const allowed = orders.reduce((bits, order) => bits | (1 << ALL_ORDERS.indexOf(order)), 0);
  const code = first * 1e6 + second * 1e4 + third + allowed / 8;
  return orders.some((order) => !Number.isNaN(resolveDate(code, order))) ? code : NaN;
}

function fromDigits(digits: string): DateCode {
  const cut = (text: string, a: number, b: number) => [text.slice(0, a), text.slice(a, b), text.slice(b)].map(Number);
  if (digits.length === 5 || digits.length === 6) return pack(cut(digits.padStart(6, '0'), 2, 4), ALL_ORDERS);
  if (digits.length !== 7 && digits.length !== 8) return NaN;
  const [year, month, day] = cut(digits, 4, 6);
  const yearFirst = digits.length === 8 && year >= 1850 ? dateOf(year, month, day) : NaN;
  const yearLast = cut(digits.padStart(8, '0'), 2, 4);
  return Number.isNaN(yearFirst) && yearLast[2] > 99 ? pack(yearLast, ['dmy', 'mdy']) : yearFirst;
}

function fromNumbers(parts: string[]): DateCode {
  if (parts.length === 1) return fromDigits(parts[0]);
  const numbers = parts.map(Number);
  const [first, second, third] = numbers;
  if (parts.length === 2) return parts[0].length === 4 ? dateOf(first, second, 1) : dateOf(second, first, 1);
  if (parts.length !== 3 || parts[1].length > 2) return NaN;
  if (parts[0].length === 4) return dateOf(first, second, third);
  if (parts[2].length === 4) return third < 100 ? NaN : pack(numbers, ['dmy', 'mdy']);
  return parts[2].length > 2 ? NaN : pack(numbers, ALL_ORDERS);
}

/** The date of three numbers, of which the first or the last is a year of four digits. */
export function fromFullDate(first: number, second: number, third: number): DateCode {
  return first > 999 ? dateOf(first, second, third) : pack([first, second, third], ['dmy', 'mdy']);
}

function fromNamedMonth(month: number, parts: string[], monthFirst: boolean): DateCode {
  const [first, second] = parts.map(Number);
  if (parts.length === 1) return parts[0].length % 2 ? NaN : dateOf(fullYear(first), month, 1);
  if (parts.length !== 2) return NaN;
  if (parts[0].length === 4) return dateOf(first, month, second);
  if (monthFirst || parts[1].length === 4) return dateOf(fullYear(second), month, first);
  return pack([first, month, second], ['dmy', 'ymd']);
}

/** NaN unless the text is a date and nothing else. A month without a day is its first day. */
export function parseDate(text: string): DateCode {
  const plain = /^[ -~]*$/.test(text)
    ? text
    : text
        .normalize('NFKD')
        .replace(/[\u0300-\u036f]/g, '')
        .normalize();
  if (/^\d{8}\.0+$/.test(plain)) return fromDigits(plain.slice(0, 8));
  if (/[$%€£+]|^-|^\d*[.,]\d*$/.test(plain)) return NaN;
  const parts: string[] = [];
  let month = 0;
  let monthFirst = false;
  for (const token of plain.toLowerCase().match(/\d+|\p{L}+/gu) ?? []) {
    if (token[0] <= '9') parts.push(token);
    else if (!IGNORED_WORD.test(token)) {
      // The later name wins, since "mar" is also Tuesday in French, Spanish and Italian.
      month = MONTHS.findIndex((names) => names.test(token)) + 1;
      monthFirst = parts.length === 0;
      if (month === 0) return NaN;
    }
  }
  return month ? fromNamedMonth(month, parts, monthFirst) : fromNumbers(parts);
}
