import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { futureSteps, isTradingDay } from '../../../src-engine/market/calendar.ts';
import { CALENDAR_NAMES, type CalendarName } from '../../../src-engine/market/holidays/calendars.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import { calendarWarning } from '../../../src-engine/market/quality/calendar-knowledge.ts';
import { DAY } from '../../../src-engine/market/zone.ts';
import { readHolidays } from '../../../src-engine/reading/holidays.ts';
import quantLib from '../../fixtures/quantlib-holidays.json' with { type: 'json' };
import { barsAsCsv, madeUpBars } from '../../support/bars.ts';
import { closeLines, dayBars, prepared } from '../../support/daily-bars.ts';
import { hasMarketData, marketFile } from '../../support/market-data.ts';
import { read, sourceOf } from '../../support/tables.ts';

const named = (date: number) => new Date(date).toISOString().slice(0, 10);
const daysOf = (year: string) =>
  Array.from({ length: 366 }, (_, day) => Date.parse(year) + day * DAY).filter((date) => named(date).startsWith(year));

// Unlike QuantLib's calendars, and as their indices show, the exchanges in Frankfurt and Zurich close on these eves, and
// that in Sydney opens on the bank holidays of New South Wales.
const DIFFERENCES: Partial<Record<string, RegExp>> = {
  xetra: /^12-31/,
  zurich: /^12-(24|31)/,
  sydney: /^(08|10)-|^04-2[67]/,
};

test.each(Object.entries(quantLib.holidays))('the holidays of %s are those of QuantLib', (name, years) => {
  const compared = (days: string[]) => days.filter((day) => !DIFFERENCES[name]?.test(day));
  for (const [year, listed] of Object.entries<string>(years)) {
    const closed = daysOf(year).filter(
      (date) => isTradingDay(date, 'weekdays') && !isTradingDay(date, name as CalendarName),
    );
    expect(compared(closed.map((date) => named(date).slice(5))), year).toEqual(compared(listed.split(' ')));
  }
});

describe('a calendar is found', () => {
  test.each(CALENDAR_NAMES)('from the closed days of %s', (calendar) => {
    const { series } = read(closeLines(dayBars({ calendar, days: 800 })));
    expect(series.market.calendar).toBe(calendar);
    // Project format 1 stored any other exchange as weekdays.
    if (calendar === 'everyday') return;
    const stored = { ...series, findings: undefined, market: { ...series.market, calendar: 'weekdays' as const } };
    expect(prepareHistory(stored).history.market.calendar).toBe(calendar);
  });

  test.each([
    ['tokyo', 'Asia/Tokyo', '09:00-11:30,12:30-15:00'],
    ['sunday-thursday', 'Asia/Riyadh', '10:00-15:00'],
  ] as const)('from intraday rows of %s', (calendar, zone, hours) => {
    const { series } = read(barsAsCsv(madeUpBars({ days: 90, barMinutes: 30, calendar, zone, hours }).series));
    expect([series.market.calendar, prepareHistory(series).history.days.time.length]).toEqual([calendar, 90]);
  });
});

test("the user's holidays are skipped, as far as they go", () => {
  const holidays = readHolidays([sourceOf('Holiday,Date\nFestival,2022-03-29\nEve (half day),2022-03-30\n')]);
  const { history } = prepared(closeLines(dayBars({ calendar: 'weekdays', days: 60 })), {}, { holidays });
  expect(Array.from(futureSteps(history, 'day', 2).time, named)).toEqual(['2022-03-28', '2022-03-30']);
  expect(calendarWarning(history.market, Date.parse('2022-12-30'))).toBeUndefined();
  expect(calendarWarning(history.market, Date.parse('2023-01-02'))).toContain('2022');
});

test.skipIf(!hasMarketData)('from real indices up to 2021, no day of 2022 is wrong', () => {
  const [header, ...lines] = gunzipSync(readFileSync(marketFile('panels', 'world_indices_16_daily.csv.gz')))
    .toString()
    .trim()
    .split(/\r?\n/);
  for (const symbol of ['FTSE', 'GDAXI', 'FCHI', 'SSMI', 'GSPTSE', 'AXJO', 'N225', 'HSI']) {
    const own = lines.filter((line) => line.endsWith(`,${symbol}`));
    const { market } = read([header, ...own.filter((line) => line < '2022')]).series;
    const traded = new Set(own.map((line) => line.slice(0, 10)));
    const wrong = daysOf('2022').filter((date) => isTradingDay(date, market) !== traded.has(named(date)));
    expect(wrong.map(named), symbol).toEqual([]);
  }
});
