import { DAY, weekdayOf } from '../zone.ts';
import { dateOf, easterHolidays, listed, SUNDAY, withSubstitutes } from './rules.ts';

const FIRST_LUNAR_YEAR = 1999;

/**
 * For each year, as MMDD: Lunar New Year, the Buddha's birthday, Tuen Ng, Mid-Autumn and Chung Yeung. They are the days
 * 1/1, 4/8, 5/5, 8/15 and 9/9 of the Chinese calendar, as Python's lunardate gives them.
 */
const LUNAR_FESTIVALS = [
  '0216 0522 0618 0924 1017',
  '0205 0511 0606 0912 1006',
  '0124 0430 0625 1001 1025',
  '0212 0519 0615 0921 1014',
  '0201 0508 0604 0911 1004',
  '0122 0526 0622 0928 1022',
  '0209 0515 0611 0918 1011',
  '0129 0505 0531 1006 1030',
  '0218 0524 0619 0925 1019',
  '0207 0512 0608 0914 1007',
  '0126 0502 0528 1003 1026',
  '0214 0521 0616 0922 1016',
  '0203 0510 0606 0912 1005',
  '0123 0428 0623 0930 1023',
  '0210 0517 0612 0919 1013',
  '0131 0506 0602 0908 1002',
  '0219 0525 0620 0927 1021',
  '0208 0514 0609 0915 1009',
  '0128 0503 0530 1004 1028',
  '0216 0522 0618 0924 1017',
  '0205 0512 0607 0913 1007',
  '0125 0430 0625 1001 1025',
  '0212 0519 0614 0921 1014',
  '0201 0508 0603 0910 1004',
  '0122 0526 0622 0929 1023',
  '0210 0515 0610 0917 1011',
  '0129 0505 0531 1006 1029',
  '0217 0524 0619 0925 1018',
  '0206 0513 0609 0915 1008',
  '0126 0502 0528 1003 1026',
  '0213 0520 0616 0922 1016',
  '0203 0509 0605 0912 1005',
  '0123 0528 0624 1001 1024',
  '0211 0516 0612 0919 1012',
  '0131 0506 0601 0908 1001',
  '0219 0525 0620 0927 1020',
  '0208 0515 0610 0916 1009',
  '0128 0503 0530 1004 1027',
  '0215 0522 0618 0924 1017',
  '0204 0511 0607 0913 1007',
  '0124 0430 0527 1002 1026',
  '0212 0518 0614 0920 1014',
];

export const LAST_LUNAR_YEAR = FIRST_LUNAR_YEAR + LUNAR_FESTIVALS.length - 1;

const SPECIAL_CLOSURES = listed('1999-12-31 2015-09-03');

function lunarHolidays(year: number): number[] {
  const festivals = LUNAR_FESTIVALS[year - FIRST_LUNAR_YEAR]?.split(' ');
  if (!festivals) return [];
  const [newYear, buddha, tuenNg, midAutumn, chungYeung] = festivals.map((day) =>
    dateOf(year, Number(day.slice(0, 2)), Number(day.slice(2))),
  );
  // Before 2012 the day before stood in for a Sunday in these two festivals, and that was never a trading day.
  const newYearDays = [newYear, newYear + DAY, newYear + 2 * DAY, midAutumn + DAY];
  return [...newYearDays.filter((date) => year >= 2012 || weekdayOf(date) !== SUNDAY), buddha, tuenNg, chungYeung];
}

/** The day on which the sun reaches 15° of longitude, from that of 2000 and the length of the tropical year. */
function chingMing(year: number): number {
  return dateOf(year, 4, Math.floor(4.81 + 0.2422 * (year - 2000)) - Math.floor((year - 2000) / 4));
}

export function hongKongHolidays(year: number): number[] {
  const [goodFriday, easterMonday] = easterHolidays(year);
  const fixed = [dateOf(year, 1, 1), dateOf(year, 5, 1), dateOf(year, 7, 1), dateOf(year, 10, 1)];
  const christmas = [dateOf(year, 12, 25), dateOf(year, 12, 26)];
  const all = [goodFriday, easterMonday, ...fixed, ...christmas, chingMing(year), ...lunarHolidays(year)];
  return [...withSubstitutes(all, SUNDAY), ...SPECIAL_CLOSURES];
}
