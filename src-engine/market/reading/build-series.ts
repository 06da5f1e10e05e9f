import { InputError } from '../../core/errors.ts';
import { formatCount, formatFixed } from '../../core/presentation/numbers.ts';
import { daysPerYear } from '../calendar.ts';
import { openMinutes } from '../hours.ts';
import type { MarketSeries, SeriesKind } from '../series.ts';
import { DAY, MINUTE } from '../zone.ts';
import { mainColumn } from './layout/layout.ts';
import { isLogarithm } from './layout/value-columns.ts';
import { type Notes, quote } from './notes.ts';
import type { ReadingOptions, Unit } from './options.ts';
import { dropOverlap, dropRepeats, mainValues } from './overlap.ts';
import { compoundReturns, dropRange, settlePrices } from './prices.ts';
import type { Table } from './read-table.ts';
import { concatenate, type Positions, reverseIfNewestFirst, type Rows, sortRows, valueNames } from './rows.ts';
import { inferDailyMarket, inferIntradayMarket, type Structure } from './structure/infer-market.ts';
import { localToInstants, numberDays, roundUpEnds, stampsToDates } from './structure/instants.ts';
import { describeSpacing, type Spacing, spacingOf } from './structure/spacing.ts';
import { convertMeasures, convertReturns } from './units.ts';

export interface Built {
  series: MarketSeries;
  duplicates: number;
  fileZone: string | undefined;
  unit: Unit | undefined;
}

const spacingOfRows = (rows: Rows) => spacingOf(rows.time, mainValues(rows), Boolean(rows.values.high));

function refuseMixedSpacing(tables: Table[]): void {
  const describe = ({ frequency, step, regular }: Spacing) =>
    `${describeSpacing({ frequency, barLength: regular ? step : 0 })} rows`;
  const telling = tables.filter(({ time }) => time.length >= 50);
  const spacings = telling.map((table) => describe(spacingOfRows(table)));
  const other = spacings.findIndex((spacing) => spacing !== spacings[0]);
  if (other < 0) return;
  throw new InputError(
    `${quote(telling[0].name)} has ${spacings[0]}, but ${quote(telling[other].name)} has ${spacings[other]}.`,
    'Import each as a data set of its own.',
  );
}

/** One ascending table, in which a later file's rows replace an earlier one's at the same times. */
function joinTables(tables: Table[]): { rows: Rows; order: Positions; overlap: number } {
  if (!tables[0].layout.date) {
    const rows = concatenate(tables);
    numberDays(rows.time);
    return { rows, order: (row) => row, overlap: 0 };
  }
  tables.forEach(reverseIfNewestFirst);
  const orders = tables.map(sortRows);
  if (tables.length === 1) return { rows: tables[0], order: orders[0], overlap: 0 };
  refuseMixedSpacing(tables);
  const parts = tables.map((rows) => ({ name: rows.name, rows }));
  let overlap = 0;
  parts.forEach((newer, index) => {
    for (const older of parts.slice(0, index)) overlap += dropOverlap(older, newer);
  });
  const rows = concatenate(tables);
  return { rows, order: sortRows(rows), overlap };
}

function undoLogarithms(table: Table, notes: Notes): void {
  const column = mainColumn(table.layout.values);
  if (table.layout.values.main === 'returns' || !isLogarithm(column)) return;
  const values = mainValues(table);
  if (values.some((value) => Math.abs(value) > 50)) {
    throw new InputError(
      `The values of ${quote(column.name)} are too large for natural logarithms.`,
      'Give the values themselves.',
    );
  }
  values.set(values.map(Math.exp));
  notes.assumptions.add(`${quote(column.name)} holds natural logarithms, which are undone.`);
}

function countTies(time: Float64Array): number {
  let ties = 0;
  for (let row = 1; row < time.length; row++) if (time[row] === time[row - 1]) ties++;
  return ties;
}

function kindOf(table: Table, rows: Rows, { frequency, regular }: Spacing, chosen: ReadingOptions['kind']): SeriesKind {
  const { main } = table.layout.values;
  if (main === 'realizedVariance') {
    if (frequency === 'daily') return 'realized';
    throw new InputError(
      `${quote(table.name)} has several realized measures a day.`,
      'Give one row a day, or choose a column of prices.',
    );
  }
  if (main === 'returns') return 'returns';
  const interval = rows.values.high && rows.values.low ? 'bars' : 'closes';
  if (frequency === 'daily') return interval;
  if (main === 'bid') return 'quotes';
  if (chosen === 'trades' || (!regular && !chosen)) return 'trades';
  return interval;
}

/** The zone that the file states: by offsets, in its stamps, or in the name of the time column. */
function statedZone(
  { runs, zone, layout: { columns, date, clock } }: Table,
  chosen: string | undefined,
): string | undefined {
  if (!runs.offset.every(Number.isNaN)) return 'UTC';
  const words = [date, clock].flatMap((span) => (span ? columns[span.column].words : []));
  const named = words.some((word) => word === 'utc' || word === 'gmt')
    ? 'UTC'
    : words.some((word) => /^(et|eastern)$/.test(word))
      ? 'America/New_York'
      : undefined;
  return chosen ?? (zone || named);
}

function placeDailyRows(table: Table, rows: Rows, { step }: Spacing, options: ReadingOptions, notes: Notes): Structure {
  const offset =
    table.runs.offset.reduce((largest, value) => (value > largest || Number.isNaN(largest) ? value : largest)) || 0;
  if (stampsToDates(rows.time, offset)) {
    notes.assumptions.add('Each row is stamped on the evening before its trading day, and is dated a day later.');
  }
  if (step > 4 * DAY) {
    notes.warnings.add(
      `The rows are about ${formatFixed(step / DAY)} days apart, but each is taken as one trading day, so annualised figures and horizons will be wrong. Use daily or finer data.`,
    );
  }
  return {
    market: inferDailyMarket(rows.time, table.layout.date !== null, options, notes),
    fileZone: 'UTC',
    stamp: 'end',
  };
}

function mergeRepeats(rows: Rows, notes: Notes): void {
  const { repeats, differing } = dropRepeats(rows);
  if (repeats === 0) return;
  const merged = `Merged ${formatCount(repeats, 'repeated row')}, keeping the last of each time.`;
  if (differing === 0) notes.assumptions.add(merged);
  else
    notes.warnings.add(
      `${merged} ${formatFixed(differing)} of them had another value${differing > 0.2 * rows.time.length ? ', so the file may mix symbols or have lost part of its times' : ''}.`,
    );
}

/** Joins tables whose dates are settled into one series in the project's units. The tables' columns are used up. */
export function buildSeries(tables: Table[], options: ReadingOptions, earlier: ReadingOptions, notes: Notes): Built {
  const [table] = tables;
  for (const each of tables) undoLogarithms(each, notes);
  const { rows, order, overlap } = joinTables(tables);
  const duplicates = overlap + countTies(rows.time);
  if (overlap > 0)
    notes.assumptions.add(`The files overlap on ${formatCount(overlap, 'row')}, where the later file is kept.`);
  settlePrices(rows, notes);
  const spacing = spacingOfRows(rows);
  const { frequency } = spacing;
  let kind = kindOf(table, rows, spacing, options.kind);
  const isTicks = kind === 'trades' || kind === 'quotes';
  if (isTicks || (kind !== 'realized' && !(rows.values.high && rows.values.low))) dropRange(rows);
  const barLength = frequency === 'daily' || isTicks ? 0 : spacing.step;

  const stamp = roundUpEnds(rows.time, barLength) ? 'end' : options.stamp;
  const stated = { ...options, stamp, fileZone: statedZone(table, options.fileZone) };
  const { market, fileZone, ...structure } =
    frequency === 'daily'
      ? placeDailyRows(table, rows, spacing, options, notes)
      : inferIntradayMarket(rows, { ...spacing, regular: !isTicks }, stated, earlier, notes);
  localToInstants(rows.time, fileZone, order, isTicks);
  sortRows(rows);
  if (!isTicks) mergeRepeats(rows, notes);

  const column = mainColumn(table.layout.values);
  const year = daysPerYear({ market, frequency });
  const perDay = barLength > 0 ? (openMinutes(market.sessions) * MINUTE) / barLength : 1;
  const conversion =
    kind === 'realized'
      ? convertMeasures(rows, column, options.unit, year, notes)
      : kind === 'returns'
        ? convertReturns(mainValues(rows), column, options.unit, year, notes, perDay)
        : null;
  if (kind === 'returns' && frequency === 'intraday') {
    compoundReturns(rows);
    notes.assumptions.add('The intraday returns are compounded into a price index that starts at 100.');
    kind = 'closes';
  }
  const series: MarketSeries = {
    ...{
      kind,
      frequency,
      time: rows.time,
      dated: table.layout.date !== null,
      barLength,
      stamp: structure.stamp,
      market,
    },
    ...{
      columns: Object.fromEntries(valueNames(rows).map((name) => [name, rows.values[name]])),
      valueColumn: column.name,
      unitFactor: conversion?.factor ?? 1,
      simulated: false,
    },
  };
  return { series, duplicates, fileZone: frequency === 'daily' ? undefined : fileZone, unit: conversion?.unit };
}
