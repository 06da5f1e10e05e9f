/** Finds the table in a JSON document, as web services and pandas write one. */
import { InputError } from '../../core/errors.ts';
import { parseStamp } from '../cells/stamps.ts';
import { LIMITS, tooLarge, tooMany } from '../limits.ts';
import { decoding, rowPieces } from './cell-rows.ts';
import { headOf, type Stream } from './chunks.ts';
import { decodeHead, detectEncoding } from './encoding.ts';

type JsonObject = Record<string, unknown>;

interface Rows {
  header?: unknown[];
  rows: unknown[][];
}

const DEEPEST = 6;

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isPlain = (value: unknown): boolean => typeof value !== 'object' || value === null;
const isPlainList = (value: unknown): value is unknown[] => Array.isArray(value) && value.every(isPlain);
const hasTimeKeys = (value: unknown): value is JsonObject =>
  isObject(value) &&
  Object.keys(value)
    .slice(0, 3)
    .filter((key) => /^\d+$/.test(key) || parseStamp(key)).length > 1;

export function looksLikeJson(head: Uint8Array): boolean {
  const start = String.fromCharCode(...head.subarray(0, 256).filter((byte) => byte > 0 && byte < 0x80));
  return /^\s*(\{\s*["}]|\[\s*([[{\]"]|-?\d[\d.e+-]*\s*,))/.test(start);
}

/** `{ mid: { c: 1.1 } }` has the column "mid c". */
function fieldsOf(record: JsonObject): [string, unknown][] {
  return Object.entries(record).flatMap(([key, value]): [string, unknown][] =>
    isObject(value) ? Object.entries(value).map(([inner, cell]) => [`${key} ${inner}`, cell]) : [[key, value]],
  );
}

function fromRecords(records: JsonObject[]): Rows {
  const places = new Map<string, number>();
  const rows = records.map((record) => {
    const row: unknown[] = [];
    for (const [key, value] of fieldsOf(record)) {
      if (!places.has(key) && places.size <= LIMITS.columns) places.set(key, places.size);
      row[places.get(key) ?? 0] = value;
    }
    return row;
  });
  for (const row of rows) row.length = places.size;
  return { header: [...places.keys()], rows };
}

function fromArray(items: unknown[]): Rows | undefined {
  if (items.every(isPlainList)) return { rows: items };
  const isRecord = (item: unknown): item is JsonObject => isObject(item) && Object.values(item).some(isPlain);
  return items.every(isRecord) ? fromRecords(items) : undefined;
}

function fromObject(object: JsonObject): Rows | undefined {
  const { columns = object.column_names, index, data } = object;
  if (isPlainList(columns) && Array.isArray(data) && data.every(isPlainList)) {
    if (!isPlainList(index)) return { header: columns, rows: data };
    return { header: ['', ...columns], rows: data.map((row, at) => [index[at], ...row]) };
  }
  const entries = Object.entries(object);
  if (hasTimeKeys(object)) {
    // Alpha Vantage numbers its fields, as in "4. close".
    const { header = [], rows } = fromRecords(
      entries.map(([key, value]) => ({ '': key, ...(isObject(value) ? value : { value }) })),
    );
    return { header: header.map((name) => String(name).replace(/^\d+\. /, '')), rows };
  }
  const byTime = entries.filter(
    (entry): entry is [string, JsonObject] => hasTimeKeys(entry[1]) && Object.values(entry[1]).every(isPlain),
  );
  if (byTime.length > 0) {
    const times = [...new Set(byTime.flatMap(([, values]) => Object.keys(values)))];
    return {
      header: ['', ...byTime.map(([name]) => name)],
      rows: times.map((time) => [time, ...byTime.map(([, values]) => values[time])]),
    };
  }
  const lists = entries.filter((entry): entry is [string, unknown[]] => isPlainList(entry[1]));
  const longest = lists.reduce((most, [, values]) => Math.max(most, values.length), 0);
  const full = lists.filter(([, values]) => values.length === longest);
  if (full.length < 2) return undefined;
  return {
    header: full.map(([name]) => name),
    rows: full[0][1].map((_, row) => full.map(([, values]) => values[row])),
  };
}

/** The table with the most rows, at any depth. */
function largestTable(value: unknown, depth = 0): Rows | undefined {
  if (isPlain(value) || depth > DEEPEST) return undefined;
  const own = Array.isArray(value) ? fromArray(value) : fromObject(value as JsonObject);
  if (own && own.rows.length > 1) return own;
  const inner = Object.values(value as JsonObject).map((child) => largestTable(child, depth + 1));
  return inner.reduce((best, table) => ((table?.rows.length ?? 0) > (best?.rows.length ?? 0) ? table : best), own);
}

function parse(text: string): unknown {
  // Python writes NaN and Infinity, which JSON lacks.
  const valid = text.replace(/(?<=[:,[]\s*)(NaN|-?Infinity)(?=\s*[,\]}])/g, 'null').trim();
  const isOnePerLine = /^[^\n]*[}\]][ \t\r]*\n\s*[{[]/.test(valid.slice(0, LIMITS.lineBytes));
  return isOnePerLine
    ? valid.split('\n').flatMap((line) => (line.trim() ? [JSON.parse(line)] : []))
    : JSON.parse(valid);
}

export function jsonStream({ name, chunks }: Stream): Stream {
  const bytes = headOf(chunks(), LIMITS.heldBytes + 1);
  if (bytes.length > LIMITS.heldBytes) throw tooLarge(name, 'holds', LIMITS.heldBytes);
  const text = decodeHead(bytes, detectEncoding(bytes.subarray(0, LIMITS.lineBytes)));
  const document = decoding(name, 'JSON document', () => parse(text));
  const table = isPlainList(document) ? { rows: document.map((value) => [value]) } : largestTable(document);
  if (!table || table.rows.length === 0) {
    throw new InputError(
      `"${name}" is a JSON document that holds no table.`,
      'Choose one with an array of records or of rows.',
    );
  }
  const { header, rows } = table as Rows;
  if ((header?.length ?? 0) > LIMITS.columns) throw tooMany(name, 'columns');
  const all = header ? [header, ...rows] : rows;
  return { name, chunks: () => rowPieces(all.length, (row) => all[row]) };
}
