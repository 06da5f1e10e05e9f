/** Reads one symbol of many, as an import of that symbol alone would. */
import { InputError } from '../../core/errors.ts';
import { createContext, defineParallelStep } from '../../core/work.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';
import type { MarketSeries } from '../../market/series.ts';
import { memorySource } from '../../reading/files/chunks.ts';
import type { PartContent } from '../../reading/panel/find-parts.ts';
import { type ImportSummary, importTask } from '../import.ts';
import { takingLists } from '../list-import.ts';
import type { Dataset, DatasetsByRole } from '../roles.ts';
import { isFailure, orFailure, type SymbolFailure } from './batches.ts';

export interface SymbolRequest {
  name: string;
  /** As the files write it, if they do. */
  symbol?: string;
  contents: PartContent[];
  reading: ReadingOptions;
  /** The data set to append to. */
  older?: Dataset;
}

export interface SymbolReading {
  dataset: Dataset;
  summary: Pick<ImportSummary, 'added' | 'datasetRows' | 'warnings' | 'assumptions' | 'detected'>;
}

/** The reader counts the lines of an extract, and the user those of the panel. */
function withPanelLines(text: string, [{ lines }, ...others]: PartContent[]): string {
  if (!lines || others.length > 0) return text;
  return text.replace(/(?<=\bline )\d+/gi, (line) => String(lines[Number(line) - 1] ?? line));
}

/** A fault in one symbol's rows must not read as a fault of the whole panel. */
function aboutItsRows(message: string, { name, contents }: SymbolRequest): string {
  const [{ lines, name: file }] = contents;
  const start = `"${file}" has`;
  const text = lines && message.startsWith(start) ? `For ${name}, ${message}` : message;
  return withPanelLines(text, contents);
}

async function readSymbol({ name, symbol, contents, reading, older }: SymbolRequest): Promise<SymbolReading> {
  const isExtract = contents.every(({ lines }) => lines);
  const input = {
    name,
    reading: { ...reading, symbol: undefined, sheet: undefined, ...(isExtract && { encoding: 'utf-8' }) },
  };
  // An extract may lack the column that named its symbol, and has been matched with its data set already.
  const unnamed = (series: MarketSeries) => ({ ...series, reading: { ...series.reading, symbol: undefined } });
  const given = older && ('series' in older ? { name, series: unnamed(older.series) } : older);
  const datasets = (given ? { series: [given] } : {}) as DatasetsByRole;
  const files = contents.map(({ name, bytes }) => memorySource(name, bytes));
  const output = await takingLists(importTask).run(input, { files, datasets, earlierRuns: [] }, createContext(''));
  const { added, datasetRows, warnings, assumptions, detected } = output.summary as ImportSummary;
  let { dataset } = output;
  if (!dataset) throw new InputError(`"${name}" holds no data set.`, 'Leave it out.');
  const renumber = (text: string) => withPanelLines(text, contents);
  if ('series' in dataset) {
    const { series } = dataset;
    const earlier = older && 'series' in older ? older.series : undefined;
    const findings = series.findings?.map((finding) =>
      earlier?.findings?.includes(finding) ? finding : { ...finding, found: renumber(finding.found) },
    );
    const reading = { ...series.reading, symbol: earlier?.reading?.symbol ?? symbol };
    dataset = { name, series: { ...series, findings, reading } };
  }
  const notes = { warnings: warnings.map(renumber), assumptions: assumptions.map(renumber) };
  return { dataset, summary: { added, datasetRows, detected, ...notes } };
}

/** A request that could not be made up is passed through, so that it keeps its place. */
export const readSymbolStep = defineParallelStep(
  'read-symbol',
  async (request: SymbolRequest | SymbolFailure): Promise<SymbolReading | SymbolFailure> => {
    if (isFailure(request)) return request;
    const outcome = await orFailure(request.name, () => readSymbol(request));
    return isFailure(outcome) ? { ...outcome, message: aboutItsRows(outcome.message, request) } : outcome;
  },
);
