/** What a project remembers of a watchlist from one refresh to the next. */
import type { LiveForecast } from '../../evaluation/watchlist/live-record.ts';
import type { WatchlistRow } from '../../evaluation/watchlist/row.ts';
import type { DatasetsByRole } from '../roles.ts';
import type { SymbolFailure } from './batches.ts';
import type { ListFit } from './list-fit.ts';
import type { Pool } from './pooling.ts';

/** The list that every project has. */
export const ALL_SYMBOLS = 'All symbols';

export interface SymbolMemory {
  fit: ListFit | null;
  /** The forecasts that are still to be scored, and the latest two, oldest first. */
  open: LiveForecast[];
}

export interface SymbolResult {
  row: WatchlistRow;
  /** Present if the symbol was fitted afresh. */
  fit?: ListFit;
  /** Today's forecast, and the earlier ones that have gained an outcome. */
  forecasts: LiveForecast[];
}

export type SymbolForecast = LiveForecast & { symbol: string };

/** The host lends this to a refresh. Each call that keeps something is one transaction. */
export interface WatchlistStore {
  name: string;
  recall(symbols: string[]): SymbolMemory[];
  keepPool(pool: Pool): void;
  keep(results: (SymbolResult | SymbolFailure)[]): void;
  /** The list's forecasts over this many days, oldest first. */
  forecasts(days: number): SymbolForecast[];
}

/** What a list's rows were made from, so that a portfolio can build on the same forecasts. */
export interface ListMemory {
  shared: DatasetsByRole;
  /** Null once a symbol has data that the refresh did not see. */
  pool: Pool | null;
  fitOf(symbol: string): ListFit | null;
}

/** What a symbol's row was made from, so that its own forecast can give the same number. */
export interface Membership {
  shared: DatasetsByRole;
  pool: Pool;
  fit: ListFit;
}
