/** Finds the headings of an option chain, and what each column holds. */
import type { OptionType } from '../../market/chain.ts';
import { headingWords } from '../text-table.ts';
import { parseContract, parseOptionType } from './symbols.ts';

/** The columns of one option in a row. A column that is absent is -1. */
export interface Leg {
  /** Set where calls and puts stand side by side. */
  type?: OptionType;
  symbol: number;
  bid: number;
  ask: number;
  price: number;
  volatility: number;
}

/** In each list, a pattern is preferred to those after it. */
const LEG_HEADINGS = {
  bid: [/^(best |px |clos(e|ing) )?bid( (price|px|eod|close))?$/, /^bid \d{4}$/],
  ask: [/^(best |px |clos(e|ing) )?(ask|offer)( (price|px|eod|close))?$/, /^ask \d{4}$/],
  price: [
    /^(mid|midpoint|mark)( price)?$/,
    /^(settle(ment)?( pr(ice)?)?|close( price)?)$/,
    /^((option )?price|premium)$/,
    /^((px )?last( (price|sale))?|ltp)$/,
  ],
  volatility: [/^((mid|mark) )?(iv|ivol|impl(ied)? ?vol(atility)?)$/],
};

const ROW_HEADINGS = {
  strike: [/^(strikes?( ?(price|px|pr))?|exercise price|k)$/],
  expiry: [/^(expir(y|e|es|ation)|exp|maturity)( ?(date|dt|day))?$/, /^(exdate|dt expiry|expir\w+ (timestamp|unix))$/],
  daysLeft: [/^(dte|days( to (expiry|expiration|maturity))?)$/],
  yearsLeft: [/^(texp|years( to (expiry|expiration|maturity))?)$/],
  time: [
    /^(quote|data|snapshot|pricing|valuation|as ?of) ?(date ?time|readtime|timestamp)$/,
    /^((quote|data|snapshot|pricing|valuation|trade) ?date|as ?of( date)?|date|dt trade)$/,
    /^((creation |quote )?time ?stamp|date ?time|quote time)$/,
  ],
  lastTrade: [/^(last trade(d)?( (date|time|date ?time))?( e[sd]?t)?|time)$/],
  spot: [
    /^(spot( price)?|index price|estimated delivery price|(stock|share) price|s0?)$/,
    /^((active )?underlying ?(price|last|close|value|mid|spot)( \d{4})?|underlying( bid eod)?)$/,
  ],
  forward: [/^(forward|fwd|futures?)( price)?$/],
  root: [/^(option )?(root|class)( symbol)?$/],
  underlying: [/^(underlying ?(symbol|ticker)?|base currency)$/, /^(act )?(symbol|ticker)$/],
};

export type ChainColumns = Record<keyof typeof ROW_HEADINGS | 'type', number> & {
  /** The index of the row of headings. */
  header: number;
  headings: string[];
  legs: Leg[];
};

const HEADER_ROWS = 30;
const PROBE_ROWS = 40;
const SIDES = { call: /^(c|calls?|ce) | (c|calls?|ce)$/, put: /^(p|puts?|pe) | (p|puts?|pe)$/ };

function findColumn(headings: string[], patterns: RegExp[], fits: (column: number) => boolean = () => true): number {
  for (const { source } of patterns) {
    // A heading in one case, such as LASTTRADEDATE, does not show where its words end.
    const pattern = new RegExp(source.replace(/ (?!\?)/g, ' ?'));
    const column = headings.findIndex((words, i) => pattern.test(words) && fits(i));
    if (column >= 0) return column;
  }
  return -1;
}

function legOf(headings: string[], symbol: number | undefined, type?: OptionType): Leg {
  const [bid, ask, price, volatility] = Object.values(LEG_HEADINGS).map((patterns) => findColumn(headings, patterns));
  return { type, symbol: symbol ?? -1, bid, ask, price, volatility };
}

const hasQuotes = ({ bid, ask }: Leg) => bid >= 0 && ask >= 0;
const hasValues = (leg: Leg) => hasQuotes(leg) || leg.price >= 0 || leg.volatility >= 0;

/** Calls and puts stand side by side under headings that name them, or under the same headings twice. */
function legsOf(headings: string[], symbols: number[], strike: number): Leg[] {
  const named = (['call', 'put'] as const).map((type) => {
    const own = headings.map((words) => (SIDES[type].test(words) ? words.replace(SIDES[type], '') : ''));
    const leg = legOf(own, undefined, type);
    return hasValues(leg)
      ? leg
      : { ...leg, price: headings.findIndex((words, i) => words === type && !symbols.includes(i)) };
  });
  if (named.every(hasValues))
    return named.map((leg, i) => ({ ...leg, symbol: symbols.length === 2 ? symbols[i] : -1 }));

  // A data frame that is saved again numbers the second of two equal headings.
  const plain = headings.map((words) => words.replace(/ [12xy]$/, ''));
  const [calls, puts] = [plain.indexOf('calls'), plain.indexOf('puts')];
  const middle = Math.min(calls, puts) > strike ? Math.max(calls, puts) : strike;
  const types: OptionType[] = puts >= 0 && puts < calls ? ['put', 'call'] : ['call', 'put'];
  const halves = types.map((type, half) => {
    const isOwn = (column: number) => Number(column >= middle) === half;
    return legOf(
      plain.map((words, column) => (isOwn(column) ? words : '')),
      symbols.find(isOwn),
      type,
    );
  });
  return halves.every(hasQuotes) ? halves : [legOf(headings, symbols[0])];
}

function columnsUnder(rows: string[][], header: number): ChainColumns | null {
  const headings = rows[header].map(headingWords);
  const probe = rows.slice(header + 1, header + 1 + PROBE_ROWS);
  const holds = (column: number, test: (cell: string) => unknown) =>
    probe.filter((cells) => test(cells[column] ?? '')).length > probe.length / 2;
  const all = headings.map((_, column) => column);
  const symbols = all.filter((column) => holds(column, parseContract));
  const isNumeric = (column: number) => probe.length === 0 || holds(column, (cell) => /^\W*\d/.test(cell));
  const found = Object.fromEntries(
    Object.entries(ROW_HEADINGS).map(([name, patterns]) => {
      const isName = name === 'underlying' || name === 'root';
      const fits = (column: number) => !symbols.includes(column) && (!isName || !isNumeric(column));
      return [name, findColumn(headings, patterns, name === 'spot' ? isNumeric : fits)];
    }),
  ) as Record<keyof typeof ROW_HEADINGS, number>;
  const legs = legsOf(headings, symbols, found.strike);
  if (!legs.every(hasValues) || (found.strike < 0 && symbols.length === 0)) return null;
  const types = all.filter((column) => holds(column, parseOptionType));
  const type = findColumn(headings, [/type|right|put|call|^c ?p\b|^p ?c$/, /(?:)/], (column) => types.includes(column));
  return { ...found, type, header, headings, legs };
}

/** Null where no row near the top has the headings of a chain. */
export function findChainColumns(rows: string[][]): ChainColumns | null {
  for (let header = 0; header < Math.min(rows.length, HEADER_ROWS); header++) {
    const columns = columnsUnder(rows, header);
    // Cboe's older files name the underlying's own bid and ask on the line above.
    if (columns) return (header + 1 < rows.length && columnsUnder(rows, header + 1)) || columns;
  }
  return null;
}

/** `rows` are the first rows of a file, or its headings alone. The history of one contract is a time series. */
export function looksLikeChain(rows: string[][]): boolean {
  const columns = findChainColumns(rows);
  if (!columns) return false;
  const { header, headings, strike, expiry, legs } = columns;
  // A broker's positions may list options too.
  if (headings.some((words) => /^(quantity|qty|position|shares|weight)\b/.test(words))) return false;
  const body = rows.slice(header + 1);
  const contracts = new Set(body.map((cells) => `${cells[strike]} ${cells[expiry]} ${cells[legs[0].symbol]}`));
  return body.length === 0 ? hasQuotes(legs[0]) || expiry >= 0 : contracts.size > 1;
}
