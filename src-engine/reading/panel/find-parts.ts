/** Finds which symbols some files hold, and where the rows of each are. */
import { InputError } from '../../core/errors.ts';
import type { ProgressListener } from '../../core/work.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';
import type { ByteSource } from '../../market/series.ts';
import { CellSplitter, splitLine } from '../cells/split.ts';
import { headOf, type Stream } from '../files/chunks.ts';
import { unpack } from '../files/unpack.ts';
import { sameName } from '../layout/header.ts';
import { detectLayout, type Layout } from '../layout/layout.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { readTable } from '../read-table.ts';
import type { PanelExtract } from './extract.ts';
import { stemOf, symbolInName } from './file-names.ts';
import { splitStacked, splitWide } from './split-panel.ts';

/** The text of one symbol from one table. */
export interface PartContent {
  name: string;
  bytes: Uint8Array;
  /** For an extract of a panel, which is in UTF-8: the line of the panel that each of its lines was. */
  lines?: Uint32Array;
}

export interface Part {
  symbol: string;
  /** The table names its symbol. Otherwise the symbol is taken from the name of the file or sheet. */
  isNamed: boolean;
  /** The name that it takes if it proves to be a series of its own. */
  ownName: string;
  /** Which of the files it is in, and the options that pick it out there. */
  file: number;
  choice: Pick<ReadingOptions, 'symbol' | 'sheet'>;
  /** Throws an InputError if the part cannot be read. */
  content(): PartContent;
}

export interface PartSearch {
  options: ReadingOptions;
  /** Whether a name is that of a symbol in the project. */
  isKnown(name: string): boolean;
  /** Whether headings are those of a list, such as events, which is kept whole. */
  isList(headings: string[]): boolean;
}

/** So much of a table shows whether it might hold several symbols. */
const GLIMPSE_BYTES = 4096;
const GLIMPSE_LINES = 12;
const LARGEST_PART_BYTES = 4 * LIMITS.heldBytes;

function attempt<Value>(action: () => Value): Value | InputError {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Most files hold one series and name no symbol, which their first lines show at a fraction of the cost. */
function isPlainlyOneSeries(stream: Stream, options: ReadingOptions): boolean {
  const head = headOf(stream.chunks(), GLIMPSE_BYTES);
  if (head.length < GLIMPSE_BYTES || head.filter((byte) => byte === 10).length < GLIMPSE_LINES) return false;
  const bytes = head.subarray(0, head.lastIndexOf(10));
  const layout = attempt(() => detectLayout({ name: stream.name, chunks: () => [{ bytes, done: 1 }] }, options));
  return !(layout instanceof InputError) && !layout.symbolColumn && layout.values.symbols.length < 2;
}

/** A column of unknown meaning holds the symbols if it holds those of the project, or if the reader finds that it does. */
function symbolColumnOf(stream: Stream, layout: Layout, { isKnown }: PartSearch): number | undefined {
  const { symbolColumn, otherSymbolColumns, rawLines, firstLine, dialect } = layout;
  if (!symbolColumn || symbolColumn.named) return symbolColumn?.index;
  const rows = rawLines
    .filter(({ line }) => line >= firstLine)
    .map(({ text }) => splitLine(new TextEncoder().encode(`${text}\n`), 0, new CellSplitter(dialect)).cells);
  const known = [symbolColumn, ...otherSymbolColumns].find(({ index }) =>
    rows.some((cells) => cells[index] && isKnown(cells[index])),
  );
  if (known) return known.index;
  const table = readTable(stream, layout, undefined, { assumptions: new Set(), warnings: new Set() }, () => {});
  return table.symbols.length > 1 ? table.layout.symbolColumn?.index : undefined;
}

/** Empty for a table that names no symbol. */
function extractsOf(stream: Stream, search: PartSearch): Map<string, PanelExtract> {
  const options = { ...search.options, symbol: undefined };
  if (isPlainlyOneSeries(stream, options)) return new Map();
  const layout = detectLayout(stream, options);
  if (search.isList(layout.columns.map(({ name }) => name))) return new Map();
  const symbolColumn = symbolColumnOf(stream, layout, search);
  if (symbolColumn !== undefined) return splitStacked(stream, layout, symbolColumn);
  return layout.values.symbols.length > 1 && !options.column ? splitWide(stream, layout) : new Map();
}

function wholeContent(stream: Stream): PartContent {
  const bytes = headOf(stream.chunks(), LARGEST_PART_BYTES + 1);
  if (bytes.length > LARGEST_PART_BYTES) throw tooLarge(stream.name, 'holds', LARGEST_PART_BYTES);
  return { name: stream.name, bytes };
}

function partsOfFile(source: ByteSource, file: number, search: PartSearch): Part[] {
  const unnamed = (name: string, sheet: string | undefined, content: Part['content']): Part => ({
    symbol: symbolInName(name),
    isNamed: false,
    ownName: stemOf(name),
    file,
    choice: { sheet },
    content,
  });
  const contents = attempt(() => unpack(source));
  if (contents instanceof InputError) {
    return [
      unnamed(source.name, undefined, () => {
        throw contents;
      }),
    ];
  }
  const { tables, isWorkbook } = contents;
  const wanted = tables.filter(({ sheet = '' }) => sameName(sheet, search.options.sheet ?? sheet));
  return (wanted.length > 0 ? wanted : tables).flatMap((stream) => {
    const sheet = tables.length > 1 ? stream.sheet : undefined;
    // A table that cannot be cut up is handed over whole, and the reader then says what is wrong with it.
    const extracts = attempt(() => extractsOf(stream, search));
    if (extracts instanceof InputError || extracts.size === 0) {
      const isDefaultSheet = sheet === undefined || /^(sheet|tabelle|feuil|hoja|data)\s*\d*$/i.test(sheet);
      const name = isWorkbook ? (isDefaultSheet ? source.name : sheet) : (stream.sheet ?? source.name);
      return [unnamed(name, sheet, () => wholeContent(stream))];
    }
    return Array.from(extracts, ([symbol, extract]) => ({
      symbol,
      isNamed: true,
      ownName: symbol,
      file,
      choice: { symbol, sheet },
      content: () => ({ name: stream.name, ...extract.content() }),
    }));
  });
}

export function findParts(files: ByteSource[], search: PartSearch, progress: ProgressListener): Part[] {
  return files.flatMap((source, file) => {
    progress(file / files.length, `Looking through ${source.name}`);
    return partsOfFile(source, file, search);
  });
}
