/** Reads earnings dates and macro calendars. */
import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/wording/numbers.ts';
import {
  distinctEvents,
  EARNINGS,
  type EventList,
  type EventTime,
  type MarketEvent,
  UNNAMED_KIND,
} from '../market/events.ts';
import type { ReadingOptions } from '../market/reading-options.ts';
import { MINUTE, zoneClock } from '../market/zone.ts';
import { isNumber } from './cells/numbers.ts';
import type { TextRow } from './cells/split.ts';
import { parseStamp, type Stamp } from './cells/stamps.ts';
import { serialText } from './files/workbook.ts';
import { columnOf, mostCommon, shareOf, spread } from './layout/sample.ts';
import { listOf, type Notes, quote } from './notes.ts';
import { headingWords, settleListDates, stampOfCell, type TextTable } from './text-table.ts';

const SYMBOL = /^(act )?(symbol|ticker|tic|stock|code|ric)( symbol)?$/;
const KIND = /^(event|kind|type|category|indicator|release|announcement|report)( (name|type|kind))?$/;
const TIME = /\b(time|timing|when|hour|session|tod|bmo|amc)\b|before after/;
/** A file may date the quarter's end too, which is not when the report came. */
const EVENT_DATE = /\b(earnings?|report(ed)?|announce(ment)?|release|event|rdq|anndats)\b/;
const OTHER_DATE = /\b(fiscal|period|quarter|ending|updated|ref)\b/;
const TELLS_OF_EVENTS =
  /\b(earnings? (date|time|call)|report(ed)? date|announce(ment)? date|events?|eps (est\w*|actual)|reported eps|timing|rdq)\b/;
const TELLS_OF_PRICES = /^(adj(usted)? )?(open|high|low|close|last|price|bid|ask|strike|rv\d*|ret(urns?)?|value)\b/;

const TIME_WORDS: [RegExp, EventTime][] = [
  [/^(bmo|bto|b|am|pre|pre ?(market|mkt|open)|before( .*)?|morning|time pre market)$/, 'before-open'],
  [/^(amc|atc|a|pm|post|post ?(market|mkt|close)|after( .*)?|afterhours|evening|time after hours)$/, 'after-close'],
  [/^(dmh|dmt|tas|during( .*)?|intraday)$/, 'during'],
];
const NO_TIME = /^(|tns|tbd|tba|n a|na|nan|none|null|unknown|all day|tentative|.*not supplied)$/;
const ZONE_WORDS: [RegExp, string][] = [
  [/\b(et|est|edt|ny|eastern)\b/, 'America/New_York'],
  [/\b(utc|gmt)\b/, 'UTC'],
  [/\b(cet|cest)\b/, 'Europe/Berlin'],
];

/** Null where the cell gives no time, and undefined where it cannot be understood. */
export function parseEventTime(cell: string): EventTime | null | undefined {
  const words = headingWords(cell);
  if (NO_TIME.test(words)) return null;
  const stamp = parseStamp(cell);
  return (
    TIME_WORDS.find(([pattern]) => pattern.test(words))?.[1] ??
    (stamp && /\d:\d|[ap]m/i.test(cell) ? stamp.time / MINUTE : undefined)
  );
}

/** A spreadsheet that has lost its formats exports dates as five-digit day numbers, which only their heading gives away. */
function spellDayNumbers(cells: string[], headings: string[]): string[] {
  return cells.map((cell, column) =>
    /^\d{5}$/.test(cell) && /\bdate\b/.test(headingWords(headings[column] ?? '')) ? serialText(Number(cell), 0) : cell,
  );
}

/** `rows` are the first rows of a file. Events are dates with a telling heading, or dates with no number beside them. */
export function looksLikeEvents(rows: string[][]): boolean {
  const headings = rows.slice(0, 5).flat().map(headingWords);
  if (headings.some((words) => TELLS_OF_PRICES.test(words))) return false;
  if (headings.some((words) => TELLS_OF_EVENTS.test(words))) return true;
  const dated = rows
    .map((cells) => spellDayNumbers(cells, rows[0]))
    .filter((cells) => cells.some((cell) => !isNumber(cell) && stampOfCell(cell)));
  return (
    dated.length > rows.length / 3 &&
    !dated.some((cells) => cells.some((cell) => isNumber(cell) || /\d[,;\s]+-?\d+[.,]\d/.test(cell)))
  );
}

function findColumns({ name, rows }: TextTable): {
  headings: string[];
  body: TextRow[];
  date: number;
  symbol: number;
  kind: number;
  time: number;
} {
  const width = mostCommon(rows.slice(0, 200).map(({ cells }) => cells.length)) ?? 1;
  const first = rows.findIndex(({ cells }) => cells.length >= width - 1 && cells.some((cell) => stampOfCell(cell)));
  if (first < 0)
    throw new InputError(
      `${quote(name)} holds no dates, so it is no list of events.`,
      'Choose a file with a date for each event.',
    );
  const headings = (rows[first - 1]?.cells ?? []).map(headingWords);
  const body = rows.slice(first);
  const probe = spread(body, 100);
  const columns = Array.from({ length: width }, (_, column) => column);
  const share = (column: number, test: (cell: string) => boolean) => shareOf(columnOf(probe, column), test);
  const named = (pattern: RegExp, among = columns) => among.find((column) => pattern.test(headings[column] ?? ''));
  const dated = columns.filter((column) => share(column, (cell) => stampOfCell(cell) !== null) > 0.5);
  const date =
    named(EVENT_DATE, dated) ?? dated.find((column) => !OTHER_DATE.test(headings[column] ?? '')) ?? dated[0] ?? 0;
  const others = columns.filter((column) => !dated.includes(column));
  const timed = others.filter((column) => share(column, (cell) => parseEventTime(cell) !== undefined) > 0.8);
  const time = named(TIME, timed) ?? named(TIME, others) ?? (headings.length === 0 ? timed[0] : undefined) ?? -1;
  const unnamed = headings.length === 0 ? others.filter((column) => column !== time) : [];
  const symbol =
    named(SYMBOL, others) ??
    unnamed.find(
      (column) =>
        share(column, (cell) => /^[A-Z][A-Z.\-_]{0,6}$/.test(cell) && !/^(FOMC|CPI|NFP|PPI|GDP|ECB)$/.test(cell)) === 1,
    ) ??
    -1;
  return {
    headings,
    body,
    date,
    symbol,
    time,
    kind: named(KIND, others) ?? unnamed.find((column) => column !== symbol && share(column, isNumber) === 0) ?? -1,
  };
}

/** A time of day within the date's cell. Midnight is how many tools write a date alone. */
function timeWithin(stamp: Stamp): EventTime | null {
  return stamp.time > 0 ? stamp.time / MINUTE : null;
}

function kindOf(written: string, fallback: string): string {
  const kind = written.trim().toLowerCase();
  return /earning|results|^q[1-4]\b|^eps\b/.test(kind) ? EARNINGS : kind || fallback;
}

function readTable(table: TextTable, options: ReadingOptions, notes: Notes): Omit<EventList, 'kind'> {
  const rows = table.rows.map((row) => ({ ...row, cells: spellDayNumbers(row.cells, table.rows[0].cells) }));
  const { headings, body, ...columns } = findColumns({ ...table, rows });
  // A long list names each date many times.
  const known = new Map<string, Stamp | null>();
  const stampAt = (cell = '') => known.get(cell) ?? known.set(cell, stampOfCell(cell)).get(cell);
  const stamps = body.map(({ cells }) => stampAt(cells[columns.date]));
  const dates = settleListDates(
    table.name,
    stamps.map((stamp) => stamp?.date ?? NaN),
    options.dateOrder,
  );
  const isOfReports = columns.symbol >= 0 || /earning|report|eps/i.test(`${headings.join(' ')} ${table.name}`);
  const undated: number[] = [];
  const strangeTimes = new Set<string>();
  const events = body.flatMap(({ line, cells }, row): MarketEvent[] => {
    const stamp = stamps[row];
    if (!stamp || Number.isNaN(dates[row])) {
      undated.push(line);
      return [];
    }
    const time = columns.time < 0 ? null : parseEventTime(cells[columns.time] ?? '');
    if (time === undefined) strangeTimes.add(cells[columns.time]);
    const symbol = cells[columns.symbol] ?? '';
    const kind = kindOf(cells[columns.kind] ?? '', isOfReports ? EARNINGS : UNNAMED_KIND);
    return [{ date: dates[row], symbol, kind, time: time ?? timeWithin(stamp) }];
  });
  if (undated.length > 0) {
    notes.warnings.add(
      `${formatCount(undated.length, 'row')} of ${quote(table.name)} had no readable date and ${undated.length === 1 ? 'is' : 'are'} left out, the first on line ${undated[0]}.`,
    );
  }
  if (strangeTimes.size > 0) {
    notes.warnings.add(
      `The time of day ${listOf([...strangeTimes], 3)} is not understood and is taken as unknown. Write BMO, AMC or a clock time.`,
    );
  }
  const clocked = stamps.find((stamp) => stamp && stamp.time > 0);
  const zone = ZONE_WORDS.find(([pattern]) => pattern.test(`${headings[columns.time]} ${headings[columns.date]}`))?.[1];
  return { events, zone: options.fileZone ?? zone ?? (clocked?.zone || (clocked?.offset === 0 ? 'UTC' : null)) };
}

export function readEvents(tables: TextTable[], options: ReadingOptions, notes: Notes): EventList {
  const parts = tables.map((table) => readTable(table, options, notes));
  const { zone } = parts[0];
  if (zone) zoneClock(zone);
  return { kind: 'events', zone, events: distinctEvents(parts.flatMap(({ events }) => events)) };
}
