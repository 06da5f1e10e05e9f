/** Finds the table of positions within a file, and what its columns hold. */
import { isNumber } from '../cells/numbers.ts';
import type { TextRow } from '../cells/split.ts';
import { headingWords, stampOfCell } from '../text-table.ts';

const HEADINGS = {
  symbol: /^((stock|security|ticker) )?(symbol|ticker)s?( (symbol|cusip))?$/,
  name: /^(asset|instrument|security|stock|code|ric|name|holding)$/,
  description: /^(security )?(description|name)$|^investment name$/,
  weight:
    /^((portfolio|target|net) )?(weights?|weighting|allocation|wt|w)( (pct|percent|in percent))?$|^((pct|percent) )?of (portfolio|(net )?assets|nav)$/,
  quantity: /^(qty( quantity)?|quantity|(number of |no of )?shares( held)?|units|position|pos|contracts)$/,
  value:
    /^((current|market|mkt|position|total|net) )?(value|val|exposure|notional|amount)( market value)?( [a-z]{3})?$/,
  price: /^((last|close|closing|current|market|mark|share) )?price$/,
  multiplier: /^mult(iplier)?$/,
  currency: /^(currency|ccy|curr|currency primary)$/,
  side: /^(side|direction|long short|l s)$/,
  type: /^((asset|security|instrument) (type|class|category)|type)$/,
};

/** The index of each column, or -1. */
export type PositionColumns = Record<keyof typeof HEADINGS, number>;

export interface PositionTable {
  headings: string[];
  columns: PositionColumns;
  rows: TextRow[];
}

/** Prices, quotes, trades and calendars have symbols and quantities too. */
const OF_OTHER_FILES = /^(open|high|low|close|volume|bid|ask|time|timestamp|datetime|action|trade date|run date)$/;

function columnsOf(headings: string[]): PositionColumns | null {
  const words = headings.map(headingWords);
  const entries = Object.entries(HEADINGS).map(([key, pattern]) => [key, words.findIndex((one) => pattern.test(one))]);
  const columns = Object.fromEntries(entries) as PositionColumns;
  if (columns.symbol < 0) columns.symbol = columns.name;
  return columns.symbol >= 0 && Math.max(columns.weight, columns.quantity, columns.value) >= 0 ? columns : null;
}

const isOfSection = (cells: string[], section: string, kind: string) => cells[0] === section && cells[1] === kind;

/** Interactive Brokers starts each row with its section and its kind, and lists a position again lot by lot. */
function openPositions(rows: TextRow[]): TextRow[] {
  return rows.filter(
    ({ cells }) =>
      isOfSection(cells, 'Open Positions', 'Header') ||
      (isOfSection(cells, 'Open Positions', 'Data') && cells[2] === 'Summary'),
  );
}

function isStatement(rows: string[][]): boolean {
  return rows.some(
    (cells) => isOfSection(cells, 'Open Positions', 'Header') || isOfSection(cells, 'Statement', 'Header'),
  );
}

/** A file may hold several tables, such as one for each account. */
export function findPositionTables(all: TextRow[]): PositionTable[] {
  const tables: PositionTable[] = [];
  for (const row of isStatement(all.map(({ cells }) => cells)) ? openPositions(all) : all) {
    const columns = columnsOf(row.cells);
    if (columns) tables.push({ headings: row.cells, columns, rows: [] });
    else tables.at(-1)?.rows.push(row);
  }
  return tables;
}

/** Two columns without headings, as they are copied from a spreadsheet. */
export function isBarePairs(rows: string[][]): boolean {
  return rows.length > 0 && rows.every((cells) => cells.length === 2 && /\p{L}/u.test(cells[0]) && isNumber(cells[1]));
}

/**
 * `rows` are the first rows of a file, or the headings alone of one that could be read as a series. A book has one date
 * at most, where a series in the same columns has many.
 */
export function looksLikePositions(rows: string[][]): boolean {
  if (isStatement(rows)) return true;
  const header = rows.findIndex((cells) => columnsOf(cells));
  if (header < 0) return false;
  const [words, body] = [rows[header].map(headingWords), rows.slice(header + 1)];
  if (words.some((one) => OF_OTHER_FILES.test(one))) return false;
  if (body.length === 0) return words.some((one) => HEADINGS.weight.test(one) || HEADINGS.quantity.test(one));
  const date = Math.max(
    0,
    words.findIndex((one) => /^((observation|as of|obs) )?(date|day|period|month)$/.test(one)),
  );
  const dates = body.flatMap((cells) =>
    !isNumber(cells[date] ?? '') && stampOfCell(cells[date] ?? '') ? cells[date] : [],
  );
  return new Set(dates).size <= 1;
}
