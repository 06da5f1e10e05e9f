/** The returns of many assets on one calendar. A row is made from data up to its own date alone. */
import type { MarketHistory } from '../../market/history.ts';
import { DAY, weekdayOf } from '../../market/zone.ts';
import { totalReturn } from '../../models/returns/return-law.ts';
import { runningMean } from './running-mean.ts';

/** What a panel needs of an asset, one value for each of its own days. Returns are log returns in percent. */
export interface AssetDays {
  time: Float64Array;
  returns: Float64Array;
  gapReturns: Float64Array;
  /** The variance that was to be expected, up to a constant; NaN on the day of a reaction to a report. */
  level: Float64Array;
  /** The same from the last half year alone, and NaN on the same days. */
  slowLevel: Float64Array;
  /** The ends and returns of the slots of the last days, where there are intraday bars. */
  slots: { perDay: number; time: Float64Array; returns: Float64Array } | null;
}

/** Each row holds a value for each asset. */
export interface ReturnPanel {
  dates: Float64Array;
  /** 0 on an asset's holiday, and NaN where its return is unknown. */
  returns: Float64Array[];
  /** Returns over their expected size. NaN also on holidays and in reactions to reports. */
  shocks: Float64Array[];
  /** A row's shocks cut into parts that all assets lived through together: slots, or else the night and the day. */
  partsOf(row: number): { parts: Float64Array[]; areSlots: boolean };
  /** Whether the markets close at the same hour. */
  isSynchronous: boolean;
}

const HALF_LIVES = { recent: 10, slow: 120 };
const SLOW_SHARE = 0.2;
const WARM_UP_DAYS = 5;
const LARGEST_SHOCK = 8;
const LONGEST_HOLIDAY = 11 * DAY;

/** `slotDays` limits the intraday rows that are kept, which are many. */
export function assetDaysOf({ days, slots, slotsPerDay, outside }: MarketHistory, slotDays = Infinity): AssetDays {
  const [recent, slow] = [HALF_LIVES.recent, HALF_LIVES.slow].map(runningMean);
  const returns = days.time.map((_, row) => totalReturn(days, row));
  const gapReturns = days.gapReturns.map((gap) => gap || 0);
  const [level, slowLevel] = [returns.map(() => NaN), returns.map(() => NaN)];
  function noteLevels(row: number): void {
    slowLevel[row] = slow.mean();
    level[row] = (1 - SLOW_SHARE) * recent.mean() + SLOW_SHARE * slow.mean();
  }
  for (let row = 0; row < returns.length; row++) {
    if (outside?.reaction[row]) continue;
    noteLevels(row);
    const variance = days.variance[row] + gapReturns[row] ** 2;
    recent.add(variance);
    slow.add(variance);
    if (row < WARM_UP_DAYS) noteLevels(row);
  }
  const [start, end] = [Math.max(0, returns.length - slotDays) * slotsPerDay, returns.length * slotsPerDay];
  const time = slots?.time.slice(start, end);
  const slotReturns = slots && time?.map((_, i) => totalReturn(slots, start + i) || 0);
  const intraday = time && slotReturns ? { perDay: slotsPerDay, time, returns: slotReturns } : null;
  return { time: days.time.slice(), returns, gapReturns, level, slowLevel, slots: intraday };
}

/** For each of `dates`, how many of the ascending `times` are not after it. */
export function countsUpTo(times: Float64Array, dates: Float64Array): Int32Array {
  let count = 0;
  return Int32Array.from(dates, (date) => {
    while (count < times.length && times[count] <= date) count++;
    return count;
  });
}

/** Null unless every asset that traded has the same slots on that day. `own` gives each asset's row, or -1. */
function slotParts(assets: AssetDays[], own: number[], sizes: Float64Array): Float64Array[] | null {
  const perDay = assets[0].slots?.perDay;
  if (!perDay || assets.some(({ slots }) => slots?.perDay !== perDay)) return null;
  const parts = Array.from({ length: perDay }, () => new Float64Array(assets.length).fill(NaN));
  let firstEnd: number | undefined;
  for (const [i, { slots, time }] of assets.entries()) {
    if (!slots || own[i] < 0) continue;
    const start = slots.time.length - (time.length - own[i]) * perDay;
    if (slots.time[start] !== (firstEnd ??= slots.time[start]) || start < 0) return null;
    parts.forEach((part, slot) => (part[i] = slots.returns[start + slot] / sizes[i]));
  }
  return parts;
}

/**
 * An asset's day that is not among `dates`, such as a coin's Sunday, counts towards the next one that is.
 *
 * A return's expected size is the asset's slow level times a factor that all assets share. Dividing each by its own
 * recent level would add noise to every pair, and make a hedge look looser than it is.
 */
export function alignAssets(assets: AssetDays[], dates: Float64Array, isSynchronous: boolean): ReturnPanel {
  const table = () => Array.from(dates, () => new Float64Array(assets.length).fill(NaN));
  const [returns, sizes] = [table(), table()];
  const [logRatios, known] = [new Float64Array(dates.length), new Float64Array(dates.length)];
  const counts = assets.map(({ time }) => countsUpTo(time, dates));
  assets.forEach((asset, i) => {
    const { time } = asset;
    for (let row = 0; row < dates.length; row++) {
      const end = counts[i][row];
      const start = row > 0 ? counts[i][row - 1] : end - Number(time[end - 1] === dates[0]);
      let [total, level, slowLevel] = [0, 0, 0];
      for (let day = start; day < end; day++) {
        total += asset.returns[day];
        level += asset.level[day];
        slowLevel += asset.slowLevel[day];
      }
      if (end > start || time[end] - time[end - 1] <= LONGEST_HOLIDAY) returns[row][i] = total;
      if (!(slowLevel > 0)) continue;
      sizes[row][i] = Math.sqrt(slowLevel);
      logRatios[row] += Math.log(level / slowLevel);
      known[row]++;
    }
  });
  const shocks = sizes.map((ofRow, row) => {
    const factor = Math.exp(logRatios[row] / known[row] / 2);
    for (let i = 0; i < ofRow.length; i++)
      ofRow[i] = Math.max(factor * ofRow[i], Math.abs(returns[row][i]) / LARGEST_SHOCK);
    return ofRow.map((size, i) => returns[row][i] / size);
  });
  function partsOf(row: number): ReturnType<ReturnPanel['partsOf']> {
    const day = shocks[row];
    if (!isSynchronous) return { parts: [day], areSlots: false };
    const own = assets.map((_, i) => (Number.isNaN(day[i]) ? -1 : counts[i][row] - 1));
    const slots = slotParts(assets, own, sizes[row]);
    if (slots) return { parts: slots, areSlots: true };
    const night = day.map((_, i) => assets[i].gapReturns[own[i]] / sizes[row][i]);
    // An asset without a night of its own has only closes, or opens that copy them, and its day cannot be cut.
    const isWhole = night.filter((part) => part === 0).length > assets.length / 10;
    return { parts: isWhole ? [day] : [night, day.map((shock, i) => shock - night[i])], areSlots: false };
  }
  return { dates, returns, shocks, partsOf, isSynchronous };
}

/** The weighted sum of a row's values, and the share of the gross weight for which they are known. */
export function weighRow(values: Float64Array, weights: Float64Array): { total: number; known: number } {
  let [total, known, gross] = [0, 0, 0];
  for (let i = 0; i < weights.length; i++) {
    gross += Math.abs(weights[i]);
    if (Number.isNaN(values[i])) continue;
    total += weights[i] * values[i];
    known += Math.abs(weights[i]);
  }
  return { total, known: known / gross };
}

/** A day of the book counts if the returns of this share of it are known. */
const LEAST_KNOWN_SHARE = 0.9;

function bookReturns(panel: ReturnPanel, weights: Float64Array): Float64Array {
  return Float64Array.from(panel.returns, (row) => {
    const { total, known } = weighRow(row, weights);
    return known >= LEAST_KNOWN_SHARE ? total : NaN;
  });
}

/** The book as a series of returns, so that what describes and scores a single series serves it too. */
export function bookHistory(
  panel: ReturnPanel,
  weights: Float64Array,
  { market, daysPerYear }: Pick<MarketHistory, 'market' | 'daysPerYear'>,
): MarketHistory {
  const returns = bookReturns(panel, weights);
  const variance = returns.map((value) => value * value);
  const [zeros, unknown] = [returns.map(() => 0), returns.map(() => NaN)];
  return {
    market,
    daysPerYear,
    dated: true,
    proxy: { kind: 'squared-returns', description: "The book's squared daily return at constant weights." },
    slots: null,
    slotsPerDay: 0,
    days: {
      time: panel.dates,
      weekday: panel.dates.map(weekdayOf),
      variance,
      continuous: variance,
      returns,
      jumpReturns: zeros,
      gapReturns: zeros,
      returnCount: returns.map((value) => Number(!Number.isNaN(value))),
      close: unknown,
      bipower: unknown,
      quarticity: unknown,
      downside: unknown,
      lateShare: unknown,
    },
  };
}
