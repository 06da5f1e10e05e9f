import { DAY } from '../zone.ts';
import { dateOf, listed, nthMonday, SUNDAY, withSubstitutes } from './rules.ts';

/** The enthronement of 2019, the holidays that moved for the Olympic Games, and the outage of 1 October 2020. */
const SPECIAL_CLOSURES = listed(
  '2019-04-30 2019-05-01 2019-05-02 2019-10-22 2020-07-23 2020-07-24 2020-08-10 2020-10-01 2021-07-22 2021-07-23 2021-08-09',
);

/** The day of the month of an equinox in Japan, from that of 1980 and the length of the tropical year. Holds to 2099. */
function equinoxDay(year: number, dayIn1980: number): number {
  return Math.floor(dayIn1980 + 0.242194 * (year - 1980)) - Math.floor((year - 1980) / 4);
}

/** Marine Day, Mountain Day and Sports Day. */
function summerHolidays(year: number): number[] {
  if (year === 2020 || year === 2021) return [];
  return [
    ...(year >= 1996 ? [year >= 2003 ? nthMonday(year, 7, 3) : dateOf(year, 7, 20)] : []),
    ...(year >= 2016 ? [dateOf(year, 8, 11)] : []),
    year >= 2000 ? nthMonday(year, 10, 2) : dateOf(year, 10, 10),
  ];
}

export function tokyoHolidays(year: number): number[] {
  const respectForTheAged = year >= 2003 ? nthMonday(year, 9, 3) : dateOf(year, 9, 15);
  const autumnEquinox = dateOf(year, 9, equinoxDay(year, 23.2488));
  const national = [
    year >= 2000 ? nthMonday(year, 1, 2) : dateOf(year, 1, 15),
    dateOf(year, 2, 11),
    ...(year === 2019 ? [] : [year > 2019 ? dateOf(year, 2, 23) : dateOf(year, 12, 23)]),
    dateOf(year, 3, equinoxDay(year, 20.8431)),
    dateOf(year, 4, 29),
    dateOf(year, 5, 3),
    ...(year >= 2007 ? [dateOf(year, 5, 4)] : []),
    dateOf(year, 5, 5),
    ...summerHolidays(year),
    respectForTheAged,
    autumnEquinox,
    dateOf(year, 11, 3),
    dateOf(year, 11, 23),
  ];
  // A day between two holidays is one as well.
  const between = [dateOf(year, 5, 4), ...(autumnEquinox - respectForTheAged === 2 * DAY ? [autumnEquinox - DAY] : [])];
  const yearEnd = [dateOf(year, 1, 1), dateOf(year, 1, 2), dateOf(year, 1, 3), dateOf(year, 12, 31)];
  return [...withSubstitutes(national, SUNDAY), ...between, ...yearEnd, ...SPECIAL_CLOSURES];
}
