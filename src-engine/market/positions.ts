export const POSITION_TYPES = ['asset', 'future', 'cash', 'option', 'other'] as const;

/** One line of a book. At least one of its sizes is given, and each is negative for a short position. */
export interface Position {
  symbol: string;
  /**
   * The value of a `future` is its notional, which is at risk but is no part of the book's value. `other` is what a price
   * history cannot stand for, such as a bond or a broker's line without a size.
   */
  type: (typeof POSITION_TYPES)[number];
  /** A share of the capital: 0.25 is a quarter. */
  weight?: number;
  /** Units, with the contract's multiplier applied. */
  quantity?: number;
  /** In `valueCurrency`, or else in `currency`. */
  value?: number;
  valueCurrency?: string;
  /** What its price is quoted in: an ISO code, or GBX for pence. Without one it is the book's. */
  currency?: string;
}

export interface PositionList {
  kind: 'positions';
  /** The currency of the account, where the file names one. */
  currency: string | null;
  positions: Position[];
}

export const MOST_POSITIONS = 5000;
