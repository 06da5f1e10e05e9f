import { formatCount } from '../core/wording/numbers.ts';
import type { Notes } from './notes.ts';
import { type Rows, valueNames } from './rows.ts';

export function dropRange({ values }: Rows): void {
  delete values.open;
  delete values.high;
  delete values.low;
}

function blankUnlessPositive(prices: Float64Array): void {
  for (let row = 0; row < prices.length; row++) if (prices[row] <= 0) prices[row] = NaN;
}

/** A row without an ask keeps the spread of the row before, since a jump to the bid would count as volatility. */
function moveToMiddle(bid: Float64Array, ask: Float64Array): void {
  const first = ask.findIndex((price) => price > 0);
  let ratio = ask[first] / bid[first];
  for (let row = 0; first >= 0 && row < bid.length; row++) {
    if (ask[row] > 0) ratio = ask[row] / bid[row];
    bid[row] = (bid[row] + (ask[row] > 0 ? ask[row] : ratio * bid[row])) / 2;
  }
}

/** The sample suggested which column is which. This checks it on every row. */
function checkRange(rows: Rows, notes: Notes): void {
  const { open, high, low, close } = rows.values;
  if (!high || !low || !close) return;
  let inverted = 0;
  let outside = 0;
  let opensInside = 0;
  for (let row = 0; row < close.length; row++) {
    if (high[row] < low[row]) inverted++;
    if ((close[row] - high[row]) * (close[row] - low[row]) > 0) outside++;
    if (open && open[row] <= high[row] && open[row] >= low[row]) opensInside++;
  }
  // Where the open lies within them, the high and low are sound and only the close is on another basis.
  if (outside > 0.25 * close.length && opensInside < 0.9 * close.length) {
    dropRange(rows);
    notes.warnings.add(
      `The close lies outside the high and low on ${formatCount(outside, 'row')}, so only the closes are used.`,
    );
  } else if (inverted > close.length / 2) {
    [rows.values.high, rows.values.low] = [low, high];
    notes.warnings.add('The high is below the low on most rows, so the two columns were exchanged.');
  } else if (inverted > 0) notes.warnings.add(`The high is below the low on ${formatCount(inverted, 'row')}.`);
}

/** Leaves a close with, for bars, an open, high and low that belong to it. Only a level may be 0 or less. */
export function settlePrices(rows: Rows, inPoints: boolean, notes: Notes): void {
  const { values } = rows;
  for (const name of valueNames(rows)) if (values[name]?.every(Number.isNaN)) values[name] = undefined;
  const { open, high, low, close, plainClose, bid, ask } = values;
  for (const prices of [open, high, low, close]) if (prices && !inPoints) blankUnlessPositive(prices);
  if (bid) {
    if (ask && inPoints) bid.set(bid.map((level, row) => (Number.isNaN(ask[row]) ? level : (level + ask[row]) / 2)));
    else if (ask) moveToMiddle(bid, ask);
    values.close = bid;
  }
  if (close && plainClose) {
    for (const prices of [open, high, low]) {
      for (let row = 0; prices && row < prices.length; row++)
        prices[row] = close[row] * (prices[row] / plainClose[row]);
    }
    notes.assumptions.add('The open, high and low are adjusted by the same factor as the close.');
  }
  delete values.bid;
  delete values.ask;
  delete values.plainClose;
  checkRange(rows, notes);
}

/** Intraday returns in percent become an index that starts at 100, since measures are made from prices. */
export function compoundReturns({ values }: Rows): void {
  let level = 0;
  values.close = values.returns?.map((value) => 100 * Math.exp((level += value / 100)));
  delete values.returns;
}
