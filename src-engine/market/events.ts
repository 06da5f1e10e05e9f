/** When in the day an event happens: outside the trading hours, within them, or at minutes after local midnight. */
export type EventTime = 'before-open' | 'during' | 'after-close' | number;

export interface MarketEvent {
  /** At 00:00 UTC. */
  date: number;
  /** Empty for an event of the whole market. */
  symbol: string;
  /** In lower case, such as "earnings" or "fomc". */
  kind: string;
  time: EventTime | null;
}

/** Dates on which something is scheduled, in order. */
export interface EventList {
  kind: 'events';
  /** The zone of the clock times, where the file names one. Otherwise they are on the clock of the market. */
  zone: string | null;
  events: MarketEvent[];
}

/** The kind of a company's results, and of any event that has a symbol and names no kind. */
export const EARNINGS = 'earnings';
export const UNNAMED_KIND = 'event';

/** Vendors write BRK.B, BRK-B, brk_b and BRK/B for one share. */
export function plainSymbol(symbol: string): string {
  return symbol.toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** In order of date, with each event once. Of two entries for one event the later is kept, unless it lacks the time. */
export function distinctEvents(events: MarketEvent[]): MarketEvent[] {
  const byKey = new Map<string, MarketEvent>();
  for (const event of events) {
    const key = `${event.date} ${event.symbol} ${event.kind}`;
    if (event.time !== null || !byKey.has(key)) byKey.set(key, event);
  }
  return [...byKey.values()].sort((one, other) => one.date - other.date);
}
