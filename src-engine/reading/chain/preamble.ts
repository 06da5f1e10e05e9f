/** The lines above a chain's headings, where Cboe and some brokers give the underlying, its price and the time. */
import { type DecimalMark, otherMark, parseNumber } from '../cells/numbers.ts';
import { type Moment, parseWrittenMoment } from './times.ts';

export interface Preamble {
  underlying: string;
  spot: number;
  savedAt: Moment | null;
}

const SPOT_LABEL = /^(?:last|spot|underlying)(?: price)?\s*[:=]?\s*(.*)$/i;
/** Cboe's older files start "SPX (S&P 500 INDEX),2684.79,+2.17" or "^SPX (Standard & Poors 500 Index)". */
const SYMBOL_AND_NAME = /^[\^$]?([A-Z.]{1,6}) ?\(.+\)$/;

export function readPreamble(rows: string[][], mark: DecimalMark): Preamble {
  const numberOf = (cell = '') => parseNumber(cell, mark) || parseNumber(cell, otherMark(mark));
  const preamble: Preamble = { underlying: '', spot: NaN, savedAt: null };
  for (const cells of rows) {
    const symbol = SYMBOL_AND_NAME.exec(cells[0])?.[1];
    if (symbol) [preamble.underlying, preamble.spot] = [symbol, numberOf(cells[1])];
    cells.forEach((cell, column) => {
      const value = SPOT_LABEL.exec(cell)?.[1];
      if (value !== undefined) preamble.spot ||= numberOf(value || cells[column + 1]);
    });
    // Without quotes around it, a date with commas is spread over several cells.
    const text = cells.join(', ').replace(/,? *\b(bid|last)\b.*/i, '');
    preamble.savedAt ??= parseWrittenMoment(text);
  }
  return preamble;
}
