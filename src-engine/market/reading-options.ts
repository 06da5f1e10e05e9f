import { z } from 'zod';
import { field, type FieldNotes } from '../core/options.ts';
import { CALENDAR_NAMES, type CalendarName, CALENDARS } from './holidays/calendars.ts';
import { dateList } from './quality/corrections.ts';

const text = () => z.string().trim().min(1).optional();

function choice<Value extends string>(choiceLabels: Record<Value, string>, notes: FieldNotes) {
  return field(z.enum(Object.keys(choiceLabels) as [Value, ...Value[]]).optional(), { ...notes, choiceLabels });
}

export const DATE_ORDERS = { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' };

export const UNITS = {
  decimal: 'Decimal (0.01 is 1%; a variance in its square)',
  percent: 'Percent (1 is 1%; a variance in its square)',
  'daily-volatility-decimal': 'Daily volatility, decimal',
  'daily-volatility-percent': 'Daily volatility, percent',
  'annual-volatility-decimal': 'Annualised volatility, decimal',
  'annual-volatility-percent': 'Annualised volatility, percent',
  'annual-variance-decimal': 'Annualised variance, decimal',
  'annual-variance-percent': 'Annualised variance, percent squared',
};

export const KINDS = {
  bars: 'Open, high, low and close bars',
  closes: 'Closing prices',
  trades: 'Trades',
  quotes: 'Bid and ask quotes',
  realized: 'Daily realized measures',
  returns: 'Returns',
};

const CALENDAR_LABELS = Object.fromEntries(CALENDAR_NAMES.map((name) => [name, CALENDARS[name].label])) as Record<
  CalendarName,
  string
>;
const CHANGES = { percent: 'In percent, as of a price', points: 'In points, as of a yield or a spread' };
const STAMPS = { start: 'Start of the bar', end: 'End of the bar' };
const DECIMAL_MARKS = { point: 'Point (1,234.5)', comma: 'Comma (1.234,5)' };
const DELIMITERS = { comma: 'Comma', semicolon: 'Semicolon', tab: 'Tab', bar: 'Vertical bar', space: 'Spaces' };

/** Overrides of what is detected in a file. Whatever is left out is worked out from the content. */
export const readingOptions = z.strictObject({
  column: field(text(), {
    label: 'Value column',
    help: 'The column of prices, returns or realized variance, by name or by number from 1.',
  }),
  symbol: field(text(), { label: 'Symbol', help: 'The symbol to read from a file that holds several.' }),
  dateOrder: choice(DATE_ORDERS, {
    label: 'Date order',
    help: 'The order of day, month and year in a date such as 01/02/03.',
  }),
  zone: field(text(), {
    label: 'Market time zone',
    help: 'The zone of the trading hours, such as America/New_York. Times without an offset are read in it too.',
  }),
  hours: field(text(), {
    label: 'Trading hours',
    help: 'The trading hours, such as 09:30-16:00, 09:00-11:30,12:30-15:00 around a lunch break, or 17:00-17:00 for currencies.',
  }),
  unit: choice(UNITS, { label: 'Unit', help: 'The unit of returns or realized measures. Prices need none.' }),
  changes: choice(CHANGES, {
    label: 'Changes',
    help: 'Whether moves are log returns, or changes of a level that may be zero or negative.',
    advanced: true,
  }),
  adjustSplits: field(z.boolean().optional(), {
    label: 'Adjust for splits',
    help: 'Stores the prices before each suspected split rescaled. Volatility leaves such a split out either way.',
  }),
  timeColumn: field(text(), {
    label: 'Time column',
    help: 'The column of dates by name or number; two joined by + for a date and a time of day; or "none".',
    advanced: true,
  }),
  fileZone: field(text(), {
    label: 'Zone of the times in the file',
    help: "The zone of times without an offset where it is not the market's, such as UTC, or America/New_York+7 for a currency broker's clock.",
    advanced: true,
  }),
  kind: choice(KINDS, { label: 'Kind of data', help: 'What a row holds.', advanced: true }),
  calendar: choice(CALENDAR_LABELS, {
    label: 'Calendar',
    help: 'Which future days trade, and so how many days make a year.',
    advanced: true,
  }),
  holidays: field(dateList(5000), {
    label: 'Further holidays',
    help: 'Closed days that the calendar lacks, as YYYY-MM-DD. The command line also takes a file of dates.',
    advanced: true,
  }),
  stamp: choice(STAMPS, {
    label: 'Bar time',
    help: "Whether an intraday bar's time is its start or its end.",
    advanced: true,
  }),
  decimalMark: choice(DECIMAL_MARKS, {
    label: 'Decimal mark',
    help: 'The mark before the fraction of a number.',
    advanced: true,
  }),
  delimiter: choice(DELIMITERS, { label: 'Separator', help: 'What stands between two columns.', advanced: true }),
  encoding: field(text(), {
    label: 'Text encoding',
    help: 'The character set, such as utf-8, utf-16le, windows-1252, windows-1251, gbk or shift_jis.',
    advanced: true,
  }),
  sheet: field(text(), {
    label: 'Sheet or archive member',
    help: 'The sheet of a workbook, or the one file of a zip archive, to read.',
    advanced: true,
  }),
});

export type ReadingOptions = z.infer<typeof readingOptions>;
export type DateOrder = keyof typeof DATE_ORDERS;
export type Unit = keyof typeof UNITS;
