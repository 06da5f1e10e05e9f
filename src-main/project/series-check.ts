/** What the engine takes for granted in a series. A checksum shows only that the numbers are those someone stored. */
import type { MarketSeries, SeriesColumns, SeriesKind } from '../../src-engine/market/series.ts';
import { FURTHEST_INSTANT } from './stored-shapes.ts';

const VALUE_COLUMNS: Record<SeriesKind, keyof SeriesColumns> = {
  bars: 'close',
  closes: 'close',
  trades: 'close',
  quotes: 'close',
  realized: 'realizedVariance',
  returns: 'returns',
};

function isInOrder(time: Float64Array): boolean {
  let previous = -FURTHEST_INSTANT;
  for (let row = 0; row < time.length; row++) {
    if (!(time[row] >= previous)) return false;
    previous = time[row];
  }
  return previous <= FURTHEST_INSTANT;
}

/** Completes "the data set ...", or gives null if all is well. */
export function flawOf({ kind, time, columns, market: { sessions } }: MarketSeries): string | null {
  if (time.length === 0 || !columns[VALUE_COLUMNS[kind]]) return 'has no values';
  if (!isInOrder(time)) return 'has times that are missing or out of order';
  const overlap = sessions.some(({ open }, index) => index > 0 && open < sessions[index - 1].close);
  const tooLong = sessions[sessions.length - 1].close - sessions[0].open > 1440;
  return overlap || tooLong ? 'has trading hours that overlap' : null;
}
