import type { WatchlistEntry } from '../../../src-main/api/contract.ts';

type Key = (entry: WatchlistEntry) => number | string | null | undefined;

/** What each column sorts by. `attention` puts broken limits first, then the highest ranks. */
export const SORT_KEYS = {
  attention: ({ row, failure }) =>
    failure ? 600 : row && (row.broke === 'var' ? 400 : row.broke ? 200 : 0) + (row.rank ?? 0),
  symbol: ({ symbol }) => symbol.toUpperCase(),
  forecast: ({ row }) => row?.forecast,
  realized: ({ row }) => row?.realized,
  change: ({ row }) => row?.change,
  rank: ({ row }) => row?.rank,
  move: ({ row }) => row?.lastMove,
  event: ({ row }) => row?.nextEvent?.date,
  doubts: ({ row }) => row?.warnings.length,
} satisfies Record<string, Key>;

export interface Order {
  key: keyof typeof SORT_KEYS;
  descending: boolean;
}

/** The entries whose symbols hold any of the words searched for, in order. Those without a value come last either way. */
export function arrange(entries: WatchlistEntry[], search: string, { key, descending }: Order): WatchlistEntry[] {
  const words = search
    .toUpperCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  return entries
    .filter(({ symbol }) => words.length === 0 || words.some((word) => symbol.toUpperCase().includes(word)))
    .map((entry) => ({ entry, value: SORT_KEYS[key](entry) ?? null }))
    .sort(({ value: one }, { value: other }) => {
      if (one === null || other === null) return Number(one === null) - Number(other === null);
      return (one < other ? -1 : Number(one > other)) * (descending ? -1 : 1);
    })
    .map(({ entry }) => entry);
}
