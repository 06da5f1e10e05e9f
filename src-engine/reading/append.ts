import { InputError } from '../core/errors.ts';
import { formatInstant } from '../core/wording/instants.ts';
import { formatCount, formatNumber } from '../core/wording/numbers.ts';
import type { ProgressListener } from '../core/work.ts';
import { formatHours } from '../market/hours.ts';
import { withDetectedCalendar } from '../market/quality/calendar-knowledge.ts';
import { type Finding, plainWarning } from '../market/quality/finding.ts';
import { dropMissingCodes } from '../market/quality/missing-codes.ts';
import { noteDoubtfulReturns } from '../market/quality/return-unit.ts';
import { Review } from '../market/quality/review.ts';
import { adjustForSplits, findSplits } from '../market/quality/splits.ts';
import { KINDS, type ReadingOptions } from '../market/reading-options.ts';
import type { ByteSource, MarketSeries } from '../market/series.ts';
import { median } from '../numeric/statistics.ts';
import { sameName } from './layout/header.ts';
import { type Notes, quote } from './notes.ts';
import { dropOverlap, mainValues } from './overlap.ts';
import { type Reading, readSeries, reviewed } from './read-series.ts';
import { followReadjustment } from './readjustment.ts';
import { concatenate, type Rows, searchTime, shiftTimes, sortRows } from './rows.ts';
import { treatSplits } from './splits.ts';
import { describeSpacing } from './structure/spacing.ts';

const SEAM_ROWS = 10;
const MOST_NOTES = 8;

interface Dataset {
  name: string;
  series: MarketSeries;
}

interface Appended {
  /** Its `series` is the merged one, and its other fields tell of the new files. */
  reading: Reading;
  added: number;
  replaced: number;
}

/** Reads for the data set's market, and by its column, symbol and unit if the files have them. */
function readAlike(
  { series }: Dataset,
  files: ByteSource[],
  options: ReadingOptions,
  progress: ProgressListener,
): Reading {
  const { market, reading: earlier = {} } = series;
  const stated = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const read = (inherited: ReadingOptions) => {
    const all = {
      zone: market.zone,
      hours: formatHours(market.sessions),
      calendar: market.calendar,
      holidays: market.holidays?.map((date) => formatInstant(date, 'date')),
      changes: series.inPoints ? ('points' as const) : series.columns.close && ('percent' as const),
      ...inherited,
      ...stated,
    };
    return readSeries(files, { ...all, adjustSplits: false }, progress, { stamp: series.stamp, ...earlier });
  };
  const { column, symbol, unit, kind } = earlier;
  try {
    // A column's number means nothing in another layout.
    return read({ column: /^Column \d+$/.test(column ?? '') ? undefined : column, symbol, unit, kind });
  } catch (error) {
    if (error instanceof InputError && !error.question) return read({});
    throw error;
  }
}

function refuseMismatch({ name, series: older }: Dataset, newer: MarketSeries): void {
  const describe = (series: MarketSeries) => `${KINDS[series.kind].toLowerCase()} (${describeSpacing(series)})`;
  const isTooShortToTell = newer.time.length < 5 && newer.kind === older.kind && newer.frequency === older.frequency;
  const [oldSymbol, newSymbol] = [older.reading?.symbol, newer.reading?.symbol];
  let fault = '';
  if (older.simulated) fault = 'is simulated, and market data cannot be added to it';
  else if (older.reading?.kind === 'returns' && older.kind !== 'returns')
    fault = 'is an index made from returns, which cannot be continued';
  else if (!older.dated || !newer.dated) fault = 'and the new rows must both have dates to be merged';
  else if (describe(older) !== describe(newer) && !isTooShortToTell)
    fault = `holds ${describe(older)}, but the new rows are ${describe(newer)}`;
  else if (!older.inPoints !== !newer.inPoints)
    fault = 'and the new rows must both be measured in points, or both in percent';
  else if (oldSymbol && newSymbol && !sameName(oldSymbol, newSymbol))
    fault = `is of ${quote(oldSymbol)}, but the new rows are of ${quote(newSymbol)}`;
  if (fault) throw new InputError(`The data set ${quote(name)} ${fault}.`, 'Import the file as a data set of its own.');
}

/** Without an overlap, the level on the two sides of the seam is all that can tell of another instrument or unit. */
function checkSeam({ name, series }: Dataset, older: Rows, newer: Rows, notes: Notes): void {
  const seam = searchTime(older.time, newer.time[0]);
  const level = (values: Float64Array) => median(values.map(Math.abs));
  const before = mainValues(older).subarray(Math.max(0, seam - SEAM_ROWS), Math.max(seam, SEAM_ROWS));
  const after = seam === 0 ? mainValues(newer).subarray(-SEAM_ROWS) : mainValues(newer).subarray(0, SEAM_ROWS);
  const ratio = level(after) / level(before);
  if (series.inPoints) return;
  const limit = { realized: 100, returns: 20 }[series.kind as string] ?? 1.4;
  if (ratio < limit && ratio > 1 / limit) return;
  notes.warnings.add(
    `Where they meet, the new values are ${formatNumber(ratio, 3)} times those of ${quote(name)}. Check that they are of the same instrument and unit.`,
  );
}

/** A data set of project format 1 gets the checks that the reader makes, since it now gains a reader's record. */
export function withReaderRecord(series: MarketSeries): MarketSeries {
  if (series.findings) return series;
  const review = new Review(series, series.corrections ?? {});
  const checked = dropMissingCodes(withDetectedCalendar(series), review);
  // The rows with codes are gone from here on, so they can no longer be restored.
  for (const finding of review.findings) delete finding.otherwise;
  noteDoubtfulReturns(checked, review);
  return { ...checked, findings: review.findings };
}

/** Each finding once, and only the latest of the many that nightly appending may bring. */
function joinFindings(older: Finding[], newer: Finding[], hasNewEnd: boolean): Finding[] {
  const holds = ({ found }: Finding) =>
    !(hasNewEnd && found.startsWith('The newest ')) && !newer.some((one) => one.found === found);
  const all = [...older.filter(holds), ...newer];
  const notes = all.filter(({ kind }) => kind === 'reading' || kind === 'missing-code').slice(0, -MOST_NOTES);
  return all.filter((finding) => !notes.includes(finding));
}

/**
 * Merges files into a data set. At a time that both have, the files win. The data set's own arrays are left as they
 * are.
 */
export function appendFiles(
  dataset: Dataset,
  files: ByteSource[],
  options: ReadingOptions,
  progress: ProgressListener,
): Appended {
  const older = withReaderRecord(dataset.series);
  const reading = readAlike({ ...dataset, series: older }, files, options, progress);
  const { series: newer } = reading;
  refuseMismatch(dataset, newer);
  const notes: Notes = { assumptions: new Set(reading.ownAssumptions), warnings: new Set() };
  if (newer.stamp !== older.stamp && older.barLength > 0) {
    shiftTimes(newer.time, older.stamp === 'end' ? older.barLength : -older.barLength);
    notes.assumptions.add(`The new times are moved to the ${older.stamp} of each bar, like those of the data set.`);
  }
  if (older.reading?.adjustSplits) {
    const lastTime = older.time[older.time.length - 1];
    adjustForSplits(
      newer,
      findSplits(newer).filter(({ row }) => newer.time[row] <= lastTime),
    );
  }
  if (!sameName(older.valueColumn, newer.valueColumn)) {
    notes.warnings.add(
      `The data set was read from ${quote(older.valueColumn)}, and the new rows from ${quote(newer.valueColumn)}.`,
    );
  }

  const copies = Object.entries(older.columns).map(([name, column]: [string, Float64Array?]) => [
    name,
    column?.slice(),
  ]);
  const oldRows: Rows = { time: older.time.slice(), values: Object.fromEntries(copies) };
  const newRows: Rows = { time: newer.time, values: newer.columns };
  const rescaled = older.inPoints ? null : followReadjustment(oldRows, newRows);
  if (rescaled) notes.assumptions.add(rescaled);
  const replaced = dropOverlap({ name: dataset.name, rows: oldRows }, { name: files[0].name, rows: newRows });
  if (replaced < 2) checkSeam(dataset, { time: older.time, values: older.columns }, newRows, notes);
  if (replaced > 0) notes.assumptions.add(`The new rows replace ${formatCount(replaced, 'row')} at the same times.`);
  const rows = concatenate([oldRows, newRows]);
  sortRows(rows);

  const adjustSplits = options.adjustSplits ?? older.reading?.adjustSplits ?? false;
  const { calendar, holidays } = reading.detected;
  // Daily rows show no hours, and the stand-in for them must not pass for the time of the market's close.
  const { zone = older.reading?.zone, hours = older.reading?.hours } =
    older.frequency === 'daily' ? options : reading.detected;
  const endsWithNewRows = newer.time[newer.time.length - 1] >= older.time[older.time.length - 1];
  const series: MarketSeries = {
    ...older,
    time: rows.time,
    columns: rows.values,
    market: newer.market,
    reading: { ...older.reading, zone, hours, calendar, holidays, adjustSplits },
    unfinishedDate: (endsWithNewRows ? newer : older).unfinishedDate,
    corrections: options.hours ? { ...older.corrections, fixedHours: true } : older.corrections,
  };
  const splits = treatSplits(series, adjustSplits, notes);
  const added = [...(newer.findings ?? []), ...[...notes.warnings].map((text) => plainWarning('reading', text))];
  if (rescaled) added.push({ ...plainWarning('reading', rescaled), warns: false });
  series.findings = joinFindings(older.findings ?? [], added, endsWithNewRows);
  return {
    reading: { ...reading, splits, ...reviewed(series, [...notes.assumptions]) },
    added: rows.time.length - older.time.length,
    replaced,
  };
}
