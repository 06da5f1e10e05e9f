/** One table of an option chain as a list of quotes, each with what its row says of the market. */
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import {
  isEuropeanIndex,
  OPTION_TYPES,
  type OptionQuote,
  type OptionType,
  underlyingOfRoot,
  type Venue,
} from '../../market/chain.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';
import { DAY } from '../../market/zone.ts';
import { parseNumber } from '../cells/numbers.ts';
import type { TextRow } from '../cells/split.ts';
import { decimalMarks } from '../layout/decimal-marks.ts';
import { columnOf, DELIMITER_BYTES, spread } from '../layout/sample.ts';
import { type Notes, quote } from '../notes.ts';
import type { TextTable } from '../text-table.ts';
import { type ChainColumns, findChainColumns, type Leg } from './columns.ts';
import { type Preamble, readPreamble } from './preamble.ts';
import { parseContract, parseOptionType } from './symbols.ts';
import { datesInName, type Moment, readMoments } from './times.ts';

/** Numbers that the row lacks are NaN. */
export interface ChainRow extends OptionQuote {
  underlying: string;
  /** The one price that is given in place of a bid and an ask, or beside them. */
  price: number;
  volatility: number;
  spot: number;
  forward: number;
  moment: Moment | undefined;
}

export interface ChainTable {
  name: string;
  rows: ChainRow[];
  venue: Venue;
  preamble: Preamble;
  /** The rows' moments are those of each option's last trade, and not of its quote. */
  timesAreTrades: boolean;
  /** Neither a column, a symbol nor the file's name tells calls from puts, so each row stands for both. */
  isUntyped: boolean;
}

const COINS = /^(BTC|XBT|ETH)$/;
const DAYS_PER_YEAR = 365.25;

function requireColumns({ name, rows }: TextTable): ChainColumns {
  const columns = findChainColumns(rows.slice(0, 100).map(({ cells }) => cells));
  if (columns) return columns;
  throw new InputError(
    `${quote(name)} is not an option chain: no row of headings names both the options and their prices.`,
    'Give a table with the columns expiry, strike, type, bid and ask, or with option symbols in place of the first three.',
  );
}

function typeInName(name: string): OptionType | undefined {
  const [calls, puts] = [/(?<![a-z])calls?(?![a-z])/i, /(?<![a-z])puts?(?![a-z])/i].map((word) => word.test(name));
  return calls === puts ? undefined : calls ? 'call' : 'put';
}

function numberReader(body: TextRow[], columns: ChainColumns, options: ReadingOptions) {
  const numeric = [columns.strike, ...columns.legs.flatMap(({ bid, ask, price }) => [bid, ask, price])];
  const markOf = decimalMarks(
    spread(body, 400),
    numeric.filter((column) => column >= 0),
    DELIMITER_BYTES.comma,
  );
  return (cells: string[], column: number): number =>
    column < 0 ? NaN : parseNumber(cells[column] ?? '', options.decimalMark ?? markOf(column).mark);
}

/** Deribit's "underlying price" is that of the expiry's future, and its "estimated delivery price" is the spot. */
function withDeribitForward(columns: ChainColumns): ChainColumns {
  const future = columns.headings.indexOf('underlying price');
  return future < 0 ? columns : { ...columns, forward: future, spot: columns.spot === future ? -1 : columns.spot };
}

/** OptionMetrics gives strikes in thousandths. */
function strikeUnitOf(body: TextRow[], { headings, strike }: ChainColumns): number {
  return headings.includes('exdate') &&
    body.every(({ cells }) => Number(cells[strike]) % 10 === 0) &&
    body.some(({ cells }) => Number(cells[strike]) >= 20_000)
    ? 1000
    : 1;
}

function complain(name: string, unread: number[], readCount: number, columns: ChainColumns, notes: Notes): void {
  if (readCount === 0) {
    const lacksExpiry = columns.expiry < 0 && unread.length > 0;
    throw new InputError(
      lacksExpiry
        ? `${quote(name)} does not say when its options expire.`
        : `${quote(name)} holds no option with a readable expiry, strike and type.`,
      lacksExpiry
        ? 'Add a column named "expiry", or one of option symbols.'
        : 'Write expiries as 2024-01-19, and types as call or put.',
    );
  }
  if (unread.length === 0) return;
  notes.warnings.add(
    `${formatCount(unread.length, 'option')} in ${quote(name)} had no readable expiry, strike or type and ${unread.length === 1 ? 'is' : 'are'} left out, the first on line ${unread[0]}.`,
  );
}

export function readChainTable(table: TextTable, options: ReadingOptions, notes: Notes): ChainTable {
  const { name } = table;
  const found = requireColumns(table);
  // Repeated headings, the titles of groups and footnotes have no number where the option is named.
  const naming = [found.strike, ...found.legs.map(({ symbol }) => symbol)];
  const body = table.rows
    .slice(found.header + 1)
    .filter(({ cells }) => naming.some((column) => /\d/.test(cells[column] ?? '')));
  const symbolVenue = body
    .slice(0, 40)
    .map(({ cells }) => parseContract(cells[found.legs[0].symbol] ?? '')?.venue)
    .find(Boolean);
  const columns = symbolVenue === 'crypto' ? withDeribitForward(found) : found;
  const numberAt = numberReader(body, columns, options);
  const strikeUnit = strikeUnitOf(body, columns);
  // Where today's trades have a time but no date, the latest date in the column is not that of the quotes.
  const tradesAreDated = !columnOf(body, columns.lastTrade).some((cell) => /^\d\d?:\d\d/.test(cell));
  const timeColumn = columns.time < 0 && tradesAreDated ? columns.lastTrade : columns.time;
  const needsDates = !symbolVenue || timeColumn >= 0;
  const dateCells = needsDates ? [...columnOf(body, columns.expiry), ...columnOf(body, timeColumn)] : [];
  const moments = readMoments(name, dateCells, options.dateOrder);
  const preamble = readPreamble(
    table.rows.slice(0, columns.header).map(({ cells }) => cells),
    options.decimalMark ?? 'point',
  );
  const named = { type: typeInName(name), expiry: datesInName(name).expiry };
  const isUntyped = columns.type < 0 && !symbolVenue && !columns.legs[0].type && !named.type;
  const legs: Leg[] = isUntyped ? OPTION_TYPES.map((type) => ({ ...columns.legs[0], type })) : columns.legs;
  const underlyings = new Map<string, string>();
  const underlyingOf = (root: string) =>
    underlyings.get(root) ?? underlyings.set(root, underlyingOfRoot(root)).get(root) ?? '';

  const rows: ChainRow[] = [];
  const unread: number[] = [];
  for (const { line, cells } of body) {
    const daysLeft = Math.round(
      columns.daysLeft >= 0 ? numberAt(cells, columns.daysLeft) : DAYS_PER_YEAR * numberAt(cells, columns.yearsLeft),
    );
    const written = moments.get(cells[timeColumn]);
    const stated =
      columns.expiry >= 0
        ? moments.get(cells[columns.expiry])?.date
        : (named.expiry ?? (written?.date ?? NaN) + daysLeft * DAY);
    for (const leg of legs) {
      const contract = leg.symbol >= 0 ? parseContract(cells[leg.symbol] ?? '') : null;
      const expiry = contract?.expiry ?? stated ?? NaN;
      const strike = numberAt(cells, columns.strike) / strikeUnit || (contract?.strike ?? NaN);
      const type =
        contract?.type ?? leg.type ?? (columns.type >= 0 ? parseOptionType(cells[columns.type] ?? '') : named.type);
      if (Number.isNaN(expiry) || !(strike > 0) || !type) {
        unread.push(line);
        continue;
      }
      const symbol = cells[columns.underlying] || preamble.underlying;
      const root = contract?.root ?? cells[columns.root]?.toUpperCase() ?? symbol.toUpperCase().replace(/^[\^$.]/, '');
      const counted = daysLeft >= 0 ? { date: expiry - daysLeft * DAY, time: 0, offset: NaN, zone: '' } : undefined;
      rows.push({
        expiry,
        strike,
        type,
        root,
        underlying: underlyingOf(symbol || root),
        bid: numberAt(cells, leg.bid),
        ask: numberAt(cells, leg.ask),
        price: numberAt(cells, leg.price),
        volatility: numberAt(cells, leg.volatility),
        spot: numberAt(cells, columns.spot) || preamble.spot,
        forward: numberAt(cells, columns.forward),
        moment: timeColumn >= 0 ? written : counted,
      });
    }
  }
  complain(name, unread, rows.length, columns, notes);
  const { underlying } = rows[0];
  const isListedInUs = isEuropeanIndex(underlying) || columns.headings.includes('calls');
  const venue = symbolVenue ?? (COINS.test(underlying) ? 'crypto' : isListedInUs ? 'us' : 'other');
  return { name, rows, venue, preamble, timesAreTrades: columns.time < 0 && timeColumn >= 0, isUntyped };
}
