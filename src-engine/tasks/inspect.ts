import { z } from 'zod';
import type { Finding } from '../market/quality/finding.ts';
import { formatInstant } from '../core/wording/instants.ts';
import { readingOptions, type ReadingOptions } from '../market/reading-options.ts';
import { type Reading, readSeries } from '../reading/read-series.ts';
import { dataSection, describeSeries } from '../reports/reading.ts';
import { type DataList, holdsField } from './list-kinds.ts';
import type { Task } from './task.ts';

const inspectInput = z.strictObject({ holds: holdsField, reading: readingOptions.default({}) });

export interface InspectSummary {
  /** The kind of list that the file holds; absent for a time series. */
  holds?: DataList['kind'];
  /** Rows with a valid time and value, before any merging or cleaning. */
  rows: number;
  skipped: number;
  /** Rows whose time an earlier row already has. */
  duplicates: number;
  /** `YYYY-MM-DD HH:MM:SS`: as written, or in UTC where the file has offsets or epochs. Null without dates. */
  first: string | null;
  last: string | null;
  /** As written, in the file's unit. */
  firstValue: number;
  lastValue: number;
  valueColumn: string;
  warnings: string[];
  /** What was assumed, a sentence each. */
  assumptions: string[];
  /** The value in force for each reading option. Those that do not apply to the file are absent. */
  detected: ReadingOptions;
  /** What `column` and `timeColumn`, `symbol` and `sheet` can be set to. */
  columns: string[];
  symbols: string[];
  sheets: string[];
  /** The top of the first file. Lines count from 1. */
  rawLines: { line: number; text: string }[];
  /** `lines` holds the first few only. */
  skippedRows: { reason: string; count: number; lines: number[] }[];
  /** `ratio` is new shares for one old: 2 for a two-for-one split. `date` is the first day at the new price. */
  splits: { date: string; ratio: number; adjusted: boolean }[];
  /** What the reader and the checks found, with the days concerned. `warnings` has the graver ones as text. */
  quality?: Finding[];
}

export function summariseReading(reading: Reading): InspectSummary {
  const { series, written, duplicates, warnings, assumptions, detected, columns, symbols, sheets, rawLines, splits } =
    reading;
  const timeOf = ({ time }: { time: number }) => (series.dated ? formatInstant(time, 'seconds') : null);
  return {
    rows: written.rows,
    skipped: written.skippedCount,
    duplicates,
    first: timeOf(written.first),
    last: timeOf(written.last),
    firstValue: written.first.value,
    lastValue: written.last.value,
    valueColumn: series.valueColumn,
    warnings,
    assumptions,
    detected,
    columns,
    symbols,
    sheets,
    rawLines,
    splits,
    skippedRows: written.skipped,
    quality: reading.findings,
  };
}

export const inspectTask: Task<z.infer<typeof inspectInput>, InspectSummary> = {
  name: 'inspect',
  label: 'Preview',
  view: 'import',
  input: inspectInput,
  run(input, { files }, context) {
    const reading = readSeries(files, input.reading, context.progress);
    const headline = `Found ${describeSeries(reading.series)}.`;
    const report = { headline, warnings: reading.warnings, sections: [dataSection(reading)] };
    return { title: `Inspect ${files[0].name}`, summary: summariseReading(reading), report };
  },
};
