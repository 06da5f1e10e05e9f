import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readSeries } from '../../../src-engine/reading/read-series.ts';
import { summariseReading } from '../../../src-engine/tasks/inspect.ts';
import { fileSource } from '../../../src-main/jobs/file-source.ts';
import { hasMarketData, marketFile } from '../../support/market-data.ts';

interface Entry {
  file: string;
  rows: number;
  earliest?: string;
  duplicate_timestamps?: number;
  expected: Record<string, string | number | null>;
}

const manifest: Record<'layouts' | 'series', Entry[]> = hasMarketData
  ? JSON.parse(readFileSync(marketFile('manifest.json'), 'utf8'))
  : { layouts: [], series: [] };

const NYSE = { zone: 'America/New_York', hours: '09:30-16:00', calendar: 'nyse' };
const CURRENCIES = { zone: 'America/New_York', hours: '17:00-17:00', calendar: 'weekdays' };

// From the sources' own descriptions.
const STRUCTURES: Record<string, object> = {
  ibm_1h: { ...NYSE, kind: 'bars', stamp: 'start' },
  ibm_1min_lean: { ...NYSE, kind: 'bars', dateOrder: 'mdy' },
  ibm_1min_2006: { ...NYSE, kind: 'closes', stamp: 'start' },
  ibm_5min: { ...NYSE, fileZone: 'UTC' },
  ibm_trades: { ...NYSE, kind: 'trades' },
  spx_15min: { ...NYSE, stamp: 'start' },
  eurusd: { ...CURRENCIES, fileZone: 'America/New_York' },
  btcusdt: { zone: 'UTC', hours: '00:00-24:00', calendar: 'everyday' },
  oxfordman_spx: { kind: 'realized', column: 'rv5', unit: 'decimal', calendar: 'nyse' },
  binance_spot: { calendar: 'everyday' },
  bpq: { kind: 'realized', unit: 'percent' },
  spyrm: { kind: 'realized', column: 'RV5', unit: 'decimal' },
  dem_gbp: { kind: 'returns', unit: 'percent', timeColumn: 'none' },
  alphavantage: NYSE,
  tradestation: { ...NYSE, stamp: 'end' },
  fxcm: { ...CURRENCIES, fileZone: 'UTC' },
  oxfordman_long: { symbol: '.SPX' },
};

function readEntry({ file }: Entry) {
  const reading = readSeries([fileSource(marketFile(file))]);
  const structure = Object.entries(STRUCTURES).find(([name]) => file.includes(name));
  if (structure) expect(reading.detected).toMatchObject(structure[1]);
  return reading;
}

describe.skipIf(!hasMarketData)('real files', () => {
  test('every layout gives the reading of the manifest, and the same again from its detected options', () => {
    for (const entry of manifest.layouts) {
      const { file, expected } = entry;
      const reading = readEntry(entry);
      expect(summariseReading(reading), file).toMatchObject({
        rows: expected.valid_rows,
        skipped: expected.skipped_rows,
        duplicates: expected.duplicate_timestamps,
        first: expected.earliest,
        last: expected.latest,
        firstValue: expected.close_at_earliest,
        lastValue: expected.close_at_latest,
        valueColumn: expected.close_column_name ?? `Column ${Number(expected.close_column_index) + 1}`,
      });
      // What was stated is no longer a guess to report or to revise.
      const unsaid = { findings: [], corrections: {} };
      const again = readSeries([fileSource(marketFile(file))], reading.detected).series;
      expect({ ...again, ...unsaid }, file).toEqual({ ...reading.series, ...unsaid });
    }
  });

  test('every series imports whole, and only IBM has a split', () => {
    for (const entry of manifest.series) {
      const { rows, skipped, duplicates, first, symbols, splits } = summariseReading(readEntry(entry));
      if (symbols.length <= 1) expect(rows + skipped, entry.file).toBe(entry.rows);
      if (entry.earliest) expect([first, duplicates], entry.file).toEqual([entry.earliest, entry.duplicate_timestamps]);
      const expected = /ibm_(1h|daily)/.test(entry.file) ? [{ date: '1999-05-27', ratio: 2, adjusted: false }] : [];
      expect(splits, entry.file).toEqual(expected);
    }
  });
});
