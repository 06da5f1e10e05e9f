/** The volatility that the members of a list share, as a predictor for each of them. */
import type { MarketHistory } from '../../market/history.ts';
import { closeOf } from '../../market/outside/closing-times.ts';
import type { OutsideSeries } from '../../market/outside/outside.ts';
import { asKnownAt, knowledgeTimes, shareDates } from '../../market/outside/predictors.ts';
import { findReactions } from '../../market/outside/schedule.ts';
import type { MarketSeries } from '../../market/series.ts';
import { followOrdinaryHistory } from '../events/ordinary-history.ts';
import { followSeries, seriesRecipe } from '../variance-series.ts';
import { WARM_UP_ROWS } from './regression.ts';
import { COMMON_SIGNALS, followOwnState } from './signals.ts';

export const COMMON_NAME = "The list's common volatility";
/** Fewer members than this have no common volatility to speak of. */
const LEAST_MEMBERS = 5;

export interface ListMember {
  series: MarketSeries;
  history: MarketHistory;
}

/** The sums of some members' signals, and how many are in each, by date. All of them close at the same time. */
interface Group {
  example: MarketSeries;
  totals: Map<number, Float64Array>;
}

function addMember({ totals }: Group, history: MarketHistory): void {
  const ordinary = history.outside ? followOrdinaryHistory([], 'day')(history) : history;
  const { signals } = followOwnState()(followSeries(seriesRecipe(ordinary, 'day'))(ordinary));
  history.days.time.forEach((date, day) => {
    if (day < WARM_UP_ROWS) return;
    const sums = totals.get(date) ?? totals.set(date, new Float64Array(1 + COMMON_SIGNALS.length)).get(date) ?? [];
    sums[0]++;
    COMMON_SIGNALS.forEach((signal, i) => (sums[i + 1] += signals[signal][day]));
  });
}

/**
 * Each history with the mean state of the list as one more outside series. A member that closes later in the day counts
 * with its state of the day before, so nothing from after a close leaks in.
 */
export function withCommonVolatility(members: ListMember[]): MarketHistory[] {
  const groups = new Map<string, Group>();
  const keyOf = ({ series }: ListMember, i: number) =>
    JSON.stringify(
      closeOf(series) ??
        members.findIndex(
          (other, j) => j === i || (!closeOf(other.series) && shareDates(series.time, other.series.time)),
        ),
    );
  members.forEach((member, i) => {
    const key = keyOf(member, i);
    const group = groups.get(key) ?? { example: member.series, totals: new Map() };
    groups.set(key, group);
    addMember(group, member.history);
  });
  const sources = [...groups.values()].map(({ example, totals }) => {
    const time = Float64Array.from(totals.keys()).sort();
    const sums = Array.from({ length: 1 + COMMON_SIGNALS.length }, (_, i) =>
      time.map((date) => totals.get(date)?.[i] ?? NaN),
    );
    return { series: { ...example, time, frequency: 'daily' as const }, sums };
  });
  return members.map(({ series, history }) => {
    const { time } = history.days;
    const [count, ...sums] = sources[0].sums.map(() => new Float64Array(time.length));
    for (const source of sources) {
      const times = knowledgeTimes(time, series, source.series);
      [count, ...sums].forEach((total, i) =>
        asKnownAt(source.sums[i], times).forEach((value, day) => (total[day] += value || 0)),
      );
    }
    const signals = sums.map((total) =>
      total.map((value, day) => (count[day] >= LEAST_MEMBERS ? value / count[day] : NaN)),
    );
    if (!signals[0].some(Number.isFinite)) return history;
    const outside = history.outside ?? { series: [], schedule: [], ...findReactions(history.days, []) };
    const common: OutsideSeries = { name: COMMON_NAME, role: 'common', level: signals[0], signals };
    return { ...history, outside: { ...outside, series: [...outside.series, common] } };
  });
}
