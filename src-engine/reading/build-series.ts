import { InputError } from '../core/errors.ts';
import { formatCount, formatFixed } from '../core/wording/numbers.ts';
import { finite } from '../numeric/statistics.ts';
import { daysPerYear } from '../market/calendar.ts';
import { openMinutes } from '../market/hours.ts';
import type { Finding } from '../market/quality/finding.ts';
import type { MarketSeries, SeriesKind } from '../market/series.ts';
import { MINUTE } from '../market/zone.ts';
import { joinTables } from './join-tables.ts';
import { mainColumn } from './layout/layout.ts';
import { isLogarithm } from './layout/companions.ts';
import { dropCodes } from './missing-codes.ts';
import { type Notes, quote } from './notes.ts';
import type { ReadingOptions, Unit } from '../market/reading-options.ts';
import { dropRepeats, mainValues } from './overlap.ts';
import { compoundReturns, dropRange, settlePrices } from './prices.ts';
import type { Table } from './read-table.ts';
import { type Rows, sortRows, valueNames } from './rows.ts';
import { NEW_YORK } from './structure/exchanges.ts';
import { inferDailyMarket, inferIntradayMarket, type Structure } from './structure/infer-market.ts';
import { localToInstants, roundUpEnds, stampsToDates } from './structure/instants.ts';
import { endsWithLiveRow } from './structure/live-row.ts';
import { type Spacing, spacingOf } from './structure/spacing.ts';
import { convertMeasures, convertReturns } from './units.ts';

const ZONES_IN_NAMES = new Map(Object.entries({ utc: 'UTC', gmt: 'UTC', et: NEW_YORK, eastern: NEW_YORK }));

interface Built {
  series: MarketSeries;
  duplicates: number;
  fileZone: string | undefined;
  unit: Unit | undefined;
  /** The findings that concern certain days or leave the user a choice. The others are among the notes. */
  findings: Finding[];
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
  const named = words.map((word) => ZONES_IN_NAMES.get(word)).find(Boolean);
  return chosen ?? (zone || named);
}

function largestOffset({ runs }: Table): number {
  const offsets = finite(runs.offset);
  return offsets.reduce((largest, value) => Math.max(largest, value), offsets[0] ?? 0);
}

function placeDailyRows(table: Table, rows: Rows, options: ReadingOptions, notes: Notes): Structure {
  if (stampsToDates(rows.time, largestOffset(table))) {
    notes.assumptions.add('Each row is stamped on the evening before its trading day, and is dated a day later.');
  }
  return {
    market: inferDailyMarket(rows, table.layout.date !== null, options, notes),
    fileZone: 'UTC',
    stamp: 'end',
  };
}

function mergeRepeats(rows: Rows, notes: Notes): void {
  const { repeats, differing } = dropRepeats(rows);
  if (repeats === 0) return;
  const merged = `Merged ${formatCount(repeats, 'repeated row')}, keeping the last of each time.`;
  const cause = differing > 0.2 * rows.time.length ? ', so the file may mix symbols or lack part of its times' : '';
  if (differing === 0) notes.assumptions.add(merged);
  else notes.warnings.add(`${merged} ${formatFixed(differing)} of them had another value${cause}.`);
}

/** Puts measures and returns in percent. Prices stay as written. */
function convertUnits(
  series: MarketSeries,
  table: Table,
  chosen: Unit | undefined,
  notes: Notes,
  findings: Finding[],
): Unit | undefined {
  const { kind, barLength, market, columns } = series;
  if (kind !== 'realized' && kind !== 'returns') return undefined;
  const rows = { time: series.time, values: columns };
  const column = mainColumn(table.layout.values);
  const perDay = barLength > 0 ? (openMinutes(market.sessions) * MINUTE) / barLength : 1;
  const known = kind === 'returns' && table.layout.hasPercentSigns ? 'percent' : undefined;
  const { unit, factor, doubt } =
    kind === 'realized'
      ? convertMeasures(rows, column, chosen, daysPerYear(series), notes)
      : convertReturns(mainValues(rows), column, chosen ?? known, daysPerYear(series), notes, perDay);
  series.unitFactor = factor;
  if (doubt) findings.push(barLength > 0 ? { ...doubt, otherwise: undefined, confirm: undefined } : doubt);
  if (barLength > 0) {
    compoundReturns(rows);
    series.kind = 'closes';
    notes.assumptions.add('The intraday returns are compounded into a price index that starts at 100.');
  }
  return unit;
}

function levelsFinding({ valueColumn }: MarketSeries): Finding {
  return {
    kind: 'levels',
    warns: true,
    dates: [],
    found: `${quote(valueColumn)} reaches or crosses zero, as yields, spreads, power prices and back-adjusted futures do, so it has no percentage returns.`,
    done: 'Its changes are modelled, and volatility and risk are in its own points.',
  };
}

/** Joins tables whose dates are settled into one series in the project's units. The tables' columns are used up. */
export function buildSeries(tables: Table[], options: ReadingOptions, earlier: ReadingOptions, notes: Notes): Built {
  const [table] = tables;
  for (const each of tables) undoLogarithms(each, notes);
  const { rows, positionOf, duplicates } = joinTables(tables, notes);
  const inPoints = tables.some(({ layout }) => layout.values.signs === 'levels');
  settlePrices(rows, inPoints, notes);
  if (inPoints) delete rows.values.adjustment;
  const spacing = spacingOf(rows);
  const { frequency } = spacing;
  const kind = kindOf(table, rows, spacing, options.kind);
  const isTicks = kind === 'trades' || kind === 'quotes';
  if (kind !== 'bars' && kind !== 'realized') dropRange(rows);
  const barLength = frequency === 'daily' || isTicks ? 0 : spacing.step;

  const stated = { ...options, fileZone: statedZone(table, options.fileZone), offset: largestOffset(table) };
  if (roundUpEnds(rows.time, barLength)) stated.stamp = 'end';
  const isLocal = table.runs.offset.every(Number.isNaN) || stated.offset !== 0;
  const endsLive = frequency === 'daily' && endsWithLiveRow(rows, stated.offset, isLocal);
  const { market, fileZone, stamp } =
    frequency === 'daily'
      ? placeDailyRows(table, rows, options, notes)
      : inferIntradayMarket(rows, { ...spacing, regular: !isTicks }, stated, earlier, notes);
  localToInstants(rows.time, fileZone, positionOf, isTicks);
  sortRows(rows);
  if (!isTicks) mergeRepeats(rows, notes);

  const holidays = options.holidays?.map(Date.parse).sort((a, b) => a - b);
  const written: MarketSeries = {
    kind,
    frequency,
    barLength,
    stamp,
    market: holidays?.length ? { ...market, holidays } : market,
    time: rows.time,
    unitFactor: 1,
    simulated: false,
    dated: table.layout.date !== null,
    columns: Object.fromEntries(valueNames(rows).map((name) => [name, rows.values[name]])),
    valueColumn: mainColumn(table.layout.values).name,
    ...(inPoints && { inPoints }),
    ...(endsLive && { unfinishedDate: rows.time[rows.time.length - 1] }),
    ...(options.hours && frequency === 'intraday' && { corrections: { fixedHours: true } }),
  };
  const findings = inPoints && !options.changes ? [levelsFinding(written)] : [];
  const series = dropCodes(written, findings);
  const unit = convertUnits(series, table, options.unit, notes, findings);
  return { series, findings, duplicates, fileZone: frequency === 'daily' ? undefined : fileZone, unit };
}
