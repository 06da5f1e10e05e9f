import { describe, expect, test } from 'vitest';
import { readSeries } from '../../../src-engine/reading/read-series.ts';
import {
  type Bar,
  columnOf,
  csvOf,
  linesOf,
  makeBars,
  onClock,
  read,
  refusalOf,
  sourceOf,
  spell,
} from '../../support/tables.ts';

const MINUTE = 60_000;
const restamp = (bars: Bar[], local: (bar: Bar) => number) => bars.map((bar) => ({ ...bar, local: local(bar) }));
const inUtc = (bars: Bar[]) => restamp(bars, ({ time }) => time);

describe('exchange hours', () => {
  test.each([
    ['America/New_York', '09:30-16:00', 'nyse'],
    ['Europe/London', '08:00-16:30', 'weekdays'],
    ['Asia/Tokyo', '09:00-11:30,12:30-15:00', 'weekdays'],
    ['Asia/Shanghai', '09:30-11:30,13:00-15:00', 'weekdays'],
    ['Asia/Kolkata', '09:15-15:30', 'weekdays'],
    ['Australia/Sydney', '10:00-16:00', 'weekdays'],
  ] as const)('%s %s, in local time or UTC and stamped at either end', (zone, hours, calendar) => {
    const bars = makeBars({ zone, hours, calendar, minutes: 15, from: '2021-03-08', days: 30 });
    for (const [written, fileZone] of [
      [bars, zone],
      [inUtc(bars), 'UTC'],
    ] as const) {
      const starts = read(csvOf(written));
      expect(starts.detected).toMatchObject({ zone, hours, calendar, fileZone, stamp: 'start' });
      expect(starts.series.time.join()).toBe(columnOf(bars, 'time').join());
      const ends = read(csvOf(restamp(written, ({ local }) => local + 15 * MINUTE)));
      expect(ends.detected).toMatchObject({ zone, hours, fileZone, stamp: 'end' });
    }
  });

  test('Frankfurt is told from London by the offset written or by a bank holiday', () => {
    const recipe = { zone: 'Europe/Berlin', hours: '09:00-17:30', calendar: 'weekdays', minutes: 30 } as const;
    const july = makeBars({ ...recipe, from: '2021-07-12', days: 5 });
    expect(read(linesOf(july, '%Y-%m-%d %H:%M+02:00,{o},{h},{l},{c}')).detected.zone).toBe('Europe/Berlin');
    const august = inUtc(makeBars({ ...recipe, from: '2021-08-23', days: 10 }));
    expect(read(csvOf(august)).detected.zone).toBe('Europe/Berlin');
    expect(read(csvOf(august.filter(({ time }) => spell(time, '%d') !== '30'))).detected.zone).toBe('Europe/London');
  });

  test("hourly bars from 09:15 are not New York's", () => {
    const bars = makeBars({ zone: 'Asia/Kolkata', hours: '09:15-15:30', calendar: 'weekdays', minutes: 60, days: 9 });
    expect(read(csvOf(bars)).detected.zone).toBe('Asia/Kolkata');
  });

  test('extended hours are recognised and said', () => {
    const isRegular = ({ local }: Bar) => spell(local, '%H:%M') >= '09:30' && spell(local, '%H:%M') < '16:00';
    const bars = makeBars({ hours: '07:00-19:00', minutes: 5, days: 8 })
      .filter((bar, row) => isRegular(bar) || row % 5 < 3)
      .map((bar) => ({ ...bar, volume: isRegular(bar) ? bar.volume : 300 }));
    for (const written of [bars, inUtc(bars)]) {
      const { detected, assumptions, series } = read(csvOf(written));
      expect(detected).toMatchObject({ zone: 'America/New_York', hours: '09:30-16:00' });
      expect(assumptions.join()).toContain('extended hours');
      expect(series.time).toEqual(columnOf(bars, 'time'));
    }
  });

  test('half days, gaps and thin trading do not move the hours', () => {
    const bars = makeBars({ minutes: 5, days: 20 }).filter(
      (bar, row) => (row * row) % 7 < 3 && !(row < 78 && spell(bar.local, '%H') >= '13'),
    );
    const { detected, series } = read(csvOf(bars));
    expect([detected.hours, series.barLength]).toEqual(['09:30-16:00', 5 * MINUTE]);
  });

  test('bars that end at 59 seconds are stamped at their end', () => {
    const bars = makeBars({ minutes: 5, days: 3 });
    const lines = linesOf(
      restamp(bars, ({ local }) => local + 5 * MINUTE - 1),
      '%Y-%m-%d %H:%M:%S.%f,{o},{h},{l},{c}',
    );
    const { series } = read(lines);
    expect([series.stamp, series.time[0]]).toEqual(['end', bars[1].time]);
  });

  test.each(['10:00-13:00,14:30-18:00', '08:00-22:00', '22:00-05:00'])(
    'the hours %s of no known exchange are read off the rows',
    (hours) => {
      const bars = makeBars({ hours, zone: 'UTC', calendar: 'weekdays', minutes: 10, days: 10 });
      expect(read(csvOf(bars)).detected).toMatchObject({ hours, zone: 'UTC', stamp: 'start' });
      expect(read(csvOf(restamp(bars, ({ local }) => local + 10 * MINUTE))).detected).toMatchObject({
        hours,
        stamp: 'end',
      });
    },
  );

  test('unknown hours in UTC are put on the clock on which they stand still', () => {
    const bars = makeBars({ hours: '08:00-22:00', zone: 'Europe/Berlin', calendar: 'weekdays', minutes: 30, days: 50 });
    expect(read(csvOf(inUtc(bars))).detected).toMatchObject({ hours: '08:00-22:00', zone: 'Europe/Berlin' });
  });

  test('what the user states is kept', () => {
    const bars = makeBars({ minutes: 30, days: 30 });
    const stated = { zone: 'America/Toronto', hours: '10:00-15:00', calendar: 'weekdays', stamp: 'end' } as const;
    expect(read(csvOf(bars), stated).detected).toMatchObject(stated);
    expect(read(csvOf(inUtc(bars)), { zone: 'America/New_York' }).series.time).toEqual(columnOf(bars, 'time'));
    expect(read(csvOf(bars), { fileZone: 'UTC' }).series.time).toEqual(columnOf(bars, 'local'));
  });
});

describe('round the clock', () => {
  test.each([
    ['17:00-17:00', 'America/New_York'],
    ['17:00-17:00', 'UTC'],
    ['17:00-17:00', 'Etc/GMT+5'],
    ['18:00-17:00', 'America/Chicago'],
    ['17:00-17:00', 'Europe/Athens'],
  ])('a week of %s in New York, written in %s', (hours, fileZone) => {
    const bars = makeBars({ hours, calendar: 'weekdays', minutes: 60, days: 50, from: '2021-01-25' }).filter(
      ({ local }) => spell(local, '%m%d') !== '0314',
    );
    const { detected, series } = read(csvOf(restamp(bars, ({ time }) => onClock(time, fileZone))));
    expect(detected).toMatchObject({ zone: 'America/New_York', hours, fileZone, calendar: 'weekdays', stamp: 'start' });
    expect(series.time).toEqual(columnOf(bars, 'time'));
  });

  test.each([15, 60])("a broker's week of %i-minute bars runs from Monday to Friday all year", (minutes) => {
    const bars = makeBars({ hours: '17:00-17:00', calendar: 'weekdays', minutes, days: 50, from: '2021-01-25' });
    const text = csvOf(restamp(bars, ({ local }) => local + 7 * 60 * MINUTE));
    const { detected, series } = read(text);
    expect(detected).toMatchObject({ hours: '17:00-17:00', fileZone: 'America/New_York+7', stamp: 'start' });
    expect(series.time.join()).toBe(columnOf(bars, 'time').join());
    expect(read(text, detected).series.time.join()).toBe(series.time.join());
  });

  test('futures show their clock by the daily pause, without a weekend', () => {
    const bars = makeBars({ hours: '18:00-17:00', calendar: 'weekdays', minutes: 30, days: 3, from: '2021-07-13' });
    for (const written of [bars, inUtc(bars)]) {
      const { detected, series } = read(csvOf(written));
      expect([detected.hours, series.time]).toEqual(['18:00-17:00', columnOf(bars, 'time')]);
    }
  });

  test('a market that never closes keeps both passes through the hour that the clocks repeat', () => {
    const bars = makeBars({
      hours: '00:00-24:00',
      zone: 'UTC',
      calendar: 'everyday',
      minutes: 30,
      from: '2021-10-25',
      days: 10,
    });
    expect(read(csvOf(bars)).detected).toMatchObject({ zone: 'UTC', hours: '00:00-24:00', calendar: 'everyday' });
    const local = restamp(bars, ({ time }) => onClock(time, 'Europe/Berlin'));
    for (const rows of [local, [...local].reverse()]) {
      const { series } = read(csvOf(rows), { fileZone: 'Europe/Berlin' });
      expect([series.time, series.columns.close]).toEqual([columnOf(bars, 'time'), columnOf(bars, 'close')]);
    }
  });
});

test.each(['nyse', 'weekdays', 'everyday'] as const)('daily rows show the calendar %s', (calendar) => {
  expect(read(csvOf(makeBars({ calendar, days: 200 }))).series.market.calendar).toBe(calendar);
});

describe('the order of day and month', () => {
  const datesOf = (...dates: string[]) => ['Date,Close', ...dates.map((date, row) => `${date},${10 + row}`)];
  const months = Array.from({ length: 30 }, (_, month) => Date.UTC(2019, month, 1));

  test.each<[string, string[], string]>([
    ['a day past 12', datesOf('01/02/2021', '13/02/2021'), 'dmy'],
    [
      'successive days',
      datesOf('03/01/2021', '03/02/2021', '03/03/2021', '03/04/2021', '03/05/2021', '03/08/2021'),
      'mdy',
    ],
    ['a Sunday', datesOf('01/02/1998 09:30', '01/02/1998 09:31'), 'mdy'],
    ['firsts of months', datesOf(...months.map((time) => spell(time, '%d/%m/%Y'))), 'dmy'],
    ['the custom for a named month', datesOf('10-Mar-21 09:30', '10-Mar-21 09:31'), 'dmy'],
    ['the sequence, against that custom', ['Date,Close', ...linesOf(makeBars(), '%y-%b-%d,{c}')], 'ymd'],
    ['short years', ['Date,Close', ...linesOf(makeBars(), '%y-%m-%d,{c}')], 'ymd'],
  ])('is settled by %s', (_, lines, dateOrder) => expect(read(lines).detected.dateOrder).toBe(dateOrder));

  test('is settled by a row far beyond the sample', () => {
    const bars = makeBars({ minutes: 1, from: '2021-04-12', days: 3 }).slice(0, 1000);
    const { series } = read(linesOf([...bars.slice(0, 390), ...bars], '%d/%m/%Y %H:%M,{c}'));
    expect(series.time).toEqual(columnOf(bars, 'time'));
  });

  test('is asked where nothing settles it', () => {
    const lines = datesOf('03/02/2021 09:30', '03/02/2021 09:31');
    expect(refusalOf(() => read(lines)).question).toEqual({
      field: 'dateOrder',
      choices: [
        { value: 'dmy', label: 'Day, month, year (2021-02-03)' },
        { value: 'mdy', label: 'Month, day, year (2021-03-02)' },
      ],
    });
    expect(spell(read(lines, { dateOrder: 'mdy' }).series.time[0], '%b')).toBe('Mar');
    const nextDay = sourceOf(datesOf('03/15/2021 09:30', '03/15/2021 09:31'));
    expect(readSeries([sourceOf(lines), nextDay]).detected.dateOrder).toBe('mdy');
  });

  test('is asked where a file mixes both', () => {
    const lines = makeBars().map(({ time }, row) => spell(time, row % 2 ? '%d/%m/%Y' : '%m/%d/%Y'));
    expect(refusalOf(() => read(datesOf(...lines))).problem).toMatch(/no one order/);
  });

  test('is put right where a spreadsheet has exchanged them', () => {
    const bars = makeBars();
    const { series, warnings } = read(
      datesOf(...bars.map(({ time }) => spell(time, spell(time, '%d') <= '12' ? '%m/%d/%Y' : '%d/%m/%Y'))),
    );
    expect(series.time).toEqual(columnOf(bars, 'time'));
    expect(warnings.join()).toContain('exchanged');
  });

  test('two-digit years reach back before 1950 if the history does', () => {
    const bars = makeBars({ from: '1948-11-01', days: 330, calendar: 'weekdays' });
    expect(read(linesOf(bars, '%m/%d/%y,{c}')).series.time).toEqual(columnOf(bars, 'time'));
  });

  test('monthly rows are read as months', () => {
    expect(read(datesOf(...months.map((time) => spell(time, '%b %Y')))).assumptions.join()).toContain('monthly');
  });
});
