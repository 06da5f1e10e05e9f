/** Puts calendar time on the forecast's clock, which counts trading days from its origin. */
import type { Venue } from '../../market/chain.ts';
import { dateAtVenue, sessionShare } from '../../market/option-hours.ts';
import { DAY } from '../../market/zone.ts';
import { estimateCloseLink } from '../../models/returns/close-link.ts';
import type { ForecastPaths, VarianceDraws } from '../forecast/paths.ts';

/** A stretch of the forecast's clock, in trading days from the origin. It may start before the origin. */
export interface Stretch {
  from: number;
  to: number;
}

/**
 * The trading days from the origin to an instant; Infinity past the end of the paths. A night counts for its share of
 * the variance, so options that settle at the open get that much of their last day.
 */
export function tradingClock({ history, timeline, origin }: ForecastPaths, venue: Venue): (instant: number) => number {
  const { times } = timeline;
  const { nightShare } = estimateCloseLink(history);
  return (instant) => {
    const date = dateAtVenue(instant, venue);
    if (date > times[times.length - 1]) return Infinity;
    const row = times.findLastIndex((time) => time <= date);
    const share =
      venue === 'crypto' ? (instant - date) / DAY : 1 - (1 - nightShare) * (1 - sessionShare(instant, venue));
    return row - origin + (times[row] === date ? share : 1);
  };
}

/** A running sum's growth over the part of a stretch after the origin. `weigh` scales a step that is covered in part. */
function growthOver({ from, to }: Stretch, sumTo: (steps: number) => number, weigh: (share: number) => number): number {
  const start = Math.max(0, from);
  const [first, last] = [Math.floor(start), Math.ceil(to)];
  const [opening, closing] = [sumTo(first + 1) - sumTo(first), sumTo(last) - sumTo(last - 1)];
  if (last === first + 1) return weigh(to - start) * opening;
  return weigh(first + 1 - start) * opening + sumTo(last - 1) - sumTo(first + 1) + weigh(to - last + 1) * closing;
}

const daysAhead = ({ from, to }: Stretch) => to - Math.max(0, from);

/** The variance that will be realized over a stretch, in percent squared a trading day. */
export function varianceOver({ terms }: ForecastPaths, stretch: Stretch): VarianceDraws {
  if (stretch.from <= 0 && Number.isInteger(stretch.to)) return terms[stretch.to - 1];
  const average = (valueOf: (term: VarianceDraws) => number) =>
    growthOver(
      stretch,
      (steps) => (steps === 0 ? 0 : steps * valueOf(terms[steps - 1])),
      (share) => share,
    ) / daysAhead(stretch);
  return {
    mean: average(({ mean }) => mean),
    draws: terms[0].draws.map((_, path) => average(({ draws }) => draws[path])),
  };
}

/** Each path's log return over a stretch, in percent. Days before the origin are taken to be like those after it. */
export function returnsOver(returns: Float64Array[], stretch: Stretch): Float64Array {
  const scale = Math.sqrt((stretch.to - stretch.from) / daysAhead(stretch));
  return returns[0].map(
    (_, path) => scale * growthOver(stretch, (steps) => (steps === 0 ? 0 : returns[steps - 1][path]), Math.sqrt),
  );
}
