import { isSettled, resolveDate } from './cells/dates.ts';
import type { Notes } from './notes.ts';
import type { DateOrder } from '../market/reading-options.ts';
import { countReversals } from './rows.ts';

/** A spreadsheet set to the other order exchanges day and month wherever it can, and leaves the other dates as text. */
function undoExchange(codes: Float64Array, dates: Float64Array, order: DateOrder, notes: Notes): Float64Array {
  if (order === 'ymd' || countReversals(dates) < 2) return dates;
  const repaired = codes.map((code, run) => resolveDate(code, order === 'dmy' ? 'mdy' : 'dmy') || dates[run]);
  if (countReversals(repaired) > 0) return dates;
  notes.warnings.add(
    'Day and month are exchanged in the dates up to the 12th, as a spreadsheet does to foreign dates. They were put right.',
  );
  return repaired;
}

/** Two-digit years stand for 1950 to 2049. A history that holds both of those years began before 1950. */
function extendCentury(dates: Float64Array): Float64Array {
  const years = new Set(Array.from(dates, (date) => new Date(date).getUTCFullYear()));
  if (!years.has(1950) || !years.has(2049)) return dates;
  let first = 2049;
  while (first > 2000 && years.has(first - 1)) first--;
  return dates.map((date) => {
    const moved = new Date(date);
    return moved.getUTCFullYear() >= first ? moved.setUTCFullYear(moved.getUTCFullYear() - 100) : date;
  });
}

/** The date of each run, with the faults mended that only the whole sequence shows. */
export function resolveRuns(codes: Float64Array, order: DateOrder, notes: Notes): Float64Array {
  const dates = codes.map((code) => resolveDate(code, order));
  return codes.every(isSettled) ? dates : extendCentury(undoExchange(codes, dates, order, notes));
}
