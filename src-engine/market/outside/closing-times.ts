/** When a day's row becomes known, which settles what one market could know of another. */
import type { CalendarName } from '../holidays/calendars.ts';
import type { MarketSeries } from '../series.ts';
import { MINUTE, zoneClock } from '../zone.ts';

export interface Close {
  zone: string;
  /** After local midnight. */
  minutes: number;
}

export const NEW_YORK_CLOSE: Close = { zone: 'America/New_York', minutes: 16 * 60 };

/** The usual close of each exchange whose holidays can be recognised in a daily file. */
const EXCHANGE_CLOSES: Partial<Record<CalendarName, Close>> = {
  nyse: NEW_YORK_CLOSE,
  toronto: { zone: 'America/Toronto', minutes: 16 * 60 },
  london: { zone: 'Europe/London', minutes: 16 * 60 + 30 },
  xetra: { zone: 'Europe/Berlin', minutes: 17 * 60 + 30 },
  euronext: { zone: 'Europe/Paris', minutes: 17 * 60 + 30 },
  zurich: { zone: 'Europe/Zurich', minutes: 17 * 60 + 30 },
  sydney: { zone: 'Australia/Sydney', minutes: 16 * 60 },
  tokyo: { zone: 'Asia/Tokyo', minutes: 15 * 60 + 30 },
  'hong-kong': { zone: 'Asia/Hong_Kong', minutes: 16 * 60 },
  everyday: { zone: 'UTC', minutes: 24 * 60 },
};

/** Null for daily rows of a market that neither its calendar nor the user has placed. */
export function closeOf({
  frequency,
  market,
  reading,
}: Pick<MarketSeries, 'frequency' | 'market' | 'reading'>): Close | null {
  const { zone, sessions, calendar } = market;
  if (frequency === 'intraday' || reading?.hours) return { zone, minutes: sessions[sessions.length - 1].close };
  return reading?.zone ? { zone, minutes: 16 * 60 } : (EXCHANGE_CLOSES[calendar] ?? null);
}

export function closingInstants(dates: Float64Array, { zone, minutes }: Close): Float64Array {
  const clock = zoneClock(zone);
  return dates.map((date) => clock.toInstant(date + minutes * MINUTE));
}
