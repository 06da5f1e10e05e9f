/** The closed days of a year at the exchanges of Europe, Canada and Australia. */
import { DAY } from '../zone.ts';
import { dateOf, easter, easterHolidays, listed, MONDAY, nthMonday, onOrAfter, withSubstitutes } from './rules.ts';

function newYearAndChristmas(year: number): number[] {
  return [dateOf(year, 1, 1), dateOf(year, 12, 25), dateOf(year, 12, 26)];
}

/** The millennium, royal occasions, and the bank holidays that were moved for a jubilee or an anniversary. */
const LONDON_CLOSURES = listed(
  '1995-05-08 1999-12-31 2002-06-03 2002-06-04 2011-04-29 2012-06-04 2012-06-05 2020-05-08 2022-06-02 2022-06-03 2022-09-19 2023-05-08',
);

export function londonHolidays(year: number): number[] {
  return [
    ...withSubstitutes(newYearAndChristmas(year)),
    ...easterHolidays(year),
    ...([1995, 2020].includes(year) ? [] : [nthMonday(year, 5, 1)]),
    ...([2002, 2012, 2022].includes(year) ? [] : [onOrAfter(dateOf(year, 5, 25), MONDAY)]),
    onOrAfter(dateOf(year, 8, 25), MONDAY),
    ...LONDON_CLOSURES,
  ];
}

export function euronextHolidays(year: number): number[] {
  return [...newYearAndChristmas(year), ...easterHolidays(year), dateOf(year, 5, 1)];
}

const whitMonday = (year: number): number => easter(year) + 50 * DAY;

/** German Unity Day and the Reformation's anniversary, in the years in which the exchange kept them. */
const XETRA_CLOSURES = listed('2014-10-03 2016-10-03 2017-10-03 2017-10-31 2018-10-03 2019-10-03');

export function xetraHolidays(year: number): number[] {
  return [
    ...euronextHolidays(year),
    ...(year === 2007 || (year >= 2015 && year <= 2021) ? [whitMonday(year)] : []),
    dateOf(year, 12, 24),
    dateOf(year, 12, 31),
    ...XETRA_CLOSURES,
  ];
}

export function zurichHolidays(year: number): number[] {
  const ascension = easter(year) + 39 * DAY;
  return [
    ...euronextHolidays(year),
    dateOf(year, 1, 2),
    ascension,
    whitMonday(year),
    dateOf(year, 8, 1),
    dateOf(year, 12, 24),
    dateOf(year, 12, 31),
  ];
}

export function torontoHolidays(year: number): number[] {
  const [goodFriday] = easterHolidays(year);
  const victoriaDay = onOrAfter(dateOf(year, 5, 18), MONDAY);
  return [
    ...withSubstitutes([...newYearAndChristmas(year), dateOf(year, 7, 1)]),
    ...(year >= 2008 ? [nthMonday(year, 2, 3)] : []),
    goodFriday,
    victoriaDay,
    nthMonday(year, 8, 1),
    nthMonday(year, 9, 1),
    nthMonday(year, 10, 2),
  ];
}

/** Two substitutes for Anzac Day, which has none as a rule, and a day of mourning. */
const SYDNEY_CLOSURES = listed('2010-04-26 2011-04-26 2022-09-22');

export function sydneyHolidays(year: number): number[] {
  return [
    ...withSubstitutes([...newYearAndChristmas(year), dateOf(year, 1, 26)]),
    ...easterHolidays(year),
    dateOf(year, 4, 25),
    nthMonday(year, 6, 2),
    ...SYDNEY_CLOSURES,
  ];
}
