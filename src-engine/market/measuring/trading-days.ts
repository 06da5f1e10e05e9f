import { median } from '../../numeric/statistics.ts';
import { isWeekend } from '../holidays/calendars.ts';
import { MINUTES_PER_DAY, openMinutes, SLOT_MINUTES, slotEnds, slotsOf, tradingDay } from '../hours.ts';
import type { Market, MarketSeries } from '../series.ts';
import { DAY, MINUTE, zoneClock } from '../zone.ts';
import type { CleaningLog } from './cleaning-log.ts';
import { activeTime, type Stretch } from './stretch.ts';

export interface TradingDay {
  /** At 00:00 UTC. */
  date: number;
  slotEnds: Float64Array;
  /** One for each session that traded. */
  stretches: Stretch[];
}

/** The instant at which a row's price is known: a bar's end, or a trade's time. */
export function knownAt({ time, stamp, barLength }: MarketSeries, row: number): number {
  return time[row] + (stamp === 'start' ? barLength : 0);
}

/** Walks through the rows once, handing out those of each session in turn. */
class SessionCutter {
  row = 0;
  private readonly series: MarketSeries;
  private readonly prices: Float64Array;
  private readonly log: CleaningLog;
  private readonly roundTheClock: boolean;

  constructor(series: MarketSeries, prices: Float64Array, log: CleaningLog) {
    this.series = series;
    this.prices = prices;
    this.log = log;
    this.roundTheClock = openMinutes(series.market.sessions) === MINUTES_PER_DAY;
  }

  cut(open: number, close: number): Stretch | null {
    const { series } = this;
    const { time, barLength, stamp, columns } = series;
    // A lone price stamped at the open is the opening price. A bar that ends there is from before it.
    const opensAtStamp = barLength === 0 || (stamp === 'end' && !columns.open);
    const earliest = opensAtStamp ? open : open + 1;
    // A bar that runs past the close is the session's last, unless the next day has begun by then.
    const latest = this.roundTheClock ? close : close + Math.max(0, barLength - 1);
    for (; this.row < time.length && knownAt(series, this.row) < earliest; this.row++) this.log.outsideHours++;
    const first = this.row;
    while (this.row < time.length && knownAt(series, this.row) <= latest) this.row++;
    return this.row > first ? this.gather(first, this.row, open, close) : null;
  }

  /** The first bar's open, or in a market that has not paused the price just before; NaN if there is neither. */
  private openingPrice(first: number, open: number): number {
    const { series } = this;
    if (series.columns.open && series.barLength > 0) return series.columns.open[first];
    const pause = series.market.calendar === 'everyday' ? DAY : Math.max(series.barLength, SLOT_MINUTES * MINUTE);
    return this.roundTheClock && first > 0 && knownAt(series, first - 1) > open - pause ? this.prices[first - 1] : NaN;
  }

  private gather(first: number, end: number, open: number, close: number): Stretch | null {
    const { series, prices, log } = this;
    const time = new Float64Array(end - first + 1);
    const price = new Float64Array(end - first + 1);
    price[0] = this.openingPrice(first, open);
    time[0] = series.columns.open ? Math.max(open, knownAt(series, first) - series.barLength) : open;
    let count = price[0] > 0 ? 1 : 0;
    for (let row = first, next = first; row < end; row = next) {
      while (next < end && series.time[next] === series.time[row]) next++;
      log.repeatedTimes += next - row - 1;
      price[count] = next - row === 1 ? prices[row] : median(prices.subarray(row, next));
      time[count] = Math.min(close, knownAt(series, row));
      if (price[count] > 0) count++;
      else log.unusable++;
    }
    return count === 0 ? null : { open, time: time.subarray(0, count), price: price.subarray(0, count) };
  }
}

/** A few weekend hours, where a vendor's clock is an hour out or its day ends elsewhere. */
function isWeekendStub({ date, stretches }: TradingDay, { calendar, sessions }: Market): boolean {
  return isWeekend(date, calendar) && activeTime(stretches) <= (openMinutes(sessions) * MINUTE) / 4;
}

/** Days on which nothing moved go, and so do weekend stubs unless they are all there is. */
function openDays(days: TradingDay[], market: Market, log: CleaningLog): TradingDay[] {
  const moving = days.filter(({ stretches }) => activeTime(stretches) > 0);
  const whole = moving.filter((day) => !isWeekendStub(day, market));
  const kept = new Set(whole.length > 0 ? whole : moving);
  log.closedDays = days.filter((day) => !kept.has(day)).map(({ date }) => date);
  return [...kept];
}

/**
 * The first cleaning rules of Barndorff-Nielsen, Hansen, Lunde and Shephard (2009), as Anzarut and Mena use them (C.1):
 * rows outside the hours and prices that are not positive go, and rows of one instant give their median.
 */
export function cutIntoDays(series: MarketSeries, prices: Float64Array, log: CleaningLog): TradingDay[] {
  const { zone, sessions } = series.market;
  const clock = zoneClock(zone);
  const slots = slotsOf(sessions);
  const cutter = new SessionCutter(series, prices, log);
  const days: TradingDay[] = [];
  for (let date = -Infinity; cutter.row < series.time.length;) {
    const rowStart = knownAt(series, cutter.row) - Math.max(1, series.barLength);
    date = Math.max(date + DAY, tradingDay(clock.toLocal(rowStart), sessions));
    const instant = (minutes: number): number => clock.toInstant(date + minutes * MINUTE);
    const stretches = sessions.flatMap(({ open, close }) => cutter.cut(instant(open), instant(close)) ?? []);
    if (stretches.length > 0) days.push({ date, slotEnds: slotEnds(date, slots, clock), stretches });
  }
  return openDays(days, series.market, log);
}
