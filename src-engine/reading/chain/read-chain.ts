/** Reads option chains: one or several tables about one underlying. */
import { InputError } from '../../core/errors.ts';
import { groupsOf } from '../../core/groups.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { type ChainSnapshot, contractKey, type OptionChain, underlyingOfRoot, type Venue } from '../../market/chain.ts';
import { closeAtVenue, dateAtVenue, lastQuotedAt, zoneOfVenue } from '../../market/option-hours.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';
import { median } from '../../numeric/statistics.ts';
import { listOf, type Notes, quote } from '../notes.ts';
import type { TextTable } from '../text-table.ts';
import { settleQuotes } from './quote-unit.ts';
import { type ChainRow, type ChainTable, readChainTable } from './rows.ts';
import { datesInName, type Moment, quoteTimeOf } from './times.ts';

/** `time` is an instant and `date` its date at the venue. Both are -Infinity where the file does not tell. */
interface TimedRow {
  row: ChainRow;
  time: number;
  date: number;
}

const latestOf = (rows: TimedRow[]) => rows.reduce((latest, { time }) => Math.max(latest, time), -Infinity);

/** The time of a table as a whole: the one above its headings, or else a date in its name that is before every expiry. */
function timeOfTable({ name, rows, venue, preamble }: ChainTable, options: ReadingOptions, notes: Notes): number {
  if (preamble.savedAt) {
    const time = quoteTimeOf(preamble.savedAt, venue, options.fileZone);
    if (dateAtVenue(time, venue) < preamble.savedAt.date) {
      notes.assumptions.add(
        `${quote(name)} was saved while the market was closed, so its quotes are taken as those of ${formatInstant(time, 'date', zoneOfVenue(venue))}.`,
      );
    }
    return time;
  }
  const date = datesInName(name).other;
  if (date === undefined || rows.some(({ moment }) => moment) || rows.every(({ expiry }) => expiry <= date))
    return -Infinity;
  notes.assumptions.add(`The quote date, ${formatInstant(date, 'date')}, is taken from the name of ${quote(name)}.`);
  return lastQuotedAt(closeAtVenue(date, venue), venue);
}

function timeRows(table: ChainTable, options: ReadingOptions, notes: Notes): TimedRow[] {
  const { venue, timesAreTrades, preamble } = table;
  const timed = (time: number) => ({ time, date: Number.isFinite(time) ? dateAtVenue(time, venue) : time });
  const whole = timed(timeOfTable(table, options, notes));
  const known = new Map<Moment | undefined, typeof whole>([[undefined, whole]]);
  const rows = table.rows.map((row) => {
    const { moment } = row;
    if (moment && !known.has(moment)) known.set(moment, timed(quoteTimeOf(moment, venue, options.fileZone)));
    return { row, ...(known.get(moment) ?? whole) };
  });
  if (!timesAreTrades) return rows;
  if (!preamble.savedAt)
    notes.assumptions.add('The quotes are dated by the latest trade, as no time is given for them.');
  const latest = preamble.savedAt ? whole : timed(latestOf(rows));
  return rows.map(({ row }) => ({ row, ...latest }));
}

function chooseUnderlying(rows: TimedRow[], wanted: string | undefined): string {
  const names = [...new Set(rows.map(({ row }) => row.underlying))].filter(Boolean).sort();
  if (names.length === 0) return underlyingOfRoot(wanted ?? '');
  const chosen =
    wanted === undefined ? names.length === 1 && names[0] : names.find((name) => name === underlyingOfRoot(wanted));
  if (chosen) return chosen;
  throw new InputError(
    wanted === undefined
      ? `These are options on several underlyings: ${listOf(names)}.`
      : `There are no options on ${quote(wanted)}, only on ${listOf(names)}.`,
    'Give the symbol of one.',
    { field: 'symbol', choices: names.map((name) => ({ value: name, label: name })) },
  );
}

/** Of a contract that is quoted several times in a day, the last quote. */
function lastQuotes(rows: TimedRow[]): TimedRow[] {
  if (rows.every(({ time }) => time === rows[0].time)) return rows;
  return [...groupsOf(rows, ({ row }) => contractKey(row)).values()].flatMap((same) => {
    const latest = latestOf(same);
    return same.filter(({ time }) => time === latest);
  });
}

function snapshotOf(timed: TimedRow[]): ChainSnapshot {
  const time = latestOf(timed);
  const rows = lastQuotes(timed).map(({ row }) => row);
  const usual = (values: number[]) => median(Float64Array.from(values.filter((value) => value > 0))) || null;
  return {
    time: Number.isFinite(time) ? time : null,
    spot: usual(rows.map(({ spot }) => spot)),
    forwards: [...groupsOf(rows, ({ expiry }) => expiry)].flatMap(([expiry, same]) => {
      const forward = usual(same.map((row) => row.forward));
      return forward ? [{ expiry, forward }] : [];
    }),
    quotes: rows.map(({ expiry, strike, type, bid, ask, root }) => ({
      expiry,
      strike,
      type,
      bid: bid > 0 ? bid : 0,
      ask: ask > 0 ? ask : 0,
      root,
    })),
  };
}

/** Rows of several dates are several days' chains only if the contracts repeat. Otherwise some quotes are merely older. */
function snapshotsOf(rows: TimedRow[], timesAreTrades: boolean, venue: Venue, notes: Notes): ChainSnapshot[] {
  const days = [...groupsOf(rows, ({ date }) => date)].sort(([one], [other]) => one - other);
  if (days.length === 1) return [snapshotOf(rows)];
  const dated = days.filter(([date]) => Number.isFinite(date));
  if (dated.length > 1 && new Set(rows.map(({ row }) => contractKey(row))).size < 0.9 * rows.length) {
    return dated.map(([, same]) => snapshotOf(same));
  }
  if (dated.length > 1 && !timesAreTrades) {
    notes.warnings.add(
      `The quotes bear dates from ${formatInstant(dated[0][0], 'date')} to ${formatInstant(latestOf(rows), 'date', zoneOfVenue(venue))}, and all are taken as of the last.`,
    );
  }
  return [snapshotOf(rows)];
}

export function readChain(texts: TextTable[], options: ReadingOptions, notes: Notes): OptionChain {
  const tables = texts.map((text) => {
    const table = readChainTable(text, options, notes);
    return { ...table, ...settleQuotes(table, notes) };
  });
  const [{ unit, venue }] = tables;
  const odd = tables.find((table) => table.unit !== unit);
  if (odd) {
    throw new InputError(
      `The quotes in ${quote(odd.name)} are in another unit than those in ${quote(tables[0].name)}.`,
      'Read the files one at a time.',
    );
  }
  const all = tables.flatMap((table) => timeRows(table, options, notes));
  const underlying = chooseUnderlying(all, options.symbol);
  const rows = all.filter(({ row }) => row.underlying === underlying || row.underlying === '');
  const timesAreTrades = tables.every((table) => table.timesAreTrades);
  const snapshots = snapshotsOf(rows, timesAreTrades, venue, notes);
  return {
    kind: 'chain',
    underlying,
    venue,
    unit,
    snapshots,
    assumptions: [...notes.assumptions],
    warnings: [...notes.warnings],
  };
}
