/** Turns amounts of other currencies into the book's. */
import { roughRate, unitOf } from '../../market/currencies.ts';
import { plainSymbol } from '../../market/events.ts';
import type { NamedSeries } from '../../market/outside/predictors.ts';

export interface Conversion {
  /** Of one unit, in the book's currency. Rough or NaN where the rate is lacking. */
  price: number;
  /** The data set of the exchange rate. `sign` is 1 if the book gains when it rises, and -1 if it loses. */
  rate?: { name: string; sign: number };
  /** The pair for which there is no data set. */
  lacking?: string;
}

export function lastPrice({ series }: NamedSeries): number {
  return series.columns.close?.findLast(Number.isFinite) ?? NaN;
}

/** EURUSD is the price of a euro in dollars, so a dollar book gains when it rises and a euro book loses. */
export function conversionOf(code: string | undefined, home: string | null, datasets: NamedSeries[]): Conversion {
  if (code === undefined || home === null) return { price: 1 };
  const { currency, size } = unitOf(code);
  if (currency === home) return { price: size };
  for (const sign of [1, -1]) {
    const pair = sign > 0 ? currency + home : home + currency;
    const dataset = datasets.find((one) => plainSymbol(one.name).includes(pair) && lastPrice(one) > 0);
    if (dataset) return { price: size * lastPrice(dataset) ** sign, rate: { name: dataset.name, sign } };
  }
  return { price: size * roughRate(currency, home), lacking: currency + home };
}
