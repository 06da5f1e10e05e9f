import { plainSymbol } from './events.ts';

export const OPTION_TYPES = ['call', 'put'] as const;
export type OptionType = (typeof OPTION_TYPES)[number];

export interface OptionQuote {
  /** At 00:00 UTC. */
  expiry: number;
  strike: number;
  type: OptionType;
  /** 0 where there is none. A file with one price an option has it as both. */
  bid: number;
  ask: number;
  /** The class of contract, such as SPX, SPXW or AMD1. Empty where the file names none. */
  root: string;
}

/** The quotes of one day. */
export interface ChainSnapshot {
  /** The instant for which the quotes hold; null where the file does not tell. */
  time: number | null;
  spot: number | null;
  /** The forward prices that the file states. */
  forwards: { expiry: number; forward: number }[];
  quotes: OptionQuote[];
}

/** `us` keeps New York's hours and holidays, `crypto` never closes, and of `other` only the dates are known. */
export const VENUES = ['us', 'crypto', 'other'] as const;
export type Venue = (typeof VENUES)[number];

/** Quotes are prices in the strike's currency, prices in the underlying coin, or implied volatilities as decimals. */
export const QUOTE_UNITS = ['money', 'coin', 'volatility'] as const;

/** The options on one underlying, as they were read. Bad quotes are left out only when the chain is analysed. */
export interface OptionChain {
  kind: 'chain';
  /** Empty where the file does not name it. */
  underlying: string;
  venue: Venue;
  unit: (typeof QUOTE_UNITS)[number];
  /** In order of time. Most files hold one. */
  snapshots: ChainSnapshot[];
  /** What the reading assumed and warned of. Every analysis of the chain repeats it. */
  assumptions: string[];
  warnings: string[];
}

const INDEX_OF_ROOT: Record<string, string> = {
  SPXW: 'SPX',
  SPXQ: 'SPX',
  SPXPM: 'SPX',
  NDXP: 'NDX',
  RUTW: 'RUT',
  RUTQ: 'RUT',
  VIXW: 'VIX',
  DJXW: 'DJX',
};
const EUROPEAN_INDICES = /^(SPX|XSP|NDX|XND|NQX|MNX|RUT|MRUT|RUI|DJX|XEO|VIX|MXEA|MXEF|NANOS)$/;

/** After a merger or a special dividend, the contracts that deliver something else get a digit: AMD1 beside AMD. */
export function isAdjustedRoot(root: string): boolean {
  return /^[A-Z]+\d$/.test(root);
}

export function underlyingOfRoot(root: string): string {
  const symbol = plainSymbol(root);
  return INDEX_OF_ROOT[symbol] ?? (isAdjustedRoot(symbol) ? symbol.slice(0, -1) : symbol);
}

export function isEuropeanIndex(underlying: string): boolean {
  return EUROPEAN_INDICES.test(underlying);
}

export function contractKey({ root, expiry, type, strike }: OptionQuote): string {
  return `${root} ${expiry} ${type} ${strike}`;
}
