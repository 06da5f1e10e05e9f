/** Whether a chain and a price history are of the same day and the same underlying. */
import { InputError } from '../../core/errors.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import { isTradingDay } from '../../market/calendar.ts';
import { plainSymbol } from '../../market/events.ts';
import type { MarketHistory } from '../../market/history.ts';
import { sessionShare } from '../../market/option-hours.ts';
import type { NamedSeries } from '../../market/outside/predictors.ts';
import type { MarketSeries } from '../../market/series.ts';
import { DAY } from '../../market/zone.ts';
import { hasCloseReturns } from '../../models/returns/close-link.ts';
import type { ChainAnalysis } from './chain-analysis.ts';

/** In trading days. Volatility moves too much in a week for a wider gap to leave anything to compare. */
const WIDEST_GAP = 5;
/** As logs of the ratio of the two prices: a gap that is passed over, and one that only another asset or a split gives. */
const [USUAL_PRICE_GAP, WIDEST_PRICE_GAP] = [0.03, 0.25];

/** The names under which one market's prices come: its index, its fund and its smaller contract. */
const FAMILIES = [
  ['SPX', 'GSPC', 'SP500', 'INX', 'US500', 'SPY', 'XSP', 'IVV', 'VOO'],
  ['NDX', 'QQQ', 'XND'],
  ['RUT', 'IWM', 'MRUT'],
  ['DJX', 'DJI', 'DJIA', 'DIA'],
  ['BTC', 'XBT'],
];

const dateInIso = (date: number) => formatInstant(date, 'date');

/** The rows that were known when the chain was quoted. */
export function seriesKnownAt(series: MarketSeries, { time, date, venue }: ChainAnalysis): MarketSeries {
  const hasClosed = venue !== 'crypto' && sessionShare(time, venue) > 0.9;
  const latest =
    series.frequency === 'daily'
      ? date - (hasClosed ? 0 : DAY)
      : time - (series.stamp === 'start' ? series.barLength : 0);
  const count = series.time.findLastIndex((instant) => instant <= latest) + 1;
  if (!series.dated || count === series.time.length) return series;
  if (count === 0) {
    throw new InputError(
      `The chain is of ${dateInIso(date)}, before the prices start on ${dateInIso(series.time[0])}.`,
      "Use prices that run up to the chain's date.",
    );
  }
  const columns = Object.fromEntries(
    Object.entries(series.columns).map(([name, column]) => [name, column?.slice(0, count)]),
  );
  return { ...series, time: series.time.slice(0, count), columns };
}

export function requireCloses(history: MarketHistory): void {
  if (history.dated && !history.period && !history.inPoints && hasCloseReturns(history)) return;
  throw new InputError(
    "Options depend on the price's returns from one day's close to the next, and these data do not give them by date.",
    'Use dated daily or intraday prices of the underlying.',
  );
}

function dateDoubts({ days, market }: MarketHistory, chain: ChainAnalysis): string[] {
  const origin = days.time[days.time.length - 1];
  const isUnfinished = chain.venue === 'crypto' || sessionShare(chain.time, chain.venue) <= 0.9;
  let gap = 0;
  for (let date = Math.min(origin, chain.date) + DAY; date <= Math.max(origin, chain.date); date += DAY) {
    gap += Number(isTradingDay(date, market));
  }
  if (gap === 0 || (gap === 1 && isUnfinished && chain.date > origin)) return [];
  const dates = `The chain is of ${dateInIso(chain.date)} and the prices end on ${dateInIso(origin)}, ${formatCount(gap, 'trading day')} ${chain.date > origin ? 'earlier' : 'later'}`;
  if (gap <= WIDEST_GAP)
    return [`${dates}. One of them knows of moves that the other does not, so the premium may be out of date.`];
  throw new InputError(
    `${dates}, so the two cannot be compared.`,
    chain.date > origin
      ? "Append the prices up to the chain's date."
      : 'Use a newer chain, or the Options view or the "options" command, which forecast from the date of the chain.',
  );
}

function underlyingDoubts(
  { name, series }: NamedSeries,
  { days }: MarketHistory,
  chain: ChainAnalysis,
  isProxy: boolean,
): string[] {
  const { underlying, spot } = chain;
  const own = series.reading?.symbol ?? /^[A-Z]{1,5}$/.exec(name)?.[0];
  const words = [own ?? name, ...(own ?? name).split(/[^\p{L}\p{N}]+/u)].map((word) =>
    plainSymbol(word).replace(/(?<=...)USD[CT]?$/, ''),
  );
  const family = FAMILIES.find((names) => names.includes(underlying)) ?? [underlying];
  const isNamed = underlying !== '' && words.some((word) => family.includes(word));
  const isOther = !isNamed && underlying !== '' && own !== undefined;
  const close = days.close.findLast(Number.isFinite) ?? NaN;
  const gap = Math.abs(Math.log(spot / close));
  const options = underlying ? `options on ${underlying}` : 'options';
  const prices = `The chain holds ${options} at a spot of ${formatNumber(spot, 6)}, and "${name}" closed at ${formatNumber(close, 6)}`;
  if (!isProxy && !isNamed && gap > (isOther ? USUAL_PRICE_GAP : WIDEST_PRICE_GAP)) {
    throw new InputError(
      `${prices}, so they seem to be of different underlyings.`,
      `Use the prices of ${underlying || 'the underlying'}. If these stand in for them, say so with "proxy" in the Options view or the "options" command.`,
    );
  }
  if (isOther)
    return [
      `The chain holds ${options}, but the prices are those of ${own}. The comparison holds only as far as the two move alike.`,
    ];
  if (!(gap > USUAL_PRICE_GAP)) return [];
  const cause = gap < WIDEST_PRICE_GAP ? `, ${formatFixed(100 * gap)}% apart` : '';
  return [
    `${prices}${cause}. That does no harm if the prices are adjusted or on another scale, as only their returns are used. Otherwise one is of another date or underlying.`,
  ];
}

/** Gives warnings, and throws where a comparison would mean nothing. `isProxy` lets one asset stand in for another. */
export function checkMatch(
  dataset: NamedSeries,
  history: MarketHistory,
  chain: ChainAnalysis,
  isProxy = false,
): string[] {
  requireCloses(history);
  return [...dateDoubts(history, chain), ...underlyingDoubts(dataset, history, chain, isProxy)];
}
