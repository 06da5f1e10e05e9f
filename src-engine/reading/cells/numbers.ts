export type DecimalMark = 'point' | 'comma';

const MISSING =
  /^(|[-–—.?*]+|#.*|n[./]? ?[ad]\.?|[+-]?(nan|inf|infinity|∞)|nat|null|none|nil|missing|<na>|\\n|k\.a\.|nc|н\/д)$/i;

// A currency's sign, with the letters of R$ or US$, or its code. Some decoders leave the euro of windows-1252 at
// U+0080.
const CURRENCY = String.raw`[A-Z]{0,2}[\p{Sc}\x80]|\b[A-Z]{3}\b|USD|EUR|GB[PpX]|CHF|JPY|[元円원%]|zł|kr\.?|Kč|Ft|Rs\.?|Fr\.?|руб\.?|TL|pts`;
const NUMBER = new RegExp(
  String.raw`^([-+(]?) ?(?:(?:${CURRENCY}) ?)?([-+(]?)([\d.,](?:[\d.,' ]*[\d.,])?)([eEdD][-+]?\d+)?` +
    String.raw`(?: ?([KkMB])\b)?\)?(?: ?(?:${CURRENCY}))?([-)]?)$`,
  'u',
);

// Groups are threes, or twos before the last as in India.
const DIGITS = {
  point: /^(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d*))?$/,
};
const PLAIN = /^-?\d+(\.\d+)?([eE][-+]?\d+)?$/;
const MULTIPLIERS: Record<string, number> = { K: 1e3, k: 1e3, M: 1e6, B: 1e9 };

/** Bond futures are quoted in 32nds, as 110'16 or 110-165, and old stock prices in fractions, as 102 9/16. */
function parseFraction(text: string): number {
  const fraction = /^(\d+) (\d+)\/(2|4|8|16|32|64|128|256)$/.exec(text);
  if (fraction) return Number(fraction[1]) + Number(fraction[2]) / Number(fraction[3]);
  const ticks = /^(\d{2,3})-([0-2]\d|3[01])([0257+])?$/.exec(text);
  if (!ticks) return NaN;
  const quarters = ticks[3] === '+' ? 2 : '0257'.indexOf(ticks[3] ?? '0');
  return Number(ticks[1]) + (Number(ticks[2]) + quarters / 4) / 32;
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** NaN unless the cleaned cell is a finite number under this mark. A percent sign leaves the number as written. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  const value = mark === 'point' && PLAIN.test(cell) ? Number(cell) : parseDecorated(cell, mark);
  return Number.isFinite(value) ? value : NaN;
}

function parseDecorated(cell: string, mark: DecimalMark): number {
  if (cell.length > 64) return NaN;
  const text = cell.normalize('NFKC').replace(/[−–]/g, '-').replaceAll('’', "'");
  const match = NUMBER.exec(text);
  if (!match) return parseFraction(text);
  const [, before, after, body, exponent = 'e0', multiplier, trailing] = match;
  const digits = DIGITS[mark].exec(body);
  if (!digits || !/\d/.test(body)) return NaN;
  const size = Number(`${digits[1].replace(/\D/g, '')}.${digits[2] ?? ''}e${exponent.slice(1)}`);
  return (/[-(]/.test(before + after + trailing) ? -size : size) * (multiplier ? MULTIPLIERS[multiplier] : 1);
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, 'point')) || !Number.isNaN(parseNumber(cell, 'comma'));
}

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === 'point' ? 'comma' : 'point';
}
