import { formatInstant } from '../core/wording/instants.ts';
import type { ReadingOptions } from '../market/reading-options.ts';
import type { ByteSource } from '../market/series.ts';
import { InputError } from '../core/errors.ts';
import { quote } from './notes.ts';
import { readTextTables, settleListDates, stampOfCell } from './text-table.ts';

/** Exchanges list their half days among their holidays. */
const STILL_TRADES = /early|half|partial|short/i;

/** The first date on each line of the files, as `YYYY-MM-DD`. */
export function readHolidays(files: ByteSource[], { dateOrder }: ReadingOptions = {}): string[] {
  return readTextTables(files, {}).flatMap(({ name, rows }) => {
    const codes = rows
      .filter(({ cells }) => !cells.some((cell) => STILL_TRADES.test(cell)))
      .flatMap(({ cells }) => cells.map((cell) => stampOfCell(cell)).find(Boolean)?.date ?? []);
    const dates = settleListDates(name, codes, dateOrder).filter(Number.isFinite);
    if (dates.length === 0)
      throw new InputError(`${quote(name)} holds no dates.`, 'List one holiday a line, as 2024-12-25.');
    return dates.map((date) => formatInstant(date, 'date'));
  });
}
