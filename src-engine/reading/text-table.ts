/** A small file as rows of text, for data sets that are lists and not time series. */
import { InputError } from '../core/errors.ts';
import { formatInstant } from '../core/wording/instants.ts';
import { DATE_ORDERS, type DateOrder, type ReadingOptions } from '../market/reading-options.ts';
import type { ByteSource } from '../market/series.ts';
import { ALL_ORDERS, type DateCode, isSettled, resolveDate } from './cells/dates.ts';
import { serialToLocal } from './cells/numeric-times.ts';
import { type Dialect, splitRows, type TextRow } from './cells/split.ts';
import { parseStamp, type Stamp } from './cells/stamps.ts';
import { headOf, type Stream } from './files/chunks.ts';
import { decodeHead, detectEncoding } from './files/encoding.ts';
import { refuseBinaryFormats } from './files/signatures.ts';
import { unpack } from './files/unpack.ts';
import { DELIMITER_BYTES, mostCommon } from './layout/sample.ts';
import { LIMITS, tooLarge } from './limits.ts';
import { quote } from './notes.ts';

export interface TextTable {
  name: string;
  rows: TextRow[];
}

const LONGEST_LIST_BYTES = 2 ** 27;
const HEAD_BYTES = 2 ** 16;
const HEAD_ROWS = 60;

/** The separator that gives most rows one width, and of those the widest. Lists may hold no numbers to judge by. */
function dialectOf(bytes: Uint8Array, chosen: ReadingOptions['delimiter']): Dialect {
  const { comma, semicolon, tab, bar } = DELIMITER_BYTES;
  const dialects = (chosen ? [DELIMITER_BYTES[chosen]] : [comma, tab, semicolon, bar]).map((delimiter) => ({
    delimiter,
    quoted: true,
  }));
  const merits = dialects.map((dialect) => {
    const widths = splitRows(bytes, dialect, HEAD_ROWS, Infinity).map(({ cells }) => cells.length);
    const usual = mostCommon(widths) ?? 1;
    return usual === 1 ? 0 : widths.filter((width) => width === usual).length + usual / 1000;
  });
  return dialects[merits.indexOf(Math.max(...merits))];
}

function tableOf(stream: Stream, options: ReadingOptions, headOnly: boolean): TextTable {
  const content = headOf(stream.chunks(), headOnly ? HEAD_BYTES : LONGEST_LIST_BYTES + 1);
  if (content.length > LONGEST_LIST_BYTES) throw tooLarge(stream.name, 'holds', LONGEST_LIST_BYTES);
  refuseBinaryFormats(stream.name, content);
  const text = decodeHead(content, options.encoding ?? detectEncoding(content.subarray(0, 2 * LIMITS.lineBytes)));
  const bytes = new TextEncoder().encode(`${text}\n`);
  return {
    name: stream.name,
    rows: splitRows(bytes, dialectOf(bytes, options.delimiter), headOnly ? HEAD_ROWS : Infinity, Infinity),
  };
}

/** Every table of the files: each member of an archive, and the chosen or first sheet of a workbook. */
export function readTextTables(files: ByteSource[], options: ReadingOptions, headOnly = false): TextTable[] {
  return files.flatMap((file) => {
    const { tables, isWorkbook } = unpack(file);
    const chosen = tables.filter(({ sheet }) => sheet !== undefined && sheet === options.sheet);
    const streams = chosen.length > 0 ? chosen : isWorkbook ? tables.slice(0, 1) : tables;
    return streams.map((stream) => tableOf(stream, options, headOnly));
  });
}

/** A heading as lower-case words with one space between them: "reportDate" and "Report_Date" give "report date". */
export function headingWords(heading: string): string {
  return heading
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** A cell's date and time. Besides the usual spellings it takes 20240130, and a spreadsheet's count of days. */
export function stampOfCell(cell: string): Stamp | null {
  if (/^[2-7]\d{4}(\.\d+)?$/.test(cell)) {
    return parseStamp(formatInstant(serialToLocal(Number(cell)), Number.isInteger(Number(cell)) ? 'date' : 'dateTime'));
  }
  const stamp = parseStamp(cell.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3'));
  return stamp && !Number.isNaN(stamp.date) ? stamp : null;
}

/** The dates of a column, at 00:00 UTC. It asks for the order of day and month where the dates do not settle it. */
export function settleListDates(file: string, codes: DateCode[], chosen: DateOrder | undefined): number[] {
  const unsettled = codes.filter((code) => !isSettled(code));
  const failures = ALL_ORDERS.map((order) => unsettled.filter((code) => Number.isNaN(resolveDate(code, order))).length);
  const possible = ALL_ORDERS.filter((_, i) => failures[i] === Math.min(...failures));
  const differ = unsettled.some((code) =>
    possible.some((order) => !Object.is(resolveDate(code, order), resolveDate(code, possible[0]))),
  );
  if (!chosen && differ) {
    throw new InputError(
      `The dates in ${quote(file)} can be read in more than one order.`,
      'Give the date order, or write them as 2024-01-30.',
      {
        field: 'dateOrder',
        choices: possible.map((order) => ({ value: order, label: DATE_ORDERS[order] })),
      },
    );
  }
  return codes.map((code) => resolveDate(code, chosen ?? possible[0]));
}
