import type { TradeLeg } from '../core/wording/trades.ts';

/** What the window needs of a portfolio's summary to answer a trade at once. */
export interface TradedBook {
  contributions: { symbol: string; value: number; ownVolatility: number }[];
  correlations: { matrix: number[][] };
}

/** The book's volatility after a trade over that before it, or the symbols that are not among its positions. */
export function volatilityRatioOf({ contributions, correlations }: TradedBook, legs: TradeLeg[]): number | string[] {
  const plain = (symbol: string) => symbol.toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');
  const placeOf = ({ symbol: typed }: TradeLeg) => {
    const byFirstWord = contributions.filter(({ symbol }) => plain(symbol.split(/[\s_]/)[0]) === plain(typed));
    const exact = contributions.findIndex(({ symbol }) => plain(symbol) === plain(typed));
    return exact < 0 && byFirstWord.length === 1 ? contributions.indexOf(byFirstWord[0]) : exact;
  };
  const places = legs.map(placeOf);
  if (places.includes(-1)) return legs.flatMap(({ symbol }, i) => (places[i] < 0 ? symbol : []));
  const before = contributions.map(({ value, ownVolatility }) => value * ownVolatility);
  const after = [...before];
  legs.forEach(({ value }, i) => (after[places[i]] += value * contributions[places[i]].ownVolatility));
  const varianceOf = (risks: number[]) =>
    correlations.matrix.reduce(
      (total, row, i) => total + risks[i] * row.reduce((sum, value, j) => sum + value * risks[j], 0),
      0,
    );
  return Math.sqrt(Math.max(0, varianceOf(after)) / varianceOf(before));
}
