/** From the variance that is measured while the market is open to that of close-to-close returns. */
import type { FutureSteps, MarketHistory, StepMeasures } from '../../market/history.ts';
import { DAY } from '../../market/zone.ts';
import { totalReturn } from './return-law.ts';

/** Half-lives in days: of the level that makes each day count alike, of the night's share now, and of the usual ratio. */
const LEVEL_HALF_LIFE = 10;
const RECENT_HALF_LIFE = 20;
const USUAL_HALF_LIFE = 250;
const MOST_DAYS = 1500;
/** No day counts for more than this many times the level, in the usual ratio and in the recent share. */
const LARGEST_RETURN = 100;
const LARGEST_NIGHT = 8;
/** The share of a change in the night's part that the next day keeps, and how much of that is left after each further day. */
const PERSISTENCE = 0.5;
const DAILY_DECAY = 0.98;
/** Squared returns are noisy, so their ratio starts from that of the open hours plus the night, worth this many days. */
const PRIOR_DAYS = 60;
/** A weekend or holiday has about this much more variance than one night. The prior is worth this many of them. */
const LONG_BREAK = 1.25;
const PRIOR_BREAKS = 100;

export interface CloseLink {
  /** Squared close-to-close returns over the measured variance, in the long run. */
  ratio: number;
  /** How far the nights have lately lifted that ratio, as a factor. */
  recent: number;
  /** The nights' share of the variance. */
  nightShare: number;
  /** The variance of a break of several days over that of the average night. */
  longBreak: number;
  /** The share of the breaks that last several days. */
  longShare: number;
  /** The long-run mean of squared close-to-close returns, in percent squared. */
  level: number;
}

/** Whether a history's returns run from close to close: it has prices, or is nothing but returns. */
export function hasCloseReturns({ days, proxy }: MarketHistory): boolean {
  return proxy.kind === 'squared-returns' || Number.isFinite(days.close.findLast(Number.isFinite));
}

/** Each step's squared close-to-close return, in percent squared; NaN if unknown. */
export function squaredReturns(rows: StepMeasures): Float64Array {
  const squares = new Float64Array(rows.time.length);
  for (let row = 0; row < squares.length; row++) squares[row] = totalReturn(rows, row) ** 2;
  return squares;
}

/**
 * The ratio is of whole squared returns, not of the open hours plus the night. It therefore holds where the open is a
 * stale copy of the close before, and it mends whatever the measure misses. Reactions to reports are left out.
 */
export function estimateCloseLink({ days, outside }: MarketHistory): CloseLink {
  const { time, variance, gapReturns } = days;
  const [levelDecay, recentDecay, decay] = [LEVEL_HALF_LIFE, RECENT_HALF_LIFE, USUAL_HALF_LIFE].map(
    (days) => 0.5 ** (1 / days),
  );
  let [level, count, open, night, whole, squares, recentOpen, recentNight, longNight, longCount] = [
    NaN,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
    0,
  ];
  for (let row = Math.max(0, time.length - MOST_DAYS); row < time.length; row++) {
    const square = totalReturn(days, row) ** 2;
    if (Number.isNaN(square + variance[row]) || outside?.reaction[row]) continue;
    const gap = gapReturns[row] ** 2 || 0;
    if (!(level > 0)) level = variance[row] + gap;
    if (level === 0) continue;
    const scale = Math.max(level, square / LARGEST_RETURN, variance[row] / LARGEST_RETURN);
    const ofNight = Math.min(LARGEST_NIGHT, gap / level);
    const isLong = time[row] - time[row - 1] > DAY ? 1 : 0;
    count = decay * count + 1;
    open = decay * open + variance[row] / scale;
    night = decay * night + ofNight;
    whole = decay * whole + square / scale;
    squares = decay * squares + (level * square) / scale;
    longNight = decay * longNight + isLong * ofNight;
    longCount = decay * longCount + isLong;
    recentOpen = recentDecay * recentOpen + Math.min(LARGEST_NIGHT, variance[row] / level);
    recentNight = recentDecay * recentNight + ofNight;
    level += Math.max(1 - levelDecay, 1 / (count + 1)) * (variance[row] + gap - level);
  }
  if (!(open > 0)) return { ratio: 1, recent: 1, nightShare: 0, longBreak: 1, longShare: 0, level: NaN };
  const plain = 1 + night / open;
  const prior = PRIOR_DAYS * Math.max(0, 1 - count / (3 * PRIOR_DAYS));
  return {
    ratio: ((whole / open) * count + plain * prior) / (count + prior),
    recent: (1 + recentNight / recentOpen) / plain || 1,
    nightShare: 1 - 1 / plain,
    longBreak: ((longNight * count) / night + LONG_BREAK * PRIOR_BREAKS) / (longCount + PRIOR_BREAKS) || 1,
    longShare: longCount / count,
    level: squares / count,
  };
}

/** What the measured variance of each coming day is to be multiplied by, to give its squared close-to-close return. */
export function closeFactors(
  history: MarketHistory,
  future: FutureSteps,
  count: number,
  link: CloseLink = estimateCloseLink(history),
): Float64Array {
  const { ratio, recent, nightShare, longBreak, longShare } = link;
  const shortBreak = longShare < 0.5 ? (1 - longShare * longBreak) / (1 - longShare) : longBreak;
  const { time } = history.days;
  return new Float64Array(count).map((_, step) => {
    const isLong = future.time[step] - (step === 0 ? time[time.length - 1] : future.time[step - 1]) > DAY;
    const ofBreak = history.dated && longShare < 0.5 ? 1 + nightShare * ((isLong ? longBreak : shortBreak) - 1) : 1;
    return ratio * recent ** (PERSISTENCE * DAILY_DECAY ** step) * ofBreak;
  });
}
