import { z } from 'zod';
import { field } from '../core/options.ts';
import { formatCount } from '../core/wording/numbers.ts';
import { readingOptions } from '../market/reading-options.ts';
import type { ByteSource } from '../market/series.ts';
import { appendFiles } from '../reading/append.ts';
import { type Reading, readSeries } from '../reading/read-series.ts';
import { dataSection, describeSeries, readingSection } from '../reports/reading.ts';
import { type InspectSummary, summariseReading } from './inspect.ts';
import { holdsField } from './list-kinds.ts';
import type { Task } from './task.ts';

const importInput = z.strictObject({
  name: field(z.string().trim().min(1).max(200).optional(), {
    label: 'Name',
    help: "The data set's name in the project. By default, the file's.",
  }),
  holds: holdsField,
  reading: readingOptions.default({}),
});

/** The fields of `InspectSummary` tell of the files, also when they are appended. */
export interface ImportSummary extends InspectSummary {
  name: string;
  /** How many rows the data set has now, and how many of them are new. */
  datasetRows: number;
  added: number;
}

/** The first file's name without its endings, and the symbol if it holds several. */
function defaultName([{ name }]: ByteSource[], { symbols, detected }: Reading): string {
  const stem = name.replace(/(\.(csv|tsv|txt|dat|prn|xls[xm]?|parquet|jsonl?|gz|zip))+$/i, '') || name;
  return symbols.length > 1 ? `${stem} ${detected.symbol}` : stem;
}

export const importTask: Task<z.infer<typeof importInput>, ImportSummary> = {
  name: 'import',
  label: 'Import',
  view: 'history',
  makesDataset: true,
  input: importInput,
  run(input, { datasets, files }, context) {
    const dataset = datasets.series?.[0];
    const appended = dataset && appendFiles(dataset, files, input.reading, context.progress);
    const reading = appended?.reading ?? readSeries(files, input.reading, context.progress);
    const { series } = reading;
    const name = dataset?.name ?? input.name ?? defaultName(files, reading);
    const added = appended?.added ?? series.time.length;
    const summary = { name, datasetRows: series.time.length, added, ...summariseReading(reading) };
    const headline = dataset
      ? `Added ${formatCount(added, 'row')} to ${name}, which now has ${describeSeries(series)}.`
      : `Imported ${name}: ${describeSeries(series)}.`;
    const sections = [dataSection(reading), readingSection(reading)].filter(({ blocks }) => blocks.length > 0);
    const report = { headline, warnings: reading.warnings, sections };
    return { title: `${dataset ? 'Append to' : 'Import'} ${name}`, summary, report, dataset: { name, series } };
  },
};
