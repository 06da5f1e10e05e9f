/** Lets the tasks that read files take lists as well as time series. */
import { InputError } from '../core/errors.ts';
import { formatInstant } from '../core/wording/instants.ts';
import { formatCount } from '../core/wording/numbers.ts';
import type { ReadingOptions } from '../market/reading-options.ts';
import type { ByteSource } from '../market/series.ts';
import type { Notes } from '../reading/notes.ts';
import { readTextTables } from '../reading/text-table.ts';
import type { ImportSummary } from './import.ts';
import type { InspectSummary } from './inspect.ts';
import { type DataList, LIST_KIND_NAMES, LIST_KINDS } from './list-kinds.ts';
import type { Dataset, ListDataset, RoleNotes } from './roles.ts';
import type { Task, TaskOutput } from './task.ts';

interface ReadingInput {
  name?: string;
  holds?: RoleNotes['holds'];
  reading: ReadingOptions;
}

function recogniseList(rows: string[][]): DataList['kind'] | undefined {
  return LIST_KIND_NAMES.find((kind) => LIST_KINDS[kind].recognise(rows));
}

function recogniseFile(file: ByteSource, options: ReadingOptions): DataList['kind'] | undefined {
  try {
    return recogniseList(readTextTables([file], options, true)[0].rows.map(({ cells }) => cells));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function readList(
  kind: DataList['kind'],
  input: ReadingInput,
  files: ByteSource[],
  older?: ListDataset,
): TaskOutput<ImportSummary> {
  if (files.length === 0) throw new InputError('No file was given.', 'Choose a file.');
  const { read, append, extent, section, rowName } = LIST_KINDS[kind];
  const notes: Notes = { assumptions: new Set(), warnings: new Set() };
  const tables = readTextTables(files, input.reading);
  const newer = read(tables, input.reading, notes);
  const list = older && append ? append(older.list, newer) : newer;
  const name = older?.name ?? input.name ?? (files[0].name.replace(/(\.[a-z]{2,4})+$/i, '') || files[0].name);
  const { rows, first, last } = extent(newer);
  const datasetRows = extent(list).rows;
  const ends = new Set([first, last].flatMap((date) => (date === null ? [] : formatInstant(date, 'date'))));
  const dates = ends.size > 0 ? `, ${[...ends].join(' to ')}` : '';
  const warnings = [...notes.warnings];
  const summary: ImportSummary = {
    name,
    holds: kind,
    datasetRows,
    added: datasetRows - (older && append ? extent(older.list).rows : 0),
    rows,
    skipped: 0,
    duplicates: 0,
    first: first === null ? null : formatInstant(first, 'seconds'),
    last: last === null ? null : formatInstant(last, 'seconds'),
    firstValue: NaN,
    lastValue: NaN,
    valueColumn: '',
    warnings,
    assumptions: [...notes.assumptions],
    detected: input.reading,
    columns: [],
    symbols: [],
    sheets: [],
    rawLines: tables[0].rows.slice(0, 12).map(({ line, cells }) => ({ line, text: cells.join(', ').slice(0, 300) })),
    skippedRows: [],
    splits: [],
  };
  const report = { headline: `Found ${formatCount(rows, rowName)}${dates}.`, warnings, sections: [section(list)] };
  return { title: `${older ? 'Append to' : 'Import'} ${name}`, summary, report, dataset: { name, list } };
}

/**
 * Files are read as a time series first, so that the usual case costs nothing more. They are read again as a list if
 * that fails and they look like one, or if their headings are those of a list.
 */
export function takingLists<Input extends ReadingInput>(
  task: Task<Input, InspectSummary>,
): Task<Input, InspectSummary> {
  return {
    ...task,
    async run(input, resources, context) {
      const { files } = resources;
      const older: Dataset | undefined = resources.datasets.series?.[0];
      const asList = (kind: DataList['kind'], stored?: ListDataset) => {
        const { dataset, ...output } = readList(kind, input, files, stored);
        return task.makesDataset ? { ...output, dataset } : output;
      };
      if (older && 'list' in older) return asList((older as ListDataset).list.kind, older as ListDataset);
      if (older || input.holds === 'series' || input.reading.column) return task.run(input, resources, context);
      if (input.holds) return asList(input.holds);
      let output;
      try {
        output = await task.run(input, resources, context);
      } catch (error) {
        const kind = error instanceof InputError && files.length > 0 && recogniseFile(files[0], input.reading);
        if (!kind) throw error;
        return asList(kind);
      }
      const { columns, rawLines } = output.summary;
      // A chain can pass for a series of prices, with headings that are mixed with the lines above them.
      const mayBeChain = rawLines.some(({ text }) => /strike|\bputs\b|\d{6}[CP]\d|-[CP]\b/i.test(text));
      const kind = (mayBeChain && recogniseFile(files[0], input.reading)) || recogniseList([columns]);
      return kind ? asList(kind) : output;
    },
  };
}
