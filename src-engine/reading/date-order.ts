import { InputError } from '../core/errors.ts';
import { formatInstant } from '../core/wording/instants.ts';
import { median } from '../numeric/statistics.ts';
import { DAY, weekdayOf } from '../market/zone.ts';
import { ALL_ORDERS, isSettled, namesMonth, resolveDate } from './cells/dates.ts';
import { resolveRuns } from './date-repairs.ts';
import { type Notes, quote } from './notes.ts';
import { DATE_ORDERS, type DateOrder } from '../market/reading-options.ts';
import { noValidRows, type Table } from './read-table.ts';
import { countReversals, dropUntimed, shiftTimes } from './rows.ts';

// Costs are rough log odds against an order. It wins if every other order costs this much more.
const DECISIVE = 2;

interface Verdict {
  /** The orders still possible, the likeliest first. */
  orders: DateOrder[];
  /** No other order gives valid dates throughout. */
  forced: boolean;
}

/** Trading dates run one way, at an even pace, and seldom on weekends. */
function implausibility(dates: Float64Array, intraday: boolean): number {
  const distinct = Float64Array.from(new Set(dates)).sort();
  const gaps = distinct.slice(1).map((date, index) => (date - distinct[index]) / DAY);
  const pace = intraday || gaps.length === 0 ? 1 : median(gaps);
  const unevenness = gaps.reduce((total, gap) => total + Math.max(0, Math.log(gap / (pace + 3))), 0);
  const weekends = distinct.filter((date) => weekdayOf(date) >= 5).length;
  return (
    2 * Math.min(countReversals(dates), 2) +
    unevenness +
    2 * Math.min(weekends, 2) +
    (pace > 100 ? 3 : pace > 7 ? 1 : 0)
  );
}

function judge(codes: Float64Array, intraday: boolean): Verdict {
  const readings = ALL_ORDERS.map((order) => {
    const dates = codes.map((code) => resolveDate(code, order));
    const valid = dates.filter((date) => !Number.isNaN(date));
    return { order, dates, valid, invalid: dates.length - valid.length };
  });
  const fewest = Math.min(...readings.map(({ invalid }) => invalid));
  const rivals = readings.filter(({ invalid, valid }) => invalid <= fewest + 2 && valid.length > 0);
  // Where many dates are invalid under every order, the file mixes orders, and no choice of ours is safe.
  if (fewest > 2 + 0.02 * codes.length) {
    return {
      orders: readings.filter(({ valid }) => valid.length > fewest / 2).map(({ order }) => order),
      forced: false,
    };
  }
  if (rivals.length === 1) return { orders: [rivals[0].order], forced: true };
  // Hardly anyone writes a short year before the name of a month.
  const oddity = (order: DateOrder) => (order === 'ymd' && codes.some(namesMonth) ? DECISIVE : 0);
  const costed = rivals.map((rival) => ({
    ...rival,
    cost: 10 * rival.invalid + implausibility(rival.valid, intraday) + oddity(rival.order),
  }));
  const [best, ...others] = costed.sort((a, b) => a.cost - b.cost);
  const close = others.filter(
    ({ cost, dates }) => cost < best.cost + DECISIVE && dates.some((date, run) => date !== best.dates[run]),
  );
  return {
    orders: [best, ...close].map(({ order }) => order),
    forced: others.every(({ invalid }) => invalid > best.invalid),
  };
}

function askOrder({ name, runs }: Table, orders: DateOrder[]): InputError {
  const readingsOf = (code: number) => orders.map((order) => formatInstant(resolveDate(code, order), 'date'));
  const run = Math.max(
    0,
    runs.code.findIndex((code) => new Set(readingsOf(code).filter(Boolean)).size > 1),
  );
  const readings = readingsOf(runs.code[run]);
  const example = (index: number) => (readings[index] ? ` (${readings[index]})` : '');
  const choices = orders.map((value, index) => ({ value, label: DATE_ORDERS[value] + example(index) }));
  const mixed = orders.every((order) => runs.code.some((code) => Number.isNaN(resolveDate(code, order))));
  const fault = mixed
    ? 'no one order of day and month fits them all'
    : 'nothing in the file tells the order of day and month';
  return new InputError(
    `The dates of ${quote(name)} are ambiguous: ${fault}.`,
    `Choose the date order for line ${runs.line[run]}: ${orders.map((order, index) => order + example(index)).join(' or ')}.`,
    { field: 'dateOrder', choices },
  );
}

/** Adds each row's date to its time and takes off its offset. A row without an offset has that of the row before. */
function applyDates(table: Table, order: DateOrder, notes: Notes): void {
  const { time, runs, skipped } = table;
  const dates = resolveRuns(runs.code, order, notes);
  let offset = runs.offset.find((value) => !Number.isNaN(value)) ?? 0;
  for (let run = 0; run < runs.code.length; run++) {
    if (!Number.isNaN(runs.offset[run])) offset = runs.offset[run];
    const shift = dates[run] - offset;
    const start = runs.firstRow[run];
    const end = runs.firstRow[run + 1] ?? time.length;
    shiftTimes(time.subarray(start, end), shift);
    if (Number.isNaN(shift)) for (let row = start; row < end; row++) skipped.add('time', runs.line[run] + row - start);
  }
  dropUntimed(table);
  if (table.time.length === 0) throw noValidRows(table);
}

const isIntraday = ({ time }: Table) => time.some((value) => value !== time[0]);

/**
 * Settles the order of day and month, and makes each table's times count from 1970. A table that cannot tell is judged
 * together with the others, and then follows `earlier`, the order of the data set that it joins.
 */
export function settleDates(
  tables: Table[],
  chosen: DateOrder | undefined,
  earlier: DateOrder | undefined,
  notes: Notes,
): DateOrder | undefined {
  const open = tables.filter(({ runs }) => !runs.code.every(isSettled));
  let joint: Verdict | undefined;
  const orderOf = (table: Table): DateOrder => {
    let verdict = judge(table.runs.code, isIntraday(table));
    if (!verdict.forced && open.length > 1) {
      joint ??= judge(Float64Array.from(open.flatMap(({ runs }) => [...runs.code])), isIntraday(table));
      if (joint.orders.length === 1) verdict = joint;
    }
    const fitsEarlier = earlier && table.runs.code.every((code) => !Number.isNaN(resolveDate(code, earlier)));
    if (fitsEarlier && (verdict.orders.includes(earlier) || table.runs.code.length < 3)) return earlier;
    if (verdict.orders.length !== 1) throw askOrder(table, verdict.orders);
    const sentence = `Dates are read as ${DATE_ORDERS[verdict.orders[0]].toLowerCase()}`;
    notes.assumptions.add(
      verdict.forced ? `${sentence}.` : `${sentence}, which suits their sequence and weekdays best.`,
    );
    return verdict.orders[0];
  };
  const orders = new Map(open.map((table) => [table, chosen ?? orderOf(table)]));
  for (const table of tables) applyDates(table, orders.get(table) ?? 'ymd', notes);
  return orders.get(open[0]);
}
