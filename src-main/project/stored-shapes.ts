/** A project may come from anyone, so all that is read from one is checked against these shapes. */
import { z } from 'zod';
import type { Report, Table } from '../../src-engine/core/report.ts';
import { CALENDAR_NAMES } from '../../src-engine/market/holidays/calendars.ts';
import { correctionsShape } from '../../src-engine/market/quality/corrections.ts';
import { findingShape } from '../../src-engine/market/quality/finding.ts';
import { readingOptions } from '../../src-engine/market/reading-options.ts';
import type { MarketSeries } from '../../src-engine/market/series.ts';
import { isZone } from '../../src-engine/market/zone.ts';
import { DamageError } from './file-errors.ts';

export function checked<Value>(shape: z.ZodType<Value>, value: unknown, subject: string): Value {
  const result = shape.safeParse(value);
  if (!result.success) throw new DamageError(`${subject} cannot be read`);
  return result.data;
}

export function parseJson(text: unknown, reviver?: (key: string, value: unknown) => unknown): unknown {
  try {
    return JSON.parse(String(text), reviver);
  } catch (error) {
    throw error instanceof SyntaxError ? new DamageError('some of its text is not JSON') : error;
  }
}

/** A text column that holds JSON of the given shape. */
export function json<Value>(shape: z.ZodType<Value>): z.ZodType<Value> {
  return z.preprocess((text) => parseJson(text), shape);
}

/** The end of the year 9999 in UTC milliseconds, and as far back: well within what a Date can show. */
export const FURTHEST_INSTANT = 253_402_300_800_000;

export const instant = z.number().min(-FURTHEST_INSTANT).max(FURTHEST_INSTANT);
const zone = z.string().refine(isZone);
const numbers = z.custom<Float64Array>((value) => value instanceof Float64Array);
const texts = z.array(z.string());
const minutes = z.number().min(-1440).max(2880);

export const valuesShape = z.record(z.string(), z.unknown());

export type SeriesDescription = Omit<MarketSeries, 'time' | 'columns'> & { columnNames: string[] };

export const descriptionShape: z.ZodType<SeriesDescription> = z.object({
  kind: z.enum(['bars', 'closes', 'trades', 'quotes', 'realized', 'returns']),
  frequency: z.enum(['intraday', 'daily']),
  dated: z.boolean(),
  barLength: z.number().min(0).max(86_400_000),
  stamp: z.enum(['start', 'end']),
  market: z.object({
    zone,
    sessions: z.array(z.object({ open: minutes, close: minutes }).refine(({ open, close }) => open < close)).min(1),
    calendar: z.enum(CALENDAR_NAMES),
    holidays: z.array(instant).max(5000).optional(),
  }),
  valueColumn: z.string(),
  unitFactor: z.number(),
  simulated: z.boolean(),
  reading: readingOptions.optional(),
  inPoints: z.boolean().optional(),
  unfinishedDate: instant.optional(),
  findings: z.array(findingShape).optional(),
  corrections: correctionsShape.optional(),
  columnNames: z.array(z.string().regex(/^[a-z]\w*$/i)),
});

const titled = { id: z.string(), title: z.string(), caption: z.string().optional() };
const tone = z.enum(['accent', 'neutral', 'reference', 'alert']).optional();
const scale = z.enum(['linear', 'log']);

export const tableShape = z.object({
  kind: z.literal('table'),
  ...titled,
  zone: zone.optional(),
  columns: z.array(
    z.object({
      key: z.string(),
      label: z.string(),
      format: z.enum(['number', 'integer', 'percent', 'probability', 'date', 'dateTime']).optional(),
      decimals: z.int().min(0).max(20).optional(),
      values: z.union([numbers, texts]),
    }),
  ),
  markedRows: z.array(z.number()).optional(),
  marksFaults: z.boolean().optional(),
  shownAs: z.literal('correlation-map').optional(),
}) satisfies z.ZodType<Table>;

const seriesShape = z.discriminatedUnion('mark', [
  z.object({
    mark: z.enum(['line', 'dashed', 'steps', 'points', 'bars', 'area']),
    name: z.string(),
    tone,
    values: numbers,
  }),
  z.object({ mark: z.literal('band'), name: z.string(), tone, lower: numbers, upper: numbers }),
]);

const figureShape = z.object({
  kind: z.literal('figure'),
  ...titled,
  x: z.discriminatedUnion('scale', [
    z.object({ scale, label: z.string(), values: numbers }),
    z.object({ scale: z.literal('time'), format: z.enum(['date', 'dateTime']), zone, values: numbers }),
    z.object({ scale: z.literal('category'), label: z.string(), values: texts }),
  ]),
  panels: z.array(z.object({ label: z.string(), scale: scale.optional(), series: z.array(seriesShape) })),
  marker: z.object({ index: z.number(), label: z.string() }).optional(),
  width: z.enum(['full', 'half']).optional(),
  thinned: z.object({ indices: numbers, fullLength: z.number() }).optional(),
});

const blockShape = z.discriminatedUnion('kind', [
  tableShape,
  figureShape,
  z.object({
    kind: z.literal('facts'),
    items: z.array(z.object({ label: z.string(), value: z.string(), detail: z.string().optional() })),
  }),
  z.object({ kind: z.literal('note'), text: z.string() }),
]);

export const reportShape: z.ZodType<Report> = z.object({
  headline: z.string(),
  warnings: texts,
  sections: z.array(z.object({ title: z.string(), blocks: z.array(blockShape) })),
});
