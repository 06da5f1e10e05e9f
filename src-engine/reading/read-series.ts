import { InputError } from '../core/errors.ts';
import type { ProgressListener } from '../core/work.ts';
import { formatHours, parseHours } from '../market/hours.ts';
import type { ByteSource, MarketSeries } from '../market/series.ts';
import { fileClock, zoneClock } from '../market/zone.ts';
import { buildSeries } from './build-series.ts';
import { settleDates } from './date-order.ts';
import { checkSeries } from '../market/prepare-history.ts';
import { describeFinding, type Finding, plainWarning, warningsAmong } from '../market/quality/finding.ts';
import type { Layout } from './layout/layout.ts';
import { type Notes } from './notes.ts';
import type { ReadingOptions } from '../market/reading-options.ts';
import { mainValues } from './overlap.ts';
import { offerMembers, readFiles } from './read-files.ts';
import { type SuspectedSplit, treatSplits } from './splits.ts';
import { describeLayout, describeWritten, type Written } from './written.ts';

export interface Reading {
  series: MarketSeries;
  written: Written;
  /** Rows whose time another row already has. */
  duplicates: number;
  /** The value in force for each option that applies. Reading again with these gives the same series. */
  detected: ReadingOptions;
  /** What the first file offers to choose from. */
  columns: string[];
  symbols: string[];
  sheets: string[];
  rawLines: Layout['rawLines'];
  splits: SuspectedSplit[];
  findings: Finding[];
  /** The notes of the reader alone, without those of the checks. */
  ownAssumptions: string[];
  assumptions: string[];
  warnings: string[];
}

function warnIfConstant({ time, columns }: MarketSeries, notes: Notes): void {
  const values = mainValues({ time, values: columns });
  if (values.length > 1 && values.every((value) => value === values[0])) {
    notes.warnings.add('The value is constant, so there is no volatility to measure.');
  }
}

/** A series with all that there is to say of it: the reader's own findings, and those of the checks on its rows. */
export function reviewed(
  series: MarketSeries,
  assumptions: string[],
): Pick<Reading, 'series' | 'findings' | 'assumptions' | 'warnings'> {
  const findings = [...(series.findings ?? []), ...checkSeries(series)];
  const mended = findings.filter(({ warns, kind }) => !warns && kind !== 'calendar' && kind !== 'choice');
  return {
    series,
    findings,
    assumptions: [...assumptions, ...mended.map(describeFinding)],
    warnings: warningsAmong(findings),
  };
}

function readAll(
  files: ByteSource[],
  options: ReadingOptions,
  progress: ProgressListener,
  earlier: ReadingOptions,
): Reading {
  const notes: Notes = { assumptions: new Set(), warnings: new Set() };
  const { tables, sheets, sheet } = readFiles(files, options, notes, progress);
  const [{ layout, symbols, rawLines }] = tables;
  const [ofLayout, ...ofOthers] = tables.map((table) => describeLayout(table, options, notes));
  const dateOrder = settleDates(tables, options.dateOrder, earlier.dateOrder, notes);
  const written = describeWritten(tables, notes);
  const { series, duplicates, fileZone, unit, findings } = buildSeries(tables, options, earlier, notes);
  const adjustSplits = options.adjustSplits ?? false;
  const splits = treatSplits(series, adjustSplits, notes);
  warnIfConstant(series, notes);

  const { zone, sessions, calendar } = series.market;
  const shared = Object.entries(ofLayout).filter(([key, value]) =>
    ofOthers.every((other) => other[key as keyof ReadingOptions] === value),
  );
  const all: ReadingOptions = {
    ...Object.fromEntries(shared),
    dateOrder,
    sheet,
    unit,
    fileZone,
    calendar,
    holidays: options.holidays,
    changes: series.inPoints ? 'points' : options.changes,
    ...(series.frequency === 'intraday'
      ? { zone, hours: formatHours(sessions) }
      : { zone: options.zone, hours: options.hours }),
    kind: layout.values.main === 'returns' ? 'returns' : layout.values.main === 'bid' ? 'quotes' : series.kind,
    stamp: series.barLength > 0 ? series.stamp : undefined,
    adjustSplits: series.columns.close ? adjustSplits : undefined,
  };
  const detected = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  const own = [...[...notes.warnings].map((text) => plainWarning('reading', text)), ...findings];
  return {
    ...reviewed({ ...series, reading: detected, findings: own }, [...notes.assumptions]),
    ownAssumptions: [...notes.assumptions],
    written,
    duplicates,
    detected,
    symbols,
    sheets,
    splits,
    columns: layout.columns.map(({ name }) => name),
    rawLines,
  };
}

/**
 * Reads files into one series. `earlier` is how the data set that they are to join was read. It settles the date order,
 * clock and stamp of files too short to tell their own.
 */
export function readSeries(
  files: ByteSource[],
  options: ReadingOptions = {},
  progress: ProgressListener = () => {},
  earlier: ReadingOptions = {},
): Reading {
  if (files.length === 0) throw new InputError('No file was given.', 'Choose a file of market data.');
  // A mistyped option is refused before a long read, not after it.
  if (options.zone) zoneClock(options.zone);
  if (options.fileZone) fileClock(options.fileZone);
  if (options.hours) parseHours(options.hours);

  try {
    return readAll(files, options, progress, earlier);
  } catch (error) {
    const mayBeMixed = error instanceof InputError && !error.question && files.length === 1 && !options.sheet;
    throw mayBeMixed ? offerMembers(files[0], error) : error;
  }
}
