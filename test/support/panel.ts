import { formatInstant } from '../../src-engine/core/wording/instants.ts';
import { createStream } from '../../src-engine/random/stream.ts';
import type { SeriesDataset } from '../../src-engine/tasks/roles.ts';
import { madeUpStock } from './stock.ts';

/**
 * Seeded stocks whose variances share a factor: each day's log prices of an independent stock are stretched by the
 * volatility of the market, whose log variance is AR(1).
 */
export function madeUpPanel(names: string[], days: number, seed = 'panel'): SeriesDataset[] {
  const random = createStream(seed);
  let logVariance = 0;
  const scales = new Float64Array(days).map(() =>
    Math.exp((logVariance = 0.95 * logVariance + 0.25 * random.normal()) / 2),
  );
  return names.map((name, index) => {
    const { series } = madeUpStock({ days, deviation: 0.04, seed: `${seed}/${name}` });
    const plain = { ...series.columns, close: series.columns.close.slice() };
    const { open, high, low, close } = series.columns;
    for (let day = 0; day < days; day++) {
      const [from, to] = [plain.close[day - 1] ?? 100, close[day - 1] ?? 40 * (index + 1)];
      for (const column of [open, high, low, close]) column[day] = to * (column[day] / from) ** scales[day];
    }
    return { name, series };
  });
}

/** Rows [start, end) of each symbol, stacked. */
export function stackedCsv(
  panel: SeriesDataset[],
  start = 0,
  end = Infinity,
  factors: Record<string, number> = {},
): string {
  const rows = panel.flatMap(({ name, series: { time, columns } }) =>
    Array.from(time.subarray(start, end), (date, i) => [
      name,
      formatInstant(date, 'date'),
      ...Object.values(columns).map((column) => (column[start + i] * (factors[name] ?? 1)).toFixed(4)),
    ]),
  );
  return [['symbol', 'date', ...Object.keys(panel[0].series.columns)], ...rows].join('\n');
}
