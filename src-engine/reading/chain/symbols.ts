/** The names that exchanges and brokers give to option contracts. */
import type { OptionType, Venue } from '../../market/chain.ts';

export interface Contract {
  root: string;
  /** At 00:00 UTC. */
  expiry: number;
  type: OptionType;
  strike: number;
  venue: Venue;
}

const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

/** AAPL251219C00275000, with the OCC's padding, a vendor's prefix, or a broker's short strike as in .SPY240119C470.5. */
const OCC = /^(?:O:|[.+-])?([A-Z][A-Z./]{0,5}\d?)[ _]*(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)(?:-\w+)?$/;
/** Cboe's until 2019, as in 18 Dec 100.00 (SPX1821L100): the year, the day, and a letter for the month and type. */
const OLD_CBOE = /\(([A-Z]+\d?)(\d\d)(\d\d)([A-X])(\d+(?:\.\d+)?)(?:-\w+)?\)$/;
/** Deribit's ETH-26JAN24-1200-P and XRP_USDC-26JAN24-0d625-C, and other exchanges' BTC-USD-240126-40000-C. */
const CRYPTO =
  /^([A-Z]+)(?:[_-]USD[CT]?)?-(?:(\d\d?)([A-Z]{3})(\d\d)|(\d\d)(\d\d)(\d\d))-(\d+(?:[D.]\d+)?)-([CP])(?:-USD[CT])?$/;

function dateOf(year: string, month: number, day: string): number {
  const date = Date.UTC(Number(year) + (Number(year) < 80 ? 2000 : 1900), month - 1, Number(day));
  return new Date(date).getUTCMonth() === month - 1 ? date : NaN;
}

const typeOfLetter = (letter: string): OptionType => (letter === 'C' ? 'call' : 'put');

function parseOcc(text: string): Contract | null {
  const [, root, year, month, day, letter, digits] = OCC.exec(text) ?? [];
  if (!root) return null;
  // No strike has six whole digits, so that many are thousandths, even where the leading zeros are dropped.
  const strike = /^(0\d{4}|\d{6})\d*$/.test(digits) ? Number(digits) / 1000 : Number(digits);
  return { root, expiry: dateOf(year, Number(month), day), type: typeOfLetter(letter), strike, venue: 'us' };
}

function parseOldCboe(text: string): Contract | null {
  const [, root, year, day, letter, strike] = OLD_CBOE.exec(text) ?? [];
  if (!root) return null;
  const position = letter.charCodeAt(0) - 'A'.charCodeAt(0);
  const expiry = dateOf(year, (position % 12) + 1, day);
  return { root, expiry, type: position < 12 ? 'call' : 'put', strike: Number(strike), venue: 'us' };
}

function parseCrypto(text: string): Contract | null {
  const [, root, day, monthName, year, isoYear, isoMonth, isoDay, strike, letter] = CRYPTO.exec(text) ?? [];
  if (!root) return null;
  const expiry = day ? dateOf(year, MONTHS.indexOf(monthName) + 1, day) : dateOf(isoYear, Number(isoMonth), isoDay);
  return { root, expiry, type: typeOfLetter(letter), strike: Number(strike.replace('D', '.')), venue: 'crypto' };
}

/** Null unless the cell is an option's symbol. */
export function parseContract(cell: string): Contract | null {
  if (cell.length > 60) return null;
  const text = cell.toUpperCase();
  const contract = parseOcc(text) ?? parseCrypto(text) ?? parseOldCboe(text);
  return contract && !Number.isNaN(contract.expiry) ? contract : null;
}

export function parseOptionType(cell: string): OptionType | undefined {
  if (/^(c|ce|calls?( option)?)$/i.test(cell)) return 'call';
  return /^(p|pe|puts?( option)?)$/i.test(cell) ? 'put' : undefined;
}
