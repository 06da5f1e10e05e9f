import { gunzipSync } from 'fflate';
import { decompress } from 'fzstd';
import { readColumn } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import type {
  ColumnMetaData,
  Compressors,
  FileMetaData,
  ParquetParsers,
  RowGroup,
  SchemaTree,
} from 'hyparquet/src/types.js';
import { InputError } from '../../core/errors.ts';
import type { ByteSource } from '../../market/series.ts';
import { DAY, isZone, MINUTE, zoneClock } from '../../market/zone.ts';
import { LIMITS, tooLarge, tooMany } from '../limits.ts';
import { decoding, rowPieces } from './cell-rows.ts';
import { type Stream, type StreamPiece, viewOf } from './chunks.ts';

const FORMAT = 'Parquet file';
const CODECS = ['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'ZSTD'];
const COMPRESSORS: Compressors = {
  GZIP: (bytes, length) => gunzipSync(bytes, { out: new Uint8Array(length) }),
  ZSTD: (bytes, length) => decompress(bytes, new Uint8Array(length)),
};

/** What pandas notes of a frame that it saves. */
interface PandasNotes {
  index_columns?: unknown[];
  columns?: { field_name?: string; metadata?: { timezone?: string } | null }[];
}

function readMetadata(source: ByteSource): FileMetaData {
  const tail = source.read(Math.max(0, source.size - 8), 8);
  if (source.size < 12 || String.fromCharCode(...tail.subarray(4)) !== 'PAR1') throw new Error('its end is missing');
  const length = viewOf(tail).getUint32(0, true) + 8;
  if (length > Math.min(source.size, LIMITS.heldBytes)) throw new Error('its index is too long');
  return parquetMetadata(source.read(source.size - length, length).slice().buffer);
}

/** A time with a zone is written with that zone's offset, since a daily row's date is the one on its own clock. */
function timeParsers({ element }: SchemaTree, zone: string | undefined): ParquetParsers {
  const { logical_type: type } = element;
  const isInstant = type?.type === 'TIMESTAMP' ? type.isAdjustedToUTC : element.converted_type !== undefined;
  const clock = isInstant && zoneClock(zone && isZone(zone) ? zone : 'UTC');
  const plain = (time: number): string => new Date(time).toISOString().replace(/(\.000)?Z$/, '');
  const stamp = (time: number): string => {
    if (!(Math.abs(time) < 1e14)) return '';
    if (!clock) return plain(time);
    const offset = clock.toLocal(time) - time;
    return (
      plain(time + offset) +
      (offset < 0 ? '-' : '+') +
      plain(Math.round(Math.abs(offset) / MINUTE) * MINUTE).slice(11, 16)
    );
  };
  return {
    ...DEFAULT_PARSERS,
    timestampFromMilliseconds: (count) => (count === null ? null : stamp(Number(count))),
    timestampFromMicroseconds: (count) => (count === null ? null : stamp(Number(count / 1000n))),
    timestampFromNanoseconds: (count) => (count === null ? null : stamp(Number(count / 1_000_000n))),
    dateFromDays: (days) => (days === null ? null : plain(days * DAY).slice(0, 10)),
  };
}

/** pandas writes a name of several levels as "('Close', 'SPY')". Each level gets a header row, as in its CSV files. */
function headerRows(names: string[]): string[][] {
  const levels = names.map(
    (name) => /^\(['"](.*)['"]\)$/.exec(name)?.[1].split(/['"], ['"]/) ?? [name.replace(/^__index_level_\d+__$/, '')],
  );
  const depth = Math.max(...levels.map(({ length }) => length));
  return Array.from({ length: depth }, (_, level) => levels.map((parts) => parts[level] || parts[0]));
}

class ParquetFile {
  private readonly source: ByteSource;
  private readonly metadata: FileMetaData;
  private readonly schema: SchemaTree;
  private readonly pandas: PandasNotes;
  /** The columns that hold one value a row, a frame's index first. */
  private readonly columns: SchemaTree[];

  constructor(source: ByteSource) {
    this.source = source;
    this.metadata = readMetadata(source);
    this.schema = parquetSchema(this.metadata);
    this.pandas = JSON.parse(this.metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value ?? '{}');
    const isIndex = ({ element }: SchemaTree): number =>
      Number(this.pandas.index_columns?.includes(element.name) ?? false);
    const isRowNumber = ({ element }: SchemaTree): boolean =>
      element.name.startsWith('__index_level_') &&
      element.type === 'INT64' &&
      element.logical_type?.type !== 'TIMESTAMP';
    this.columns = this.schema.children
      .filter(
        (column) =>
          column.children.length === 0 && column.element.repetition_type !== 'REPEATED' && !isRowNumber(column),
      )
      .sort((a, b) => isIndex(b) - isIndex(a));
    if (this.columns.length > LIMITS.columns) throw tooMany(source.name, 'columns');
    if (this.metadata.num_rows > LIMITS.rows) throw tooMany(source.name, 'rows');
  }

  private bytesOf(chunk: ColumnMetaData): Uint8Array {
    const { name, size } = this.source;
    if (!CODECS.includes(chunk.codec)) {
      throw new InputError(
        `"${name}" is compressed with ${chunk.codec}, which is not read.`,
        'Save it with Snappy, gzip or Zstandard.',
      );
    }
    if (chunk.total_uncompressed_size > LIMITS.heldBytes) throw tooLarge(name, 'unpacks to', LIMITS.heldBytes);
    const [start, length] = [chunk.dictionary_page_offset || chunk.data_page_offset, chunk.total_compressed_size].map(
      Number,
    );
    if (!(start >= 4 && length >= 0 && start + length <= size)) throw new Error('a column lies outside the file');
    return this.source.read(start, length);
  }

  private valuesOf(group: RowGroup, column: SchemaTree): unknown[] {
    const { element } = column;
    const count = Number(group.num_rows);
    const chunk = group.columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === element.name)?.meta_data;
    if (!chunk) throw new Error('a column is missing');
    const zone = this.pandas.columns?.find(({ field_name }) => field_name === element.name)?.metadata?.timezone;
    const { data } = readColumn(
      { view: viewOf(this.bytesOf(chunk)), offset: 0 },
      { groupStart: 0, groupRows: count, selectStart: 0, selectEnd: count },
      {
        ...chunk,
        element,
        pathInSchema: chunk.path_in_schema,
        schemaPath: [this.schema, column],
        parsers: timeParsers(column, zone),
        compressors: COMPRESSORS,
      },
    );
    const values = data.flatMap((page) => Array.from(page as ArrayLike<unknown>));
    if (values.length !== count) throw new Error('a column is cut short');
    // Single precision would otherwise show as 17 digits, of which 9 are noise.
    return element.type === 'FLOAT'
      ? values.map((value) => (typeof value === 'number' ? Number(value.toPrecision(7)) : value))
      : values;
  }

  *chunks(): Iterable<StreamPiece> {
    const header = headerRows(this.columns.map(({ element }) => element.name));
    yield* rowPieces(header.length, (row) => header[row], 0, 0);
    const groups = this.metadata.row_groups;
    for (const [index, group] of groups.entries()) {
      const columns = decoding(this.source.name, FORMAT, () =>
        this.columns.map((column) => this.valuesOf(group, column)),
      );
      const rowAt = (row: number): unknown[] => columns.map((values) => values[row]);
      yield* rowPieces(columns[0]?.length ?? 0, rowAt, index / groups.length, (index + 1) / groups.length);
    }
  }
}

/** Decodes one row group at a time. hyparquet's own row reader is asynchronous, which the scanner is not. */
export function parquetStream(source: ByteSource): Stream {
  const file = decoding(source.name, FORMAT, () => new ParquetFile(source));
  return { name: source.name, chunks: () => file.chunks() };
}
