/** Reads a book: a plain table of symbols and sizes, or the export of Fidelity, Schwab or Interactive Brokers. */
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { isCurrency } from '../../market/currencies.ts';
import { MOST_POSITIONS, type Position, type PositionList } from '../../market/positions.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';
import { type DecimalMark, isMissing, parseNumber } from '../cells/numbers.ts';
import type { TextRow } from '../cells/split.ts';
import { listOf, type Notes, quote } from '../notes.ts';
import type { TextTable } from '../text-table.ts';
import { findPositionTables, isBarePairs, type PositionColumns, type PositionTable } from './columns.ts';

const TOTAL = /^((account|grand|portfolio|positions?|sub) ?)?totals?:?$/i;
const CASH = /^\$?cash\b|^[A-Z]+\*\*$|^pending activity$|^futures cash$|^[A-Z]{3}XX$/i;
/** The OCC's symbol, Fidelity's short form of it, Schwab's and that of Interactive Brokers. */
const OPTION =
  /^-?[A-Z.\d]+ *\d{6}[CP][\d.]+$|^\S+ \d\d\/\d\d\/\d{2,4} [\d.]+ [CP]$|^\S+ \d\d[A-Z]{3}\d\d [\d.]+ [CP]$/;
const SIZES = ['weight', 'quantity', 'value'] as const;
const OPTION_MULTIPLIER = 100;
const CURRENCY_SIGNS: Record<string, string> = { '€': 'EUR', '£': 'GBP' };

function typeOf(symbol: string, written: string, description: string, price = 1): Position['type'] {
  if (OPTION.test(symbol) || /option|warrant/i.test(written)) return 'option';
  if (CASH.test(symbol) || /money market|^cash/i.test(written)) return 'cash';
  if (/^held in money market/i.test(description)) return 'cash';
  // Nokia's ticker is NOK.
  if (isCurrency(symbol) && price === 1 && !/stock|equit|asset|etf/i.test(written)) return 'cash';
  if (/^(futures?|fut|cfds?)$/i.test(written)) return 'future';
  return /^(bonds?|treasury bills)$/i.test(written) && /\d/.test(symbol) ? 'other' : 'asset';
}

/** The currency that an amount or its heading names, as "2,000 EUR" and "Value (€)" do. */
function currencyIn(text: string): string | undefined {
  const names = text.toUpperCase().match(/[€£]|(?<![A-Z])[A-Z]{3}(?![A-Z])/g) ?? [];
  return names.map((name) => CURRENCY_SIGNS[name] ?? name).find(isCurrency);
}

function headingCurrency({ headings, columns }: PositionTable): string | undefined {
  return currencyIn(headings[columns.value] ?? '');
}

/** A comma is decimal only where some size cannot be read otherwise, so "1,500" is fifteen hundred. */
function decimalMarkOf({ columns, rows }: PositionTable, notes: Notes): DecimalMark {
  const cells = rows.flatMap(({ cells }) => [...SIZES, 'price' as const].map((size) => cells[columns[size]] ?? ''));
  const readable = (mark: DecimalMark) => cells.filter((cell) => !Number.isNaN(parseNumber(cell, mark)));
  const [byComma, byPoint] = [readable('comma'), readable('point')];
  if (byComma.length !== byPoint.length) return byComma.length > byPoint.length ? 'comma' : 'point';
  const doubtful = byPoint.find((cell) => Math.abs(parseNumber(cell, 'comma') - parseNumber(cell, 'point')) > 0);
  if (doubtful) {
    notes.warnings.add(
      `${quote(doubtful)} is read as ${parseNumber(doubtful, 'point')}. If that is wrong, choose the comma as the decimal mark.`,
    );
  }
  return 'point';
}

function positionOf(file: string, table: PositionTable, { cells, line }: TextRow, mark: DecimalMark): Position | null {
  const text = (column: keyof PositionColumns) => (cells[table.columns[column]] ?? '').trim();
  const numberIn = (column: keyof PositionColumns) => {
    const value = parseNumber(text(column), mark);
    return Number.isNaN(value) ? undefined : value;
  };
  const symbol = isMissing(text('symbol')) && !/^\p{L}+$/u.test(text('symbol')) ? text('description') : text('symbol');
  const isProse = cells.filter((cell) => cell !== '').length === 1 && (symbol === '' || /\s/.test(symbol));
  if (TOTAL.test(symbol) || isProse) return null;
  const unreadable = SIZES.find((size) => numberIn(size) === undefined && !isMissing(text(size)));
  const hasSize = SIZES.some((size) => numberIn(size) !== undefined);
  if (symbol === '' && !hasSize) return null;
  if (unreadable && !hasSize) {
    throw new InputError(
      `On line ${line} of ${quote(file)}, the ${unreadable} of ${quote(symbol)} is ${quote(text(unreadable))}, which is no number.`,
      'Correct it, or remove the line.',
    );
  }
  const isShort = /^(short|sell|s)$/i.test(text('side')) || /^short$/i.test(text('type'));
  const signed = (size: number | undefined, factor = 1) =>
    size === undefined ? undefined : (isShort ? -Math.abs(size) : size) * factor;
  const inPercent = /%|pct|percent/i.test(`${text('weight')} ${table.headings[table.columns.weight]}`);
  const [quantity, price] = [signed(numberIn('quantity'), numberIn('multiplier') || 1), numberIn('price')];
  // Fidelity's column "Type" says whether a share is held in the cash or the margin account.
  const isAccountType = /^type$/i.test(table.headings[table.columns.type] ?? '') && table.columns.description >= 0;
  const kind = isAccountType && /^cash$/i.test(text('type')) ? '' : text('type');
  const type = hasSize && symbol !== '' ? typeOf(symbol, kind, text('description'), price) : 'other';
  const written = signed(numberIn('value'));
  // Some exports give a short position's value without its sign.
  const value = written !== undefined && quantity !== undefined && quantity < 0 ? -Math.abs(written) : written;
  const units = type === 'option' && numberIn('multiplier') === undefined ? OPTION_MULTIPLIER : 1;
  const priced =
    quantity !== undefined && price !== undefined && type !== 'other' ? units * quantity * price : undefined;
  // Data vendors write pence as GBp.
  const code = text('currency').replace('GBp', 'GBX').toUpperCase();
  const currency = /^[A-Z]{3}$/.test(code) ? code : (currencyIn(text('price')) ?? currencyIn(text('value')));
  const valueCurrency = value === undefined ? undefined : (currencyIn(text('value')) ?? headingCurrency(table));
  return {
    symbol: symbol || `Line ${line}`,
    type,
    weight: signed(numberIn('weight'), inPercent ? 0.01 : 1),
    quantity,
    value: value ?? priced,
    valueCurrency: valueCurrency === currency ? undefined : valueCurrency,
    currency,
  };
}

function tablesOf({ name, rows }: TextTable, notes: Notes): PositionTable[] {
  const tables = findPositionTables(rows);
  if (tables.length > 0) return tables;
  if (!isBarePairs(rows.map(({ cells }) => cells))) {
    throw new InputError(
      `${quote(name)} has no table of positions.`,
      'Give a column headed symbol, and one headed weight, quantity or value.',
    );
  }
  if (rows.some(({ cells: [, size] }) => !size.includes('%') && Math.abs(parseNumber(size, 'point')) > 2)) {
    throw new InputError(
      `${quote(name)} has no headings, so its numbers could be quantities or values.`,
      'Add a first line such as symbol,quantity or symbol,value.',
    );
  }
  notes.assumptions.add('The file has no headings, and its numbers are taken as weights.');
  return findPositionTables([{ ...rows[0], cells: ['symbol', 'weight'] }, ...rows]);
}

/** The base currency and the cash of a statement of Interactive Brokers, which stand in sections of their own. */
function accountOf({ rows }: TextTable): { currency: string | null; cash: Position[] } {
  const dataOf = (section: string, field: string) =>
    rows.flatMap(({ cells }) => (cells[0] === section && cells[1] === 'Data' && cells[2] === field ? [cells] : []));
  const currency = dataOf('Account Information', 'Base Currency')[0]?.[3] ?? '';
  const balances = dataOf('Cash Report', 'Ending Cash');
  const byCurrency = balances.filter((cells) => /^[A-Z]{3}$/.test(cells[3]));
  const cash = (byCurrency.length > 0 ? byCurrency : balances).map(([, , , code, amount = '']): Position => {
    const value = parseNumber(amount, 'point') || 0;
    return byCurrency.length > 0
      ? { symbol: code, type: 'cash', value, currency: code }
      : { symbol: 'Cash', type: 'cash', value };
  });
  return { currency: /^[A-Z]{3}$/.test(currency) ? currency : null, cash };
}

/** A last line without a symbol that sums the others is their total. */
function withoutTotal(positions: Position[]): Position[] {
  const [last, others] = [positions.at(-1), positions.slice(0, -1)];
  const sumsUp = (size: (typeof SIZES)[number]) =>
    Math.abs(others.reduce((total, one) => total + (one[size] ?? 0), 0) / (last?.[size] ?? NaN) - 1) < 0.005;
  return last?.type === 'other' && /^Line \d+$/.test(last.symbol) && SIZES.some(sumsUp) ? others : positions;
}

export function readPositions(files: TextTable[], options: ReadingOptions, notes: Notes): PositionList {
  const accounts = files.map(accountOf);
  const tables = files.flatMap((file) => tablesOf(file, notes).map((table) => ({ file, table })));
  const lines = tables.flatMap(({ file, table }) => {
    const mark = options.decimalMark ?? decimalMarkOf(table, notes);
    return withoutTotal(table.rows.flatMap((row) => positionOf(file.name, table, row, mark) ?? []));
  });
  const positions = [...lines, ...accounts.flatMap(({ cash }) => cash)];
  if (lines.length === 0) throw new InputError(`${quote(files[0].name)} holds no positions.`, 'Add a line for each.');
  if (positions.length > MOST_POSITIONS) {
    throw new InputError(
      `There are ${positions.length} positions, and ${MOST_POSITIONS} is the limit.`,
      'Split the book.',
    );
  }
  const unsized = positions.filter((position) => SIZES.every((size) => position[size] === undefined));
  if (unsized.length > 0) {
    notes.warnings.add(
      `No size is given for ${formatCount(unsized.length, 'position')}: ${listOf(unsized.map(({ symbol }) => symbol))}.`,
    );
  }
  return { kind: 'positions', currency: accounts[0].currency ?? headingCurrency(tables[0].table) ?? null, positions };
}
