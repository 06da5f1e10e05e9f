/** The volatility that the members of a list share, as a predictor for each of them. */
import type { MarketHistory } from '../../market/history.ts';
import { closeOf } from '../../market/outside/closing-times.ts';
import type { OutsideSeries } from '../../market/outside/outside.ts';
import { asKnownAt, knowledgeTimes, shareDates } from '../../market/outside/predictors.ts';
import { findReactions } from '../../market/outside/schedule.ts';
import type { MarketSeries } from '../../market/series.ts';
import { followOrdinaryHistory } from '../events/ordinary-history.ts';
import { followSeries, seriesRecipe, type VarianceSeries } from '../variance-series.ts';
import { WARM_UP_ROWS } from './regression.ts';
import { COMMON_SIGNALS, followOwnState } from './signals.ts';

export const COMMON_NAME = "The list's common volatility";
/** Fewer members than this have no common volatility to speak of. */
export const LEAST_MEMBERS = 5;
/** The mean of this many members is as good as that of all, so a market takes no more on any one day. */
const MOST_MEMBERS = 100;
/** Markets that cannot be placed are told apart by their dates. Members of any further ones add nothing to the list. */
const MOST_MARKETS = 24;
/** In days: of the correlation between a member's volatility and a market's, and the worth of the belief that it starts from. */
const KINSHIP_HALF_LIFE = 500;
const KINSHIP_PRIOR_DAYS = 150;
const PRIOR_KINSHIP = { own: 0.7, other: 0.3 };
/** A member whose volatility has gone less than this with the list's is forecast alone. */
const LEAST_KINSHIP = 0.45;

/** What settles when a market's days end. */
export type Placement = Pick<MarketSeries, 'frequency' | 'market' | 'reading' | 'time'>;

/** A member's part in the common volatility: its days, and its own signals on each. */
export interface MemberState extends Placement {
  signals: Float64Array[];
}

/** The members that close at one time: how many there are on each date, and the sum of each of their signals. */
export interface MarketState extends Placement {
  counts: Float64Array;
  sums: Float64Array[];
}

/** A member's variance without its own reports, which tell nothing of the others. */
export function ordinarySeries(history: MarketHistory): VarianceSeries {
  const ordinary = history.outside?.schedule.length ? followOrdinaryHistory([], 'day')(history) : history;
  return followSeries(seriesRecipe(ordinary, 'day'))(ordinary);
}

/** Null for rows that are not dated days, which cannot be set beside those of others. */
export function memberStateOf(
  { frequency, market, reading }: MarketSeries,
  history: MarketHistory,
): MemberState | null {
  if (!history.dated || history.period) return null;
  const { signals } = followOwnState()(ordinarySeries(history));
  return { frequency, market, reading, time: history.days.time, signals: COMMON_SIGNALS.map((i) => signals[i]) };
}

/** The place among `markets` of the one that closes when this member does, or -1. A history too short to show its exchange goes by its dates. */
export function findMarket(markets: Placement[], member: Placement): number {
  const close = closeOf(member);
  return markets.findIndex((market) =>
    close ? JSON.stringify(closeOf(market)) === JSON.stringify(close) : shareDates(member.time, market.time),
  );
}

/** The market with room for further dates. */
function widened(market: MarketState, dates: Float64Array): MarketState {
  const time = Float64Array.from(new Set([...market.time, ...dates])).sort();
  const spread = (column: Float64Array) => {
    let row = 0;
    return time.map((date) => (market.time[row] === date ? column[row++] : 0));
  };
  return { ...market, time, counts: spread(market.counts), sums: market.sums.map(spread) };
}

/** Where each of `dates` stands in `time`; null if one is missing. */
function rowsIn(time: Float64Array, dates: Float64Array): Int32Array | null {
  const rows = new Int32Array(dates.length);
  for (let day = 0, row = 0; day < dates.length; day++) {
    while (time[row] < dates[day]) row++;
    if (time[row] !== dates[day]) return null;
    rows[day] = row;
  }
  return rows;
}

/** Adds a member to its market. The memory does not grow with the number of members. */
export function addMember(markets: MarketState[], { signals, ...member }: MemberState): void {
  let place = findMarket(markets, member);
  if (place < 0 && !closeOf(member) && markets.length >= MOST_MARKETS) return;
  const none = new Float64Array(0);
  if (place < 0) place = markets.push({ ...member, time: none, counts: none, sums: signals.map(() => none) }) - 1;
  const rows =
    rowsIn(markets[place].time, member.time) ??
    rowsIn((markets[place] = widened(markets[place], member.time)).time, member.time) ??
    [];
  const { counts, sums } = markets[place];
  for (let day = WARM_UP_ROWS; day < rows.length; day++) {
    if (counts[rows[day]] === MOST_MEMBERS) continue;
    counts[rows[day]]++;
    for (let i = 0; i < sums.length; i++) sums[i][rows[day]] += signals[i][day];
  }
}

/** Whether a daily series' market is full on all its days, so that its state need not be worked out. */
export function addsNothing(markets: MarketState[], series: Placement): boolean {
  const market = series.frequency === 'daily' && markets[findMarket(markets, series)];
  // A file of closes loses its first row when it is measured.
  const rows = market && rowsIn(market.time, series.time.subarray(WARM_UP_ROWS + 1));
  return !!rows && rows.every((row) => market.counts[row] === MOST_MEMBERS);
}

/** The row of a market that is the latest known at each of a member's closes; NaN where there is none. */
function knownRows(member: MemberState, market: MarketState, isOwn: boolean): Float64Array {
  const times = isOwn
    ? { closes: member.time, known: market.time }
    : knowledgeTimes(member.time, member, { ...market, frequency: 'daily', stamp: 'end', barLength: 0 });
  return asKnownAt(
    market.counts.map((count, row) => (count > 0 ? row : NaN)),
    times,
  );
}

/** How far a member's recent variance has gone with that of a market's other members, as known on each day. */
function kinshipWith(
  member: MemberState,
  { counts, sums }: MarketState,
  rows: Float64Array,
  isOwn: boolean,
): Float64Array {
  const decay = 0.5 ** (1 / KINSHIP_HALF_LIFE);
  const prior = PRIOR_KINSHIP[isOwn ? 'own' : 'other'];
  const [, ownWeek, , ownHalfYear] = member.signals;
  const [, week, , halfYear] = sums;
  const kinship = new Float64Array(rows.length).fill(prior);
  let [product, ownSquare, square, days] = [0, 0, 0, 0];
  for (let day = WARM_UP_ROWS; day < rows.length; day++) {
    const row = rows[day] || 0;
    const own = ownWeek[day] - ownHalfYear[day];
    const others = (week[row] - halfYear[row] - (isOwn ? own : 0)) / (counts[row] - Number(isOwn));
    if (rows[day] >= 0 && Number.isFinite(others)) {
      product = decay * product + own * others;
      ownSquare = decay * ownSquare + own * own;
      square = decay * square + others * others;
      days = decay * days + 1;
    }
    const seen = product / Math.sqrt(ownSquare * square) || 0;
    kinship[day] = (days * seen + KINSHIP_PRIOR_DAYS * prior) / (days + KINSHIP_PRIOR_DAYS);
  }
  return kinship;
}

/**
 * The mean state of the list as a member sees it, or null if it never sees one. A market that closes later in the day
 * counts with its state of the day before, so nothing from after a close leaks in. Each market is weighted by how far
 * the member's volatility has gone with it so far, so that coins do not speak for bonds.
 */
export function commonSeriesFor(member: MemberState, markets: MarketState[]): OutsideSeries | null {
  const place = findMarket(markets, member);
  const column = () => new Float64Array(member.time.length);
  const [members, weights, closest] = [column(), column(), column()];
  const signals = COMMON_SIGNALS.map(column);
  markets.forEach((market, index) => {
    const rows = knownRows(member, market, index === place);
    const kinship = kinshipWith(member, market, rows, index === place);
    for (let day = 0; day < rows.length; day++) {
      if (Number.isNaN(rows[day]) || kinship[day] <= 0) continue;
      const row = rows[day] | 0;
      const count = market.counts[row];
      const weight = kinship[day] * kinship[day] * kinship[day] * kinship[day];
      members[day] += count;
      weights[day] += weight * count;
      if (index !== place || count > 1) closest[day] = Math.max(closest[day], kinship[day]);
      for (let i = 0; i < signals.length; i++) signals[i][day] += weight * market.sums[i][row];
    }
  });
  for (let day = 0; day < weights.length; day++) {
    const total = members[day] >= LEAST_MEMBERS && closest[day] >= LEAST_KINSHIP ? weights[day] : NaN;
    for (const signal of signals) signal[day] /= total;
  }
  return signals[0].some(Number.isFinite) ? { name: COMMON_NAME, role: 'common', level: signals[0], signals } : null;
}

export function withCommonSeries(history: MarketHistory, common: OutsideSeries | null): MarketHistory {
  if (!common) return history;
  const outside = history.outside ?? { series: [], schedule: [], ...findReactions(history.days, []) };
  return { ...history, outside: { ...outside, series: [...outside.series, common] } };
}

/** Each history with the common volatility of them all, where they fit in memory together. */
export function withCommonVolatility(members: { series: MarketSeries; history: MarketHistory }[]): MarketHistory[] {
  const markets: MarketState[] = [];
  const states = members.map(({ series, history }) => memberStateOf(series, history));
  for (const state of states) if (state) addMember(markets, state);
  return states.map((state, i) => withCommonSeries(members[i].history, state && commonSeriesFor(state, markets)));
}
