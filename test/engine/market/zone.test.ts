import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src-engine/core/errors.ts';
import { formatInstant } from '../../../src-engine/core/wording/instants.ts';
import { formatHours, parseHours, slotEnds, slotsOf, tradingDay } from '../../../src-engine/market/hours.ts';
import { isZone, weekdayOf, zoneClock } from '../../../src-engine/market/zone.ts';

const utc = (text: string) => Date.parse(`${text}Z`);
const zones = fc.constantFrom('America/New_York', 'Europe/London', 'Australia/Lord_Howe', 'Asia/Kolkata', 'UTC');
const instants = fc.integer({ min: -1e9, max: 2.2e9 }).map((seconds) => seconds * 1000);

describe('zones', () => {
  test('instants are written as Intl writes them', () => {
    const property = fc.property(zones, instants, (timeZone, instant) => {
      expect(formatInstant(instant, 'seconds', timeZone)).toBe(new Date(instant).toLocaleString('sv-SE', { timeZone }));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('the shorter formats, and a missing instant', () => {
    expect(formatInstant(utc('2020-03-09T02:30:45'), 'date', 'America/New_York')).toBe('2020-03-08');
    expect(formatInstant(utc('2020-03-09T02:30:45'), 'dateTime')).toBe('2020-03-09 02:30');
    expect(formatInstant(NaN, 'date')).toBe('');
  });

  test('a local time leads back to its instant', () => {
    const property = fc.property(zones, instants, (zone, instant) => {
      const clock = zoneClock(zone);
      expect(clock.toInstant(clock.toLocal(instant), instant)).toBe(instant);
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  test('a skipped time moves forward, and a repeated one follows the row before', () => {
    const clock = zoneClock('America/New_York');
    expect(clock.toInstant(utc('2019-03-10T02:30'))).toBe(utc('2019-03-10T07:30'));
    expect(clock.toInstant(utc('2019-11-03T01:30'))).toBe(utc('2019-11-03T05:30'));
    expect(clock.toInstant(utc('2019-11-03T01:30'), utc('2019-11-03T05:59'))).toBe(utc('2019-11-03T06:30'));
  });

  test('an unknown zone is an input error', () => {
    expect([isZone('Asia/Tokyo'), isZone('Mars/Olympus')]).toEqual([true, false]);
    expect(() => zoneClock('Mars/Olympus')).toThrow(InputError);
  });

  test('weekdays count from Monday, before 1970 too', () => {
    expect(['2024-01-01T00:00', '2024-01-07T23:59', '1929-10-29T12:00'].map(utc).map(weekdayOf)).toEqual([0, 6, 1]);
  });
});

describe('trading hours', () => {
  test.each([
    ['09:30-16:00', [570, 960], 26],
    ['09:00-11:30,12:30-15:00', [540, 690, 750, 900], 20],
    ['17:00-17:00', [-420, 1020], 96],
    ['00:00-24:00', [0, 1440], 96],
    ['21:00-02:30,09:00-15:10', [-180, 150, 540, 910], 47],
  ])('%s', (text, minutes, slotCount) => {
    const sessions = parseHours(text);
    expect(sessions.flatMap(({ open, close }) => [open, close])).toEqual(minutes);
    expect(formatHours(sessions)).toBe(text);
    expect(slotsOf(sessions)).toHaveLength(slotCount);
  });

  test.each(['', '9-4', '09:30-25:00', '09:61-16:00', '09:00-13:00,12:00-15:00'])('"%s" is refused', (text) => {
    expect(() => parseHours(text)).toThrow(InputError);
  });

  test('a currency day starts on the evening before', () => {
    const sessions = parseHours('17:00-17:00');
    expect(tradingDay(utc('2019-01-06T17:00'), sessions)).toBe(utc('2019-01-07T00:00'));
    expect(tradingDay(utc('2019-01-07T16:59'), sessions)).toBe(utc('2019-01-07T00:00'));
  });

  test('slot ends never run backwards when the clocks change', () => {
    const ends = slotEnds(utc('2019-03-10T00:00'), slotsOf(parseHours('00:00-24:00')), zoneClock('America/New_York'));
    expect(ends).toEqual(ends.slice().sort());
    expect(new Set(ends).size).toBe(92);
  });
});
