/** Rounding to a tick q adds q²/6 to the expected square of every price change (Gottlieb and Kalay 1985). */
import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import { openMinutes } from '../hours.ts';
import { describeInterval, samplingInterval } from '../measuring/options.ts';
import { searchTime } from '../search-time.ts';
import type { MarketSeries } from '../series.ts';
import { DAY, MINUTE } from '../zone.ts';
import { whenOf } from './finding.ts';
import { type Review, tradingDateOf } from './review.ts';

const WINDOW_DAYS = 90;
const LEAST_CHANGES = 30;
const MOST_ROWS = 20_000;
/** The share of the measured variance that rounding may make up. */
const MOST_NOISE = 0.15;
const LONGER_MINUTES = [10, 15, 30, 60];

/** The step of the grid that the prices stand on; 0 if they show none. */
export function tickOf(prices: Float64Array): number {
  const moved = [];
  let tick = Infinity;
  for (let row = 1; row < prices.length; row++) {
    const change = Math.abs(prices[row] - prices[row - 1]);
    if (!(change > 1e-9 * Math.abs(prices[row - 1]))) continue;
    moved.push(change);
    tick = Math.min(tick, change);
  }
  let onGrid = 0;
  for (const change of moved) onGrid += Number(Math.abs(change / tick - Math.round(change / tick)) < 0.05);
  return moved.length > 0 && onGrid >= 0.9 * moved.length ? tick : 0;
}

interface Rounding {
  tick: number;
  /** The share of the mean squared change that rounding explains. */
  share: number;
}

function roundingOf(prices: Float64Array): Rounding {
  const tick = prices.length > LEAST_CHANGES ? tickOf(prices) : 0;
  let total = 0;
  for (let row = 1; row < prices.length; row++) total += (prices[row] - prices[row - 1]) ** 2;
  return { tick, share: ((prices.length - 1) * tick ** 2) / 6 / total || 0 };
}

const describeTick = (tick: number, price: number): string =>
  `The tick of ${Number(formatNumber(tick, 3).replaceAll(',', ''))} is coarse for a price of ${Number(price.toPrecision(6))}`;

function noteDailyTicks({ time }: MarketSeries, close: Float64Array, review: Review): void {
  const coarse: (Rounding & { start: number; end: number })[] = [];
  for (let end = time.length; end > LEAST_CHANGES; end -= WINDOW_DAYS) {
    const start = Math.max(0, end - WINDOW_DAYS);
    const rounding = roundingOf(close.subarray(start, end));
    if (rounding.share > MOST_NOISE) coarse.unshift({ ...rounding, start, end });
  }
  const latest = coarse.at(-1);
  if (!latest) return;
  const dates = coarse
    .flatMap(({ start, end }) => [...time.subarray(start, end)])
    .filter((date) => !review.isExcluded(date));
  if (dates.length < LEAST_CHANGES) return;
  const names = review.namesOf(dates);
  const isCurrent = latest.end === time.length;
  review.add({
    kind: 'tick',
    warns: isCurrent || dates.length > 0.25 * time.length,
    dates: names,
    found: `${describeTick(latest.tick, close[latest.end - 1])}: ${whenOf(names)} rounding makes up much of the daily moves, so volatility there is unreliable and mostly too high.`,
    cure: `Use prices with more decimals${isCurrent ? ', or weekly rows' : ', or exclude that period'}.`,
    otherwise: isCurrent ? undefined : review.excluding(dates),
  });
}

/** The changes over `interval` within sessions, among the latest rows. */
function intradayShare(time: Float64Array, close: Float64Array, tick: number, interval: number): number {
  let [total, count] = [0, 0];
  for (let row = 0, next: number; (next = searchTime(time, time[row] + interval)) < time.length; row = next) {
    if (time[next] - time[row] > 3 * interval) continue;
    total += (close[next] - close[row]) ** 2;
    count++;
  }
  return count > LEAST_CHANGES ? (count * tick ** 2) / 6 / total : 0;
}

function noteIntradayTicks(series: MarketSeries, prices: Float64Array, interval: string, review: Review): void {
  const last = series.time.length - 1;
  const start = Math.max(last - MOST_ROWS, searchTime(series.time, series.time[last] - 30 * DAY));
  const [time, close] = [series.time.subarray(start), prices.subarray(start)];
  const tick = tickOf(close);
  const used = samplingInterval(interval, series.barLength);
  const share = intradayShare(time, close, tick, used);
  if (!(share > MOST_NOISE)) return;
  const longest = openMinutes(series.market.sessions) / 6;
  const better = LONGER_MINUTES.find(
    (minutes) =>
      minutes <= longest &&
      minutes * MINUTE > used &&
      intradayShare(time, close, tick, minutes * MINUTE) < 0.8 * MOST_NOISE,
  );
  const names = review.namesOf([start, last].map((row) => tradingDateOf(series, row)));
  const part = share < 0.5 ? `about ${formatFixed(100 * share)}%` : 'most';
  review.add({
    kind: 'tick',
    warns: true,
    dates: names,
    found: `${describeTick(tick, prices[last])}: since ${names[0]} at least, rounding makes up ${part} of the variance of ${describeInterval(used)} returns, so volatility is too high.`,
    cure: better
      ? `Set the sampling interval to ${better}m.`
      : 'No sampling interval mends it: use mid quotes, or prices with more decimals.',
    otherwise: better ? { label: `Sample every ${better} minutes`, input: { interval: `${better}m` } } : undefined,
  });
}

/** Judges the prices as written, since restated ones stand on no grid. */
export function noteCoarseTicks(series: MarketSeries, interval: string, review: Review): void {
  const { close } = series.columns;
  if (!close || series.kind === 'realized') return;
  if (series.frequency === 'daily') noteDailyTicks(series, close, review);
  else noteIntradayTicks(series, close, interval, review);
}
