import { InputError } from '../../core/errors.ts';
import type { ByteSource } from '../../market/series.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { headOf, memorySource, readRange, type Stream } from './chunks.ts';
import { gzipStream } from './inflate.ts';
import { jsonStream, looksLikeJson } from './json.ts';
import { oldSheetsOf } from './old-workbook.ts';
import { parquetStream } from './parquet.ts';
import { containerOf } from './signatures.ts';
import { isWorkbook, sheetsOf } from './workbook.ts';
import { type ZipMember, zipMembers } from './zip.ts';

const DEEPEST_NESTING = 2;
const HEAD_BYTES = 256;

/** The tables in a file: one, every member of an archive, or the sheets of a workbook, of which one is to be read. */
export interface Contents {
  tables: (Stream & { sheet?: string })[];
  isWorkbook: boolean;
}

/** Vendors put notes and reports beside their data, so the most table-like kind of member present is taken. */
function dataMembers(members: ZipMember[]): ZipMember[] {
  const files = members.filter(({ name }) => !/(^|\/)(__MACOSX\/|\.|read_?me|licen[cs]e)|\/$/i.test(name));
  const kinds = [/\.[ct]sv(\.gz)?$/i, /\.(xls[xm]?|parquet|zip|gz)$/i, /\.(txt|dat|prn|asc)$/i, /\.json$/i, /./];
  const found = kinds.map((kind) => files.filter(({ name }) => kind.test(name))).find(({ length }) => length > 0);
  return (found ?? []).sort((a, b) => (a.name < b.name ? -1 : 1));
}

function textContents(stream: Stream, head: Uint8Array): Contents {
  return { tables: [looksLikeJson(head) ? jsonStream(stream) : stream], isWorkbook: false };
}

function sheetContents(sheets: Map<string, Stream>): Contents {
  return { tables: Array.from(sheets, ([sheet, stream]) => ({ ...stream, sheet })), isWorkbook: true };
}

function unpackInner(stream: Stream, { parseOldWorkbook }: ByteSource, depth: number): Contents {
  const head = headOf(stream.chunks(), HEAD_BYTES);
  if (!containerOf(head)) return textContents(stream, head);
  if (depth === DEEPEST_NESTING) {
    throw new InputError(`"${stream.name}" holds archives within archives.`, 'Unpack it, and choose the file inside.');
  }
  const bytes = headOf(stream.chunks(), LIMITS.heldBytes + 1);
  if (bytes.length > LIMITS.heldBytes) throw tooLarge(stream.name, 'unpacks to', LIMITS.heldBytes);
  return unpack({ ...memorySource(stream.name, bytes), parseOldWorkbook }, depth + 1);
}

function unpackZip(source: ByteSource, depth: number): Contents {
  const members = zipMembers(source);
  if (isWorkbook(members)) {
    const sheets = sheetsOf(members, source.name);
    if (sheets.size > 0) return sheetContents(sheets);
  }
  if (members.some(({ name }) => name === '[Content_Types].xml' || name === 'mimetype')) {
    throw new InputError(`"${source.name}" is an office document, but no .xlsx workbook.`, 'Save it as .xlsx or CSV.');
  }
  const files = dataMembers(members);
  if (files.length === 0)
    throw new InputError(`"${source.name}" is an empty archive.`, 'Choose a file with market data.');
  const inner = files.map((member) => unpackInner(member, source, depth));
  if (inner.length === 1 && inner[0].isWorkbook) return inner[0];
  const tables = inner.flatMap(({ tables, isWorkbook }) => (isWorkbook ? tables.slice(0, 1) : tables));
  return { tables: tables.map((table) => ({ ...table, sheet: table.name })), isWorkbook: false };
}

/** A file's kind is told by its first bytes, whatever its name. */
export function unpack(source: ByteSource, depth = 0): Contents {
  if (source.size > LIMITS.bytes) throw tooLarge(source.name, 'holds');
  const head = source.read(0, HEAD_BYTES);
  const container = containerOf(head);
  if (container === 'parquet') return { tables: [parquetStream(source)], isWorkbook: false };
  if (container === 'xls') return sheetContents(oldSheetsOf(source));
  if (container === 'zip') return unpackZip(source, depth);
  if (container === 'gzip') return unpackInner(gzipStream(source), source, depth);
  return textContents({ name: source.name, chunks: () => readRange(source, 0, source.size) }, head);
}
