/** One line of a book. At least one of its sizes is given, and each is negative for a short position. */
export interface Position {
  symbol: string;
  /** `other` is what a price history cannot stand for, such as a bond or a broker's line without a size. */
  type: 'asset' | 'cash' | 'option' | 'other';
  /** A share of the capital: 0.25 is a quarter. */
  weight?: number;
  /** Units, with the contract's multiplier applied. */
  quantity?: number;
  /** In its own currency. */
  value?: number;
  /** An ISO code. Without one it is the book's. */
  currency?: string;
}

export interface PositionList {
  kind: 'positions';
  /** The currency of the account, where the file names one. */
  currency: string | null;
  positions: Position[];
}

export const MOST_POSITIONS = 5000;

const CURRENCIES = new Set(
  'USD EUR GBP JPY CHF CAD AUD NZD HKD SGD SEK NOK DKK CNY CNH INR KRW MXN BRL ZAR PLN CZK HUF ILS TWD'.split(' '),
);

export function isCurrency(code: string): boolean {
  return CURRENCIES.has(code);
}
