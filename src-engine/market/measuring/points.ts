/**
 * A level that may cross zero is measured as the logarithm of a stand-in price, whose log returns are the level's
 * changes. Every measure and cleaning rule then serves for both.
 */
import type { StepMeasures } from '../history.ts';
import { mapPrices } from '../quality/editing.ts';
import type { MarketSeries } from '../series.ts';

/** A log return of 1% in the stand-in price is a change of `points` in the level. */
export interface PointScale {
  origin: number;
  points: number;
}

/** The scale keeps the stand-in price within a few percent of 1, where ratios behave as differences do. */
export function asPrices(series: MarketSeries): { series: MarketSeries; scale: PointScale } {
  const { close = new Float64Array(1) } = series.columns;
  const origin = close[0];
  const reach = close.reduce((most, level) => Math.max(most, Math.abs(level - origin)), 0);
  const points = 2 ** Math.ceil(Math.log2(reach || 1));
  return { series: mapPrices(series, (level) => Math.exp((level - origin) / points / 100)), scale: { origin, points } };
}

export function levelOf(price: number, { origin, points }: PointScale): number {
  const level = origin + 100 * points * Math.log(price);
  // The round trip leaves an error near 1e-14 of the scale, which would show in a level of exactly 0.
  const decimals = Math.max(0, Math.min(20, 10 - Math.ceil(Math.log10(points))));
  return Number(level.toFixed(decimals));
}

/** The power of the unit in each measure. */
const POWERS = {
  returns: 1,
  jumpReturns: 1,
  gapReturns: 1,
  variance: 2,
  continuous: 2,
  bipower: 2,
  downside: 2,
  quarticity: 4,
};

/** Turns measures of the stand-in price into those of the level, in place. */
export function convertToPoints(rows: StepMeasures, scale: PointScale): void {
  for (const [name, power] of Object.entries(POWERS)) {
    const column = (rows as Partial<Record<string, Float64Array>> & StepMeasures)[name];
    column?.set(column.map((value) => value * scale.points ** power));
  }
  rows.close.set(rows.close.map((price) => levelOf(price, scale)));
}
