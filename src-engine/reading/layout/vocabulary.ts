/** What a column holds. `other` is a known name of something that is not read, such as a change or a spread. */
export type Role = keyof typeof NAMES;

// Each role's names, the best first. A name is written in lower case without accents, with one space between words.
const NAMES = {
  date:
    'datetime|date time|timestamp|time stamp|date|dates|dateid|dt|ts|ts event|open time|opentime|begin|start|unix|epoch|' +
    'tradedate|dtyyyymmdd|yyyymmdd|datum|fecha|data|tarih|dato|period|дата|日期|日付|年月日|날짜|일자',
  time: 'time|hhmmss|hhmm|zeit|uhrzeit|heure|hora|ora|tijd|czas|saat|tid|время|时间|時間|時刻|시간',
  year: 'year|yyyy|yr|jahr|annee|ano|anno|jaar|год|年',
  month: 'month|mon|mm|monat|mois|mes|mese|maand|месяц|月',
  day: 'day|dd|tag|jour|dia|giorno|dag|день|日',
  hour: 'hour|hr|hh|stunde',
  minute: 'minute',
  second: 'second',
  symbol:
    'symbol|ticker|sym|sym root|ric|tic|secid|permno|gvkey|stkcd|ts code|cusip|sedol|isin|instrument|pair|code|security|contract|stock|asset|currency pair|' +
    'symbole|simbolo|wkn|тикер|代码|代碼|コード|종목코드|name',
  open:
    'open|opening|o|first|openprc|eroffnung|eroffnungskurs|eroeffnung|eroffn|erster|ouverture|ouv|apertura|abertura|otwarcie|' +
    'acilis|oppning|открытие|откр|开盘|開盤|始値|시가',
  high:
    'high|h|hi|highest|max|maximum|askhi|hoch|tageshoch|hochst|hochstkurs|haut|maximo|maxima|massimo|hoog|hoogste|' +
    'najwyzszy|yuksek|hogsta|максимум|макс|最高|高値|고가',
  low:
    'low|l|lo|lowest|min|minimum|bidlo|tief|tagestief|tiefst|tiefstkurs|bas|minimo|minima|laag|laagste|najnizszy|' +
    'dusuk|lagsta|минимум|мин|最低|安値|저가',
  close:
    'close|closing|adjclose|c|last|ltp|schluss|schlusskurs|zuletzt|letzter|cloture|fermeture|dernier|cierre|ultimo|' +
    'fechamento|chiusura|slot|slotkoers|laatste|zamkniecie|ostatnio|kapanis|simdi|stangning|senaste|закрытие|закр|收盘|' +
    '收盤|終値|종가|settle|settlement',
  price:
    'price|mid|prc|px|trdprc|kurs|preis|cours|prix|precio|preco|prezzo|koers|cena|fiyat|цена|价格|成交价|価格|가격|nav|rate|obs value',
  bid: 'bid|geld|geldkurs|买价',
  ask: 'ask|offer|ofr|brief|briefkurs|卖价',
  volume:
    'volume|vol|v|size|qty|quantity|shares|tickqty|tickvol|amount|volumen|stuck|stucke|volumi|wolumen|hacim|объем|成交量|出来高|거래량',
  variance:
    'rv|realized variance|realised variance|realized volatility|realised volatility|realized vol|realised vol|realized var|rvar|rvol|' +
    'rk|realized kernel|realised kernel|medrv|minrv|tsrv',
  bareVariance: 'variance|volatility|sigma',
  bipower: 'bv|bpv|bipower variation|bipower',
  downside: 'rsv|rvn|rsn|realized semivariance|realised semivariance|semivariance',
  quarticity: 'rq|realized quarticity|realised quarticity|quarticity',
  returns:
    'open to close|return|returns|ret|r|logret|logreturn|logreturns|rendite|rendement|retorno|rendimiento|rendimento|' +
    'доходность|收益率',
  other:
    'change|chg|var|spread|dividend|dividends|split|splits|openint|open interest|oi|id|count|trades|turnover|vwap|' +
    'close to open|high low|high open|prev|previous|pre|preclose|前收盘|昨收|涨跌|market cap|no|nr|row|obs|unnamed',
};

// Words that tell variants of one quantity apart, and so name no symbol.
const QUALIFIERS =
  /^(\d+|adj|adjusted|adjclose|ajustado|ajuste|unadjusted|px|price|last|bid|ask|mid|plus|ss|th|minute|min|using|subsamples?|median|truncated|parzen|twoscale|pct|percent|log|ln|daily|annuali[sz]ed|usd|eur|gbp|in|inr|tick|trade|traded|total|index|value)$/;

// Before the role's own word these belong to the symbol, as in "CAC 40 Close" or "EUR USD Close".
const IN_SYMBOLS = /^(\d{2,}|usd|eur|gbp|inr)$/;

const PHRASES = new Map<string, { role: Role; rank: number }>();
for (const [role, names] of Object.entries(NAMES)) {
  names.split('|').forEach((name, rank) => PHRASES.set(name, { role: role as Role, rank }));
}
const UNSPACED = [...PHRASES.keys()].filter((name) => /^[\u2e80-\uffff]{2,}$/.test(name));

// Where a name holds words of two roles, as "Close time" or "Bid size" does, the first of these wins.
const PRECEDENCE: Role[] = [
  ...(['other', 'date', 'time', 'returns', 'downside', 'bipower', 'quarticity', 'variance', 'bareVariance'] as const),
  ...(['volume', 'close', 'open', 'high', 'low', 'bid', 'ask', 'price', 'symbol'] as const),
];

export interface Meaning {
  role: Role | null;
  /** Lower is a more usual name of the role. */
  rank: number;
  words: string[];
  /** The words that name neither the role nor a variant of it: in a wide file, the symbol. */
  subject: string;
}

function wordsOf(name: string): string[] {
  const spaced = name
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize()
    .replace(/\b(med|min)(RV|RQ)/gi, (word) => word.toLowerCase())
    .replace(/(\p{Ll})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .toLowerCase()
    .replaceAll('ı', 'i')
    .replace(/\b(bid|ask|adj|log|ln)(open|high|low|close|price|size|volume|rv)/g, '$1 $2');
  return spaced.match(/\d+|\p{L}+/gu) ?? [];
}

export function meaningOf(name: string): Meaning {
  const words = wordsOf(name.slice(0, 200));
  const whole = PHRASES.get(words.join(' '));
  if (whole) return { ...whole, words, subject: '' };
  const found = [];
  const rest = [];
  for (let at = 0; at < words.length; at++) {
    const length = [3, 2, 1].find((count) => PHRASES.has(words.slice(at, at + count).join(' '))) ?? 1;
    const phrase = words.slice(at, at + length).join(' ');
    const unspaced = PHRASES.has(phrase) ? undefined : UNSPACED.findLast((known) => phrase.includes(known));
    // A single letter is a role only on its own or after a side, as in "bid_c". Elsewhere it is a ticker.
    const isLetter = phrase.length === 1 && !/^(bid|ask|mid)$/.test(words[at - 1] ?? '');
    const entry = isLetter || (phrase === 'min' && at > 0) ? undefined : PHRASES.get(unspaced ?? phrase);
    if (entry && PRECEDENCE.includes(entry.role)) found.push(entry);
    else if (!QUALIFIERS.test(phrase) || (found.length === 0 && IN_SYMBOLS.test(phrase))) rest.push(phrase);
    at += length - 1;
  }
  const [best] = found.sort((a, b) => PRECEDENCE.indexOf(a.role) - PRECEDENCE.indexOf(b.role));
  return { role: best?.role ?? null, rank: best?.rank ?? 0, words, subject: rest.join(' ') };
}

/** How many cells of the first lines are known column names. */
export function countKnownWords(text: string): number {
  return text.split(/[,;|\t\r\n]/, 200).filter((cell) => cell.length > 1 && meaningOf(cell).role !== null).length;
}
