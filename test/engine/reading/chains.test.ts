import { expect, test } from 'vitest';
import { parseContract } from '../../../src-engine/reading/chain/symbols.ts';
import {
  cboeChain,
  impliedOf,
  importChain,
  type MadeQuote,
  makeQuotes,
  occOf,
  plainChain,
  sideBySide,
} from '../../support/chains.ts';
import { spell } from '../../support/tables.ts';

const quotes = makeQuotes({ days: [14, 28, 35], step: 2 });
const iso = ({ expiry }: MadeQuote) => spell(expiry, '%Y-%m-%d');
const letter = ({ type }: MadeQuote) => type[0].toUpperCase();
const long = (headings: string, cells: (quote: MadeQuote) => unknown[], rows = quotes, separator = ',') => [
  headings,
  ...rows.map((quote) => cells(quote).join(separator)),
];
const wide = (headings: string, cells: (call: MadeQuote, put: MadeQuote) => unknown[]) => [
  headings,
  ...sideBySide(quotes).map(([call, put]) => cells(call, put).join()),
];
const ofType = (type: string) => quotes.filter((quote) => quote.type === type);
const yahoo = (type: string, isOpen = true) =>
  long(
    ',contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,impliedVolatility,inTheMoney',
    (q) => {
      const isStale = q.strike % 10 === 4;
      const traded = isStale
        ? ['2023-12-20 15:00:00+00:00', q.strike, 7]
        : ['2024-01-05 21:00:00+00:00', q.strike, (q.bid + q.ask) / 2];
      return [1, occOf(q), ...traded, isOpen ? q.bid : 0, isOpen ? q.ask : 0, 1e-5, 'False'];
    },
    ofType(type),
  );
const oldSymbol = ({ expiry, type, strike }: MadeQuote) =>
  `24 Jan ${strike}.00 (XYZ24${spell(expiry, '%d')}${String.fromCharCode(65 + new Date(expiry).getUTCMonth() + (type === 'put' ? 12 : 0))}${strike}-E)`;
const deribitName = (q: MadeQuote) =>
  `ETH-${new Date(q.expiry)
    .toUTCString()
    .slice(5, 16)
    .replace(/^0| 20| /g, '')
    .toUpperCase()}-${q.strike}-${letter(q)}`;
const inCoin = (q: MadeQuote) => [q.bid, q.ask].map((price) => price / (q.forward * Math.exp(-0.05 * q.years)) || '');

test.each(
  Object.entries({
    plain: plainChain(quotes),
    'European spreadsheet': long(
      'Quote date;Expiry;Strike;Call/Put;Bid;Ask',
      (q) => [
        '05.01.2024',
        spell(q.expiry, '%d.%m.%Y'),
        q.strike,
        letter(q),
        ...[q.bid, q.ask].map((x) => String(x).replace('.', ',')),
      ],
      quotes,
      ';',
    ),
    'symbols alone': long('date,symbol,bid,ask', (q) => ['2024-01-05', occOf(q, 'XYZ   '), q.bid, q.ask]),
    'one price, and days to expiry': long('expiration,dte,strike,right,mid', (q) => [
      iso(q),
      Math.round(365 * q.years),
      q.strike,
      q.type,
      (q.bid + q.ask) / 2,
    ]),
    'volatilities in percent': long(
      'date,expiry,strike,forward,iv',
      (q) => ['2024-01-05', iso(q), q.strike, q.forward, 25],
      ofType('call'),
    ),
    Cboe: cboeChain(quotes),
    'Cboe with its columns reversed': cboeChain(quotes).map((line, i) =>
      i < 3 ? line : line.split(',').reverse().join(),
    ),
    'Cboe in the evening': cboeChain(quotes, 'XYZ', '"Date: January 5 2024, 8:09 PM EST"'),
    'Cboe before the open': cboeChain(quotes, 'XYZ', 'Date: January 8, 2024 at 7:30 AM EST'),
    'Cboe in Spanish': cboeChain(quotes, 'XYZ', '"Date: 6 de enero de 2024, 8:09 p. m. GMT-5"'),
    'Cboe in German': cboeChain(quotes, 'XYZ', 'Date: 5. Januar 2024 um 23:09 MEZ'),
    'Cboe in French': cboeChain(quotes, 'XYZ', 'Date: 5 janvier 2024 à 16:20 UTC−5'),
    'Cboe in Chinese': cboeChain(quotes, 'XYZ', 'Date: 2024年1月6日 GMT-5 10:30'),
    'Cboe until 2019': [
      'XYZ (MADE UP INC),100.0,-0.27,',
      'Jan 05 2024 @ 19:06 ET,Bid,99.9,Ask,100.1,Size,1x2,Vol,3382117,',
      ...wide('Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,', (...pair) => [
        ...pair.flatMap((q) => [oldSymbol(q), 0, 0, q.bid, q.ask, 0, 0]),
        '',
      ]),
    ],
    "Cboe's DataShop": long(
      'underlying_symbol,quote_date,root,expiration,strike,option_type,close,bid_size_1545,bid_1545,ask_1545,bid_eod,ask_eod,underlying_bid_eod',
      (q) => ['XYZ', '2024-01-05', 'XYZ', iso(q), q.strike, letter(q), 0, 5, 1, 2, q.bid, q.ask, 100],
    ),
    OptionMetrics: long('secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,ticker', (q) => [
      1,
      20240105,
      spell(q.expiry, '%Y%m%d'),
      letter(q),
      1000 * q.strike,
      q.bid,
      q.ask,
      'XYZ',
    ]),
    OptionsDX: wide(
      '[QUOTE_UNIXTIME], [QUOTE_READTIME], [QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [C_LAST], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]',
      (c, p) => [1704488400, '2024-01-05 16:00', '2024-01-05', 100, iso(c), 0, c.bid, c.ask, c.strike, p.bid, p.ask],
    ),
    'a data frame saved again': wide('Date,Expiry,Bid,Ask,Strike,Bid.1,Ask.1', (c, p) => [
      '1/5/2024',
      spell(c.expiry, '%m/%d/%Y'),
      c.bid,
      c.ask,
      c.strike,
      p.bid,
      p.ask,
    ]),
    Yahoo: { 'a.csv': yahoo('call'), 'b.csv': yahoo('put') },
    'Yahoo while closed': { 'a.csv': yahoo('call', false), 'b.csv': yahoo('put', false) },
    'Yahoo, one table under the other': [...yahoo('call'), '', ...yahoo('put')],
    'type and date in the names': Object.fromEntries(
      ['call', 'put'].map((type) => [
        `xyz_${type}s_2024-01-05.csv`,
        long('expiry,strike,bid,ask', (q) => [iso(q), q.strike, q.bid, q.ask], ofType(type)),
      ]),
    ),
    Deribit: long(
      'creation_timestamp,instrument_name,bid_price,ask_price,underlying_price,estimated_delivery_price',
      (q) => [Date.parse('2024-01-05T08:00Z'), deribitName(q), ...inCoin(q), q.forward, 100],
    ),
    "Deribit's JSON": {
      'summary.json': [
        JSON.stringify({
          jsonrpc: '2.0',
          result: quotes.map((q) => ({
            instrument_name: deribitName(q),
            bid_price: inCoin(q)[0] || null,
            ask_price: inCoin(q)[1],
            underlying_price: q.forward,
            estimated_delivery_price: 100,
            creation_timestamp: Date.parse('2024-01-05T08:00Z'),
          })),
        }),
      ],
    },
    'Deribit without forwards': long('date,Instrument,Bid,Ask', (q) => ['2024-01-05', deribitName(q), ...inCoin(q)]),
    'crypto priced in dollars': long('date,symbol,bid,ask', (q) => [
      '2024-01-05',
      deribitName(q).replace('ETH', 'SOL_USDC'),
      q.bid,
      q.ask,
    ]),
  }),
)('%s', async (_, files) => {
  const { asOf, spot, expiries } = await impliedOf(files);
  expect([asOf, ...expiries.map(({ expiry, days }) => `${expiry} ${days}`)]).toEqual([
    '2024-01-05',
    '2024-01-19 14',
    '2024-02-02 28',
    '2024-02-09 35',
  ]);
  expect(spot).toBeCloseTo(100, 0);
  expect(expiries[1].forward).toBeCloseTo(100.307, 2);
  expect(expiries[1].atTheMoney).toBeCloseTo(25, 1);
});

test.each([
  ['SPXW240105C01200000', 'SPXW', '2024-01-05', 'call', 1200],
  ['O:F240119P00002500', 'F', '2024-01-19', 'put', 2.5],
  ['AMD1  240119C00100000', 'AMD1', '2024-01-19', 'call', 100],
  ['.spy240119c470.5', 'SPY', '2024-01-19', 'call', 470.5],
  ['SPX 240119C4700000', 'SPX', '2024-01-19', 'call', 4700],
  ['XRP_USDC-2FEB24-0d625-P', 'XRP', '2024-02-02', 'put', 0.625],
  ['BTC-USD-240126-100000-C', 'BTC', '2024-01-26', 'call', 100_000],
])('the symbol %s', (symbol, root, expiry, type, strike) => {
  expect(parseContract(symbol)).toMatchObject({ root, expiry: Date.parse(expiry), type, strike });
});

test('the monthly SPX settles at the open, and is preferred to the weekly of its date', async () => {
  const monthly = quotes.filter((quote) => iso(quote) === '2024-01-19');
  const { expiries, underlying, leftOut } = await impliedOf([
    ...cboeChain(quotes, 'SPXW'),
    ...cboeChain(monthly, 'SPX').slice(4),
  ]);
  expect([underlying, ...expiries.map(({ settles }) => settles)]).toEqual(['SPX', 'open', 'close', 'close']);
  expect(expiries[0].days).toBeCloseTo(14 - 6.5 / 24, 10);
  expect(leftOut.duplicate).toBe(expiries[0].quotes);
});

test('the quote date is asked for only when the file cannot tell, and chooses among several', async () => {
  const undated = plainChain(quotes).map((line) => line.replace(/^[^,]*,/, ''));
  await expect(impliedOf(undated)).rejects.toThrow(/does not say when it was quoted/);
  const timed = undated.map((line, i) => `${line},${i === 0 ? 'Time' : i % 3 ? '15:59 ET' : '12/28/23'}`);
  await expect(impliedOf(timed)).rejects.toThrow(/does not say when it was quoted/);
  await expect(impliedOf(undated, { asOf: 'soon' })).rejects.toThrow(/not understood/);
  await expect(impliedOf(undated, { asOf: '2025-01-05' })).rejects.toThrow(/had expired/);
  expect((await impliedOf(undated, { asOf: '2024-01-05' })).warnings).toEqual([]);
  expect((await impliedOf(cboeChain(quotes), { asOf: '2024-01-04' })).warnings.join()).toMatch(/dated 2024-01-05/);

  const later = makeQuotes({ asOf: '2024-01-08', days: [11, 25, 32], step: 2, volatilities: [0.3] });
  const twoDays = [...plainChain(quotes), ...plainChain(later, '2024-01-08').slice(1)];
  expect((await impliedOf(twoDays)).thirtyDayAtTheMoney).toBeCloseTo(30, 1);
  expect((await impliedOf(twoDays, { asOf: '2024-01-05' })).thirtyDayAtTheMoney).toBeCloseTo(25, 1);
  await expect(impliedOf(twoDays, { asOf: '2024-01-04' })).rejects.toThrow(/no quotes of 2024-01-04/);
});

test('a file of several underlyings asks which', async () => {
  const lines = [...cboeChain(quotes, 'ABC'), ...cboeChain(quotes).slice(4)];
  await expect(importChain(lines)).rejects.toMatchObject({ question: { field: 'symbol' } });
  expect((await impliedOf(lines, {}, { symbol: 'abc' })).underlying).toBe('ABC');
});

test('prices without a type are refused, and the history of one option stays a time series', async () => {
  await expect(importChain(long('expiry,strike,bid,ask', (q) => [iso(q), q.strike, q.bid, q.ask]))).rejects.toThrow(
    /which options are calls/,
  );
  const days = Array.from(
    { length: 28 },
    (_, day) => `2023-02-${String(day + 1).padStart(2, '0')},XYZ240119C00100000,100,${5 + day / 10}`,
  );
  expect(await importChain(['date,symbol,strike,close', ...days])).toHaveProperty('series');
});
