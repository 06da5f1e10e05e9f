import { describe, expect, test } from 'vitest';
import { formatInstant } from '../../../src-engine/core/wording/instants.ts';
import { daysPerYear, futureSteps } from '../../../src-engine/market/calendar.ts';
import { sliceHistory } from '../../../src-engine/market/history.ts';
import { closesEarlyOnNyse, isNyseOpen } from '../../../src-engine/market/nyse.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import { DAY, weekdayOf } from '../../../src-engine/market/zone.ts';
import { type BarOptions, madeUpBars } from '../../support/bars.ts';

function weekdaysOf(year: number, keep: (date: number) => boolean): string {
  const dates = Array.from({ length: 366 }, (_, day) => Date.UTC(year, 0, 1) + day * DAY);
  const kept = dates.filter((date) => date < Date.UTC(year + 1, 0, 1) && weekdayOf(date) < 5 && keep(date));
  return kept.map((date) => formatInstant(date, 'date').slice(5)).join(' ');
}

const historyOf = (options: BarOptions) => prepareHistory(madeUpBars({ barMinutes: 15, ...options }).series).history;

describe('the NYSE calendar', () => {
  test.each([
    [2012, '01-02 01-16 02-20 04-06 05-28 07-04 09-03 10-29 10-30 11-22 12-25', '07-03 11-23 12-24'],
    [2021, '01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24', '11-26'],
    [2022, '01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26', '11-25'],
    [2025, '01-01 01-09 01-20 02-17 04-18 05-26 06-19 07-04 09-01 11-27 12-25', '07-03 11-28 12-24'],
  ])('%i', (year, holidays, earlyCloses) => {
    expect(weekdaysOf(year, (date) => !isNyseOpen(date))).toBe(holidays);
    expect(weekdaysOf(year, closesEarlyOnNyse)).toBe(earlyCloses);
  });
});

describe('future steps', () => {
  test('skip Thanksgiving and the afternoon after it', () => {
    const history = historyOf({ start: '2021-11-22', days: 3 });
    const days = futureSteps(history, 'day', 2);
    expect([...days.time].map((date) => formatInstant(date, 'date'))).toEqual(['2021-11-26', '2021-11-29']);
    expect([...days.weekday]).toEqual([4, 0]);
    const { time, slot } = futureSteps(history, '15m', 15);
    const written = [0, 13, 14].map((step) => formatInstant(time[step], 'dateTime', history.market.zone));
    expect(written).toEqual(['2021-11-26 09:45', '2021-11-26 13:00', '2021-11-29 09:45']);
    expect([...slot.subarray(12)]).toEqual([12, 13, 0]);
  });

  test.each<[BarOptions, number]>([
    [{}, 252],
    [{ hours: '09:00-11:30,12:30-15:00', zone: 'Asia/Tokyo', calendar: 'weekdays' }, 252],
    [{ hours: '17:00-17:00', calendar: 'weekdays' }, 260],
    [{ hours: '00:00-24:00', zone: 'UTC', calendar: 'everyday' }, 365],
  ])('are the rows that then come, across a clock change, for %j', (options, yearLength) => {
    const history = historyOf({ start: '2021-03-10', days: 8, ...options });
    const { slots, slotsPerDay } = history;
    for (const end of [7, slotsPerDay, 2 * slotsPerDay + 10]) {
      const count = 4 * slotsPerDay;
      const future = futureSteps(sliceHistory(history, '15m', 0, end), '15m', count);
      for (const key of ['time', 'weekday', 'slot'] as const)
        expect(future[key]).toEqual(slots?.[key].slice(end, end + count));
    }
    expect(futureSteps(sliceHistory(history, 'day', 0, 2), 'day', 6).time).toEqual(history.days.time.slice(2));
    expect(daysPerYear({ market: history.market, frequency: 'intraday' })).toBe(yearLength);
  });
});
