import { strToU8 } from 'fflate';
import { InputError } from '../../src-engine/core/errors.ts';
import { isTradingDay } from '../../src-engine/market/calendar.ts';
import { parseHours } from '../../src-engine/market/hours.ts';
import { memorySource } from '../../src-engine/reading/files/chunks.ts';
import type { ReadingOptions } from '../../src-engine/market/reading-options.ts';
import { readSeries } from '../../src-engine/reading/read-series.ts';
import type { Market } from '../../src-engine/market/series.ts';
import { createStream } from '../../src-engine/random/stream.ts';

const MINUTE = 60_000;
const DAY = 86_400_000;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** A made-up bar. `local` is its start on the market's clock, and `time` the instant (a daily bar's date). */
export interface Bar {
  time: number;
  local: number;
  open: number;
  high: number;
  low: number;
  close: number;
  volume: number;
}

interface Recipe {
  from?: string;
  days?: number;
  /** Daily bars if absent. */
  minutes?: number;
  zone?: string;
  hours?: string;
  calendar?: Market['calendar'];
  price?: number;
  seed?: string;
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** Straight from Intl, and so independent of the engine's zone code. */
export function onClock(instant: number, zone: string) {
  const format =
    formats.get(zone) ?? new Intl.DateTimeFormat('sv-SE', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
  formats.set(zone, format);
  return Date.parse(`${format.format(instant).replace(' ', 'T')}Z`);
}

export function makeBars(recipe: Recipe = {}): Bar[] {
  const { from = '2021-02-22', days = 60, minutes, zone = 'America/New_York', hours = '09:30-16:00' } = recipe;
  const random = createStream(recipe.seed ?? 'tables', 'bars');
  const cents = (value: number) => Math.round(100 * value) / 100;
  const step = minutes ? 0.0005 * Math.sqrt(minutes) : 0.01;
  const bars: Bar[] = [];
  let close = recipe.price ?? 1234.5;
  const add = (local: number, time: number) => {
    const open = cents(close * Math.exp(0.1 * step * random.normal()));
    close = cents(open * Math.exp(step * random.normal()));
    const high = cents(Math.max(open, close) * (1 + step * random.uniform()));
    const low = cents(Math.min(open, close) * (1 - step * random.uniform()));
    bars.push({ time, local, open, high, low, close, volume: 1000 + Math.floor(90_000 * random.uniform()) });
  };
  for (let date = Date.parse(from), made = 0; made < days; date += DAY) {
    if (!isTradingDay(date, recipe.calendar ?? 'nyse')) continue;
    made++;
    if (!minutes) add(date, date);
    const offset = onClock(date + DAY / 2, zone) - date - DAY / 2;
    for (const session of minutes ? parseHours(hours) : []) {
      for (let minute = session.open; minute < session.close; minute += minutes ?? 1) {
        add(date + minute * MINUTE, date + minute * MINUTE - offset);
      }
    }
  }
  return bars;
}

/** Writes a time by a pattern in strftime's manner; `%e`, `%n`, `%k` and `%l` are day, month and hours without padding. */
export function spell(time: number, pattern: string) {
  const [Y, m, d, H, M, S, f] = new Date(time).toISOString().split(/\D/);
  const l = String(Number(H) % 12 || 12);
  const weekday = new Date(time).toUTCString().slice(0, 3);
  const parts: Record<string, string | number> = {
    Y,
    m,
    d,
    H,
    M,
    S,
    f,
    l,
    y: Y.slice(2),
    e: Number(d),
    n: Number(m),
    k: Number(H),
    a: weekday,
    I: l.padStart(2, '0'),
    p: Number(H) < 12 ? 'AM' : 'PM',
    b: MONTHS[Number(m) - 1],
  };
  return pattern.replace(/%(\w)/g, (_, letter: string) => String(parts[letter]));
}

/** Fills `{o}`, `{h}`, `{l}`, `{c}`, `{v}`, `{i}` and the time's fields in a template, once for each bar. */
export function linesOf(bars: Bar[], template: string, number: (value: number) => string = String) {
  return bars.map((bar, index) => {
    const values = { o: bar.open, h: bar.high, l: bar.low, c: bar.close, v: bar.volume };
    return spell(bar.local, template.replaceAll('{i}', String(index + 1))).replace(/\{([ohlcv])\}/g, (_, key: 'o') =>
      number(values[key]),
    );
  });
}

export function csvOf(bars: Bar[]) {
  return ['Date,Open,High,Low,Close,Volume', ...linesOf(bars, '%Y-%m-%d %H:%M,{o},{h},{l},{c},{v}')].join('\n');
}

export function sourceOf(content: string | string[] | Uint8Array, name = 'prices.csv') {
  return memorySource(name, content instanceof Uint8Array ? content : strToU8([content].flat().join('\n')));
}

export function read(content: Parameters<typeof sourceOf>[0], options: ReadingOptions = {}) {
  return readSeries([sourceOf(content)], options);
}

/** The InputError that an action must throw. */
export function refusalOf(action: () => unknown): InputError {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('Nothing was refused.');
}

export function columnOf(bars: Bar[], name: keyof Bar) {
  return Float64Array.from(bars, (bar) => bar[name]);
}
