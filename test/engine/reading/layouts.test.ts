import { describe, expect, test } from 'vitest';
import { type Bar, columnOf, linesOf, makeBars, read, spell } from '../../support/tables.ts';

const daily = makeBars();
const intraday = makeBars({ minutes: 15, days: 20 });
const english = (value: number) => value.toLocaleString('en-US');
const german = (value: number) => value.toLocaleString('de-DE');
const french = (value: number) => value.toLocaleString('fr-FR');
const comma = (value: number) => String(value).replace('.', ',');

/** A name, the lines above the rows, a row's template, and how numbers are written. */
type Form = [string, string[], string, ((value: number) => string)?];

const DAILY: Form[] = [
  ['two-digit years', ['Date, Open, High, Low, Close'], '%m/%d/%y, {o}, {h}, {l}, {c}'],
  ['day, month name and short year', ['Date,Open,High,Low,Close,Volume'], '%e-%b-%y,{o},{h},{l},{c},{v}'],
  [
    'quoted long dates and thousands',
    ['Date,Open,High,Low,Close*,Adj Close**,Volume'],
    '"%b %e, %Y","{o}","{h}","{l}","{c}","{c}","{v}"',
    english,
  ],
  ['long dates whose comma is not quoted', ['Date,Open,High,Low,Close'], '%b %e, %Y,{o},{h},{l},{c}'],
  ['weekdays in the date', ['Date\tOpen\tHigh\tLow\tClose'], '%a, %d %b %Y\t{o}\t{h}\t{l}\t{c}'],
  [
    'German with a title',
    ['Beispiel AG;WKN 123456', '', 'Datum;Erster;Hoch;Tief;Schlusskurs;Stuecke;Volumen'],
    '%d.%m.%Y;{o};{h};{l};{c};{v};{v}',
    german,
  ],
  [
    'German with euro signs',
    ['sep=;', 'Datum;Eröffnung;Tageshoch;Tagestief;Schluss'],
    '%d.%m.%y;{o} €;{h} €;{l} €;{c} €',
    german,
  ],
  [
    'French with narrow spaces',
    ['Date;Ouverture;Plus haut;Plus bas;Cours de clôture;Volume'],
    '%d/%m/%Y;{o};{h};{l};{c};{v}',
    french,
  ],
  ['French abbreviations', ['date\touv\thaut\tbas\tclot\tvol\tdevise'], '%d/%m/%Y 00:00\t{o}\t{h}\t{l}\t{c}\t{v}\tEUR'],
  ['Italian', ['Data;Ultimo;Apertura;Massimo;Minimo;Var. %'], '%d/%m/%Y;{c};{o};{h};{l};0,5', german],
  ['Polish', ['Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen'], '%Y-%m-%d,{o},{h},{l},{c},{v}'],
  [
    'Turkish',
    ['"Tarih","Şimdi","Açılış","Yüksek","Düşük","Hac."'],
    '"%d.%m.%Y","{c}","{o}","{h}","{l}","1,2M"',
    german,
  ],
  ['Russian', ['"Дата","Цена","Откр.","Макс.","Мин.","Объём"'], '"%d.%m.%Y","{c}","{o}","{h}","{l}","{v}"', german],
  ['Japanese', ['日付,始値,高値,安値,終値,出来高,調整後終値'], '%Y年%n月%e日,{o},{h},{l},{c},{v},1'],
  ['Korean', ['날짜,종가,시가,고가,저가,거래량'], '%Y년 %m월 %d일,{c},{o},{h},{l},{v}'],
  ['an unknown language', ['Päivä;Avaus;Ylin;Alin;Päätös;Vaihto'], '%e.%n.%Y;{o};{h};{l};{c};{v}', comma],
  [
    'Swiss apostrophes',
    ['Date;Open;High;Low;Close'],
    '%d.%m.%Y;{o};{h};{l};{c}',
    (value) => value.toLocaleString('de-CH'),
  ],
  [
    'Indian exchange',
    ['Date ,series ,OPEN ,HIGH ,LOW ,PREV. CLOSE ,ltp ,close ,vwap ,52W H ,52W L ,VOLUME '],
    '%d-%b-%Y,EQ,"{o}","{h}","{l}","{o}","{h}","{c}","{l}",2000,900,"{v}"',
    (value) => value.toLocaleString('en-IN'),
  ],
  ['R row names', ['"","Date","Open","High","Low","Close"'], '"{i}",%Y-%m-%d,{o},{h},{l},{c}'],
  ['R write.table', ['"Date" "Open" "High" "Low" "Close"'], '"{i}" %Y-%m-%d {o} {h} {l} {c}'],
  [
    'R time series',
    ['"XYZ.Open" "XYZ.High" "XYZ.Low" "XYZ.Close" "XYZ.Volume" "XYZ.Adjusted"'],
    '"%Y-%m-%d" {o} {h} {l} {c} {v} 1.5',
  ],
  [
    'aligned columns',
    [
      '      Date     Open     High      Low    Close  Adj Close',
      '----------  -------  -------  -------  -------  ---------',
    ],
    '%Y-%m-%d  {o}   {h}  {l}    {c}  {o}',
  ],
  [
    'a Markdown table',
    ['| Date | Open | High | Low | Close |', '|---|---|---|---|---|'],
    '| %Y-%m-%d | {o} | {h} | {l} | {c} |',
  ],
  ['year, month and day in columns', ['Year,Month,Day,Open,High,Low,Close'], '%Y,%n,%e,{o},{h},{l},{c}'],
  ['day, month and year in columns', ['Day;Month;Year;Open;High;Low;Close'], '%e;%n;%Y;{o};{h};{l};{c}'],
  [
    'a research database',
    ['PERMNO,date,TICKER,BIDLO,ASKHI,PRC,VOL,RET,BID,ASK,OPENPRC'],
    '10107,%Y%m%d,XYZ,{l},{h},{c},{v},0.01,{l},{h},{o}',
  ],
  [
    'a fundamentals database',
    ['gvkey,iid,datadate,tic,cshtrd,prccd,prchd,prcld,prcod'],
    '012141,01,%d%b%Y,XYZ,{v},{c},{h},{l},{o}',
  ],
  [
    'a terminal with its preamble',
    [
      'Security,XYZ US Equity',
      'Start Date,2/22/2021 0:00',
      'End Date,5/17/2021 0:00',
      'Period,D',
      ',',
      'Date,PX_LAST,PX_OPEN,PX_HIGH,PX_LOW',
    ],
    '%n/%e/%Y,{c},{o},{h},{l}',
  ],
  [
    'a terminal with changes',
    ['Exchange Date,Close,Net,%Chg,Open,Low,High,Volume'],
    '%d-%b-%Y,{c},+1.5,-0.2%%,{o},{l},{h},{v}',
  ],
  ['numbered names', ['date,1. open,2. high,3. low,4. close,5. volume'], '%Y-%m-%d,{o},{h},{l},{c},{v}'],
  ['single letters', ['v,vw,o,c,h,l,t,n'], '{v},{o},{o},{c},{h},{l},%Y-%m-%d,77'],
  [
    'camel case',
    ['symbol,tradeDate,openPrice,highPrice,lowPrice,lastPrice,priceChange'],
    'XYZ,%Y-%m-%d,{o},{h},{l},{c},-1',
  ],
  [
    'a coin site',
    ['timeOpen;timeClose;timeHigh;name;open;high;low;close;marketCap'],
    '"%Y-%m-%dT00:00:00.000Z";"%Y-%m-%dT23:59:59.999Z";"%Y-%m-%dT11:02:00.000Z";"2781";{o};{h};{l};{c};1e9',
  ],
  [
    'midnight in Tokyo',
    ['Date,Open,High,Low,Close,Dividends,Stock Splits'],
    '%Y-%m-%d 00:00:00+09:00,{o},{h},{l},{c},0.0,0.0',
  ],
  ['the time of the close', ['Date,Open,High,Low,Close'], '%n/%e/%Y 16:00:00,{o},{h},{l},{c}'],
  ['no header and a ticker', [], 'XYZ,%Y%m%d,{o},{h},{l},{c},{v}'],
  ['no header, low first', [], '%Y-%m-%d,{l},{h},{o},{c},{v}'],
  ['no header, close first', [], '%Y-%m-%d,{c},{h},{l},{o}'],
  ['no header, day first in digits', [], '%d%m%Y;{o};{h};{l};{c}', comma],
  ['comments above', ['# Made up, 2021-06-01', '# 60 rows', '# date,open,high,low,close'], '%Y/%m/%d,{o},{h},{l},{c}'],
  ['a date for a title', ['2021-06-01,,,,', 'Date,Open,High,Low,Close'], '%Y-%m-%d,{o},{h},{l},{c}'],
  ['a row of units', ['Date,Open,High,Low,Close', ',USD,USD,USD,USD'], '%Y-%m-%d,{o},{h},{l},{c}'],
  ['a header cell of two lines', ['Date,Open,High,Low,"Closing\nprice"'], '%Y-%m-%d,{o},{h},{l},{c}'],
  ['whole lines in quotes', ['"Date,Open,High,Low,Close"'], '"%Y-%m-%d,{o},{h},{l},{c}"'],
  ['cells kept as text', ['Date,Open,High,Low,Close'], '="%Y-%m-%d",="{o}",="{h}",="{l}",="{c}"'],
  ['exponents', ['Date,Open,High,Low,Close'], '%Y-%m-%d,{o},{h},{l},{c}', (value) => value.toExponential(18)],
  ['dates as decimals', ['Date,Open,High,Low,Close'], '%Y%m%d.0,{o},{h},{l},{c}'],
  ['notes with separators and line ends', ['Date,Note,Open,High,Low,Close'], '%Y-%m-%d,"a, ""b""\nc",{o},{h},{l},{c}'],
];

const INTRADAY: Form[] = [
  ['a 12-hour clock', ['Date,Open,High,Low,Close'], '%n/%e/%Y %l:%M:%S %p,{o},{h},{l},{c}'],
  ['a 12-hour clock apart', ['Time,Date,Open,High,Low,Close'], '%I:%M%p,%d/%m/%Y,{o},{h},{l},{c}'],
  ['spaces throughout', ['Date Time Open High Low Close'], '%m/%d/%Y %l:%M %p {o} {h} {l} {c}'],
  ['spaces and one time name', ['Datetime Open High Low Close'], '%Y-%m-%d %H:%M:%S {o} {h} {l} {c}'],
  ['times as numbers', ['Date,Time,Open,High,Low,Close'], '%Y%m%d,%k%M,{o},{h},{l},{c}'],
  ['times as numbers and no header', [], '%Y%m%d,%k%M%S,{o},{h},{l},{c},{v}'],
  ['one run of digits', ['<ticker>,<date>,<open>,<high>,<low>,<close>'], 'XYZ,%Y%m%d%H%M,{o},{h},{l},{c}'],
  ['basic ISO', ['time,open,high,low,close'], '%Y%m%dT%H%M%S,{o},{h},{l},{c}'],
  [
    'a named zone',
    ['date,open,high,low,close,volume,average,barCount'],
    '%Y%m%d %H:%M:%S US/Eastern,{o},{h},{l},{c},{v},{o},9',
  ],
  ['two spaces', [',date,open,high,low,close'], '{i},%Y%m%d  %H:%M:%S,{o},{h},{l},{c}'],
  [
    'tabs and angle brackets',
    ['<DATE>\t<TIME>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL>\t<VOL>\t<SPREAD>'],
    '%Y.%m.%d\t%H:%M:%S\t{o}\t{h}\t{l}\t{c}\t{v}\t0\t2',
  ],
  [
    'padded cells',
    ['Date, Time, Open, High, Low, Last, Volume, NumberOfTrades, BidVolume, AskVolume'],
    '%Y/%n/%e, %H:%M:%S.0, {o}, {h}, {l}, {c}, {v}, 5, 2, 3',
  ],
  ['a statistics package', ['stamp,open,high,low,close'], '%d%b%Y:%H:%M:%S,{o},{h},{l},{c}'],
  [
    'trades beside closing quotes',
    ['#RIC,Date-Time,Open,High,Low,Last,No. Trades,Close Bid,Close Ask'],
    'XYZ.N,%Y-%m-%dT%H:%M:%S,{o},{h},{l},{c},3,{l},{h}',
  ],
  ['a database shell', ['time,open,high,low,close'], '%Y.%m.%dD%H:%M:%S.000000000,{o},{h},{l},{c}'],
  ['the year last', ['Date,Open,High,Low,Close'], '%a %b %e %H:%M:%S %Y,{o},{h},{l},{c}'],
  ['points in the clock', ['Data;Ora;Apertura;Massimo;Minimo;Chiusura'], '%d/%m/%Y;%H.%M.%S;{o};{h};{l};{c}', comma],
  ['points in date and clock', ['Aika;Open;High;Low;Close'], '%e.%n.%Y %k.%M;{o};{h};{l};{c}', comma],
  ['every part in a column', ['year,month,day,hour,minute,open,high,low,close'], '%Y,%n,%e,%k,%M,{o},{h},{l},{c}'],
  ['Chinese', ['时间,开盘价(元),最高价(元),最低价(元),收盘价(元)'], '%Y/%m/%d-%H:%M,{o},{h},{l},{c}'],
  ['a date and a full stamp', ['Date,Timestamp,Open,High,Low,Close'], '%Y-%m-%d,%Y-%m-%d %H:%M,{o},{h},{l},{c}'],
];

function expectBars(lines: string[], bars: Bar[]) {
  const { series, written, warnings } = read(lines);
  expect(series.kind).toBe('bars');
  expect(series.time).toEqual(columnOf(bars, 'time'));
  for (const name of ['open', 'high', 'low', 'close'] as const)
    expect(series.columns[name]).toEqual(columnOf(bars, name));
  expect(written.skipped).toEqual([]);
  expect(warnings).toEqual([]);
}

describe.each([
  ['daily', daily, DAILY],
  ['intraday', intraday, INTRADAY],
])('%s bars', (_, bars, forms) => {
  test.each(forms)('%s', (_, above, template, number) => {
    const lines = linesOf(bars, template, number);
    expectBars([...above, ...lines], bars);
    expectBars([...above, ...lines.reverse()], bars);
  });
});

const offsetOf = ({ local, time }: Bar) => (local - time) / 3_600_000;
const serialOf = ({ local }: Bar) => local / 86_400_000 + 25_569;

test.each<[string, (bar: Bar) => string | number]>([
  ['epoch seconds', ({ time }) => time / 1000],
  ['epoch seconds with a fraction', ({ time }) => `${time / 1000}.0`],
  ['epoch milliseconds', ({ time }) => time],
  ['epoch microseconds', ({ time }) => `${time}000`],
  ['epoch nanoseconds', ({ time }) => `${time}000000`],
  ['epochs that change unit', ({ time }) => (time < intraday[300].time ? time : `${time}000`)],
  ['serials', serialOf],
  ['serials to five decimals', (bar) => serialOf(bar).toFixed(5)],
  ['serials with a decimal comma', (bar) => `"${comma(serialOf(bar))}"`],
  ['UTC with no mark', ({ time }) => spell(time, '%Y-%m-%d %H:%M')],
  ['Z', ({ time }) => new Date(time).toISOString()],
  ['offsets', (bar) => spell(bar.local, `%Y-%m-%d %H:%M:%S-0${-offsetOf(bar)}:00`)],
  ['short offsets', (bar) => spell(bar.local, `%Y-%m-%d %H:%M:%S-0${-offsetOf(bar)}`)],
  ['the offset of India', ({ time }) => spell(time + 19_800_000, '%Y-%m-%dT%H:%M:%S+0530')],
  ['abbreviations', (bar) => spell(bar.local, `%m/%d/%Y %H:%M ${offsetOf(bar) === -5 ? 'EST' : 'EDT'}`)],
  ['JavaScript dates', ({ time }) => spell(time + 3_600_000, '%a %b %d %Y %H:%M:%S GMT+0100 (Central European Time)')],
  ['Chicago time', ({ local }) => spell(local - 3_600_000, '%Y-%m-%d %H:%M')],
])('times as %s', (_, stamp) => {
  const lines = intraday.map((bar) => [stamp(bar), bar.open, bar.high, bar.low, bar.close].join());
  expectBars(lines, intraday);
  expectBars(['time,open,high,low,close', ...lines], intraday);
});

test.each<[string, (bar: Bar) => string | number]>([
  ['serials', serialOf],
  ['epochs at the open', ({ time }) => time / 1000 + 14.5 * 3600],
  ['epochs at midnight in Tokyo', ({ time }) => time - 9 * 3_600_000],
])('dates as %s', (_, stamp) => {
  expectBars(
    ['Date,Open,High,Low,Close', ...daily.map((bar) => [stamp(bar), bar.open, bar.high, bar.low, bar.close].join())],
    daily,
  );
});

test.each<[string, (bar: Bar) => string | number]>([
  ['seconds after midnight', ({ local }) => (local % 86_400_000) / 1000],
  ['a fraction of the day', ({ local }) => (local % 86_400_000) / 86_400_000],
])('a time column of %s', (_, clock) => {
  const lines = intraday.map((bar) =>
    [spell(bar.local, '%Y%m%d'), clock(bar), bar.open, bar.high, bar.low, bar.close].join(),
  );
  expectBars(['date,time,open,high,low,close', ...lines], intraday);
});

test.each([
  'de-DE',
  'fr-FR',
  'es-ES',
  'pt-BR',
  'it-IT',
  'nl-NL',
  'pl-PL',
  'tr-TR',
  'ru-RU',
  'sv-SE',
  'ja-JP',
  'zh-CN',
  'ko-KR',
  'en-GB',
])('dates in words in %s', (locale) => {
  const year = makeBars({ days: 260 });
  for (const dateStyle of ['full', 'medium'] as const) {
    const format = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' });
    const { series } = read(year.map(({ time, close }) => `${format.format(time)};${close}`));
    expect(series.time).toEqual(columnOf(year, 'time'));
  }
});
