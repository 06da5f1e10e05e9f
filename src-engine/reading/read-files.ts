import { InputError } from '../core/errors.ts';
import type { ProgressListener } from '../core/work.ts';
import type { ByteSource } from '../market/series.ts';
import { containerOf } from './files/signatures.ts';
import { type Contents, unpack } from './files/unpack.ts';
import { sameName } from './layout/header.ts';
import { detectLayout, type Layout } from './layout/layout.ts';
import { LIMITS, tooMany } from './limits.ts';
import { listOf, type Notes, quote } from './notes.ts';
import type { ReadingOptions } from '../market/reading-options.ts';
import { readTable, type Table } from './read-table.ts';

interface Source {
  stream: Contents['tables'][number];
  layout?: Layout;
}

export interface Files {
  tables: Table[];
  /** The sheets or members of the first file, and the one read if it was one alone. */
  sheets: string[];
  sheet: string | undefined;
}

/** The first sheet that holds a dated table of some length, or failing that the best there is. */
function chooseSheet(sheets: Contents['tables'], options: ReadingOptions): Source {
  let best: Source | undefined;
  let bestMerit = -1;
  let firstError: unknown;
  for (const stream of sheets) {
    try {
      const layout = detectLayout(stream, options);
      const merit = (layout.date ? 2 : 0) + Number((layout.rawLines.at(-1)?.line ?? 0) - layout.firstLine > 8);
      if (merit > bestMerit) [best, bestMerit] = [{ stream, layout }, merit];
      if (merit === 3) break;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      firstError ??= error;
    }
  }
  if (!best) throw firstError;
  return best;
}

function sourcesOf(
  file: ByteSource,
  { tables, isWorkbook }: Contents,
  options: ReadingOptions,
  notes: Notes,
): Source[] {
  const names = tables.flatMap(({ sheet }) => sheet ?? []);
  const { sheet: wanted } = options;
  if (wanted && names.length > 0) {
    const stream =
      tables.find(({ sheet }) => sheet === wanted) ??
      tables.find(({ sheet = '' }) => sameName(sheet, wanted)) ??
      tables[Number(wanted) - 1];
    if (stream) return [{ stream }];
    throw new InputError(`${quote(file.name)} holds no ${quote(wanted)}.`, `Choose one of ${listOf(names, 20)}.`);
  }
  if (!isWorkbook) return tables.map((stream) => ({ stream }));
  const source = chooseSheet(tables, options);
  if (names.length > 1)
    notes.assumptions.add(`Of the sheets ${listOf(names)}, ${quote(source.stream.sheet ?? '')} was read.`);
  return [source];
}

function refuseMixture(first: Table, table: Table): void {
  const describe = ({ layout: { values, date }, runs }: Table) => {
    const what =
      { realizedVariance: 'realized measures', returns: 'returns', bid: 'quotes' }[values.main as string] ?? 'prices';
    return `${what} ${!date ? 'without dates' : runs.offset.every(Number.isNaN) ? 'in local time' : 'with UTC offsets'}`;
  };
  const differ = first.symbol && table.symbol && first.symbol !== table.symbol;
  const [one, other] = [first, table].map((each) => (differ ? quote(each.symbol ?? '') : describe(each)));
  if (one === other) return;
  throw new InputError(
    `${quote(first.name)} holds ${one}, but ${quote(table.name)} holds ${other}.`,
    'Import them one at a time.',
  );
}

/** Scans every table of the files. Tables after the first are read for the same symbol as the first. */
export function readFiles(
  files: ByteSource[],
  options: ReadingOptions,
  notes: Notes,
  progress: ProgressListener,
): Files {
  const result: Files = { tables: [], sheets: [], sheet: undefined };
  const totalSize = files.reduce((total, { size }) => total + size, 1);
  let sizeDone = 0;
  let rowCount = 0;
  for (const file of files) {
    const contents = unpack(file);
    const sources = sourcesOf(file, contents, options, notes);
    if (result.tables.length === 0) {
      result.sheets = contents.tables.flatMap(({ sheet }) => sheet ?? []);
      result.sheet = sources.length === 1 ? sources[0].stream.sheet : undefined;
    }
    for (const [index, { stream, layout }] of sources.entries()) {
      const first = result.tables.at(0);
      const symbol = options.symbol ?? (first && first.symbols.length > 1 ? first.symbol : undefined);
      const report = (fraction: number) =>
        progress((sizeDone + (file.size * (index + fraction)) / sources.length) / totalSize, `Reading ${file.name}`);
      const table = readTable(stream, layout ?? detectLayout(stream, { ...options, symbol }), symbol, notes, report);
      if (first) refuseMixture(first, table);
      if ((rowCount += table.time.length) > LIMITS.rows) throw tooMany(file.name, 'rows');
      result.tables.push(table);
    }
    sizeDone += file.size;
  }
  return result;
}

/** Where the members of an archive do not make one data set, one of them alone may be what is wanted. */
export function offerMembers(file: ByteSource, error: InputError): InputError {
  if (file.size > LIMITS.bytes || containerOf(file.read(0, 4)) !== 'zip') return error;
  const { tables, isWorkbook } = unpack(file);
  const names = tables.map(({ name }) => name);
  if (isWorkbook || names.length < 2) return error;
  return new InputError(error.problem, `Choose one member of the archive: ${listOf(names)}.`, {
    field: 'sheet',
    choices: names.map((name) => ({ value: name, label: name })),
  });
}
