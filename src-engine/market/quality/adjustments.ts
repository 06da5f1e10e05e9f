/** Takes out of the prices the moves that no holder felt: payouts, splits, changes of unit and futures rolls. */
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import type { MarketSeries } from '../series.ts';
import { restate } from './editing.ts';
import { whenOf } from './finding.ts';
import { type Review, tradingDateOf } from './review.ts';
import { findLeaps, type Leap, termsOf } from './splits.ts';

/** An adjustment that makes a day's log return larger by this much is itself the error. */
const MOST_HARM = 0.2;
/** More findings of one kind than this are told as one. */
const MOST_TOLD = 4;

export function applyAdjustedClose(series: MarketSeries, review: Review): MarketSeries {
  const { adjustment, close } = series.columns;
  if (!adjustment || !close) return series;
  const dateOf = (row: number): number => tradingDateOf(series, row);
  const steps = [...adjustment.keys()].filter((row) => row > 0 && adjustment[row] > 0 && adjustment[row] !== 1);
  const harms = (row: number): boolean => {
    const move = Math.log(close[row] / close[row - 1]);
    return Math.abs(move - Math.log(adjustment[row])) > Math.abs(move) + MOST_HARM;
  };
  const rows = steps.filter((row) => !harms(row) && !review.isRestored(dateOf(row)));
  const [dates, refused] = [rows, steps.filter(harms)].map((some) => some.map(dateOf));
  if (dates.length > 0) {
    review.add({
      kind: 'adjustment',
      warns: false,
      dates: review.namesOf(dates),
      found: `The adjusted close shows ${formatCount(dates.length, 'split or payout', 'splits or payouts')}, ${whenOf(review.namesOf(dates))}.`,
      done: 'Returns are adjusted alike, and the last price stays as written.',
      otherwise: review.restoring(dates, 'Do not adjust'),
    });
  }
  if (refused.length > 0) {
    review.add({
      kind: 'adjustment',
      warns: true,
      dates: review.namesOf(refused),
      found: `The adjusted close leaps ${whenOf(review.namesOf(refused))}, where the close does not.`,
      done: 'The close is used there.',
      cure: 'If the adjusted close is right, read that column instead.',
    });
  }
  return restate(
    series,
    rows.map((row) => ({ row, factor: adjustment[row] })),
  );
}

function describeLeap({ ratio, isUndone }: Leap): string {
  if (isUndone) return 'a price in the wrong unit, since the next days take it back';
  const isUnit = Math.max(ratio, 1 / ratio) > 99;
  return isUnit ? 'a change of unit, as from pence to pounds, or a split' : `an unadjusted ${termsOf(ratio)} split`;
}

function describeChange({ change }: Leap): string {
  return change > 1 ? `rise of ${formatFixed(100 * (change - 1))}%` : `fall of ${formatFixed(100 * (1 - change))}%`;
}

function noteSplits(leaps: Leap[], dates: number[], review: Review): void {
  const names = review.namesOf(dates);
  const what = leaps.length === 1 ? `looks like ${describeLeap(leaps[0])}` : 'look like splits or changes of unit';
  review.add({
    kind: 'split',
    warns: true,
    dates: names,
    found: `The ${leaps.length === 1 ? describeChange(leaps[0]) : `${leaps.length} price moves`} ${whenOf(names)} ${what}.`,
    done: 'Earlier prices are restated, so that it counts in neither volatility nor risk.',
    cure: 'If the move was real, restore the day.',
    otherwise: review.restoring(dates, 'It was a real move'),
  });
}

function noteKeptLeap(leap: Leap, date: number, review: Review): void {
  const names = review.namesOf([date]);
  const isDoubtful = leap.verdict === 'doubtful';
  const judgement = isDoubtful ? `may be real, or ${describeLeap(leap)}` : 'does not look like a split';
  review.add({
    kind: isDoubtful ? 'split' : 'large-move',
    warns: isDoubtful,
    dates: names,
    found: `The ${describeChange(leap)} ${whenOf(names)} ${judgement}.`,
    done: 'It stays in the data.',
    cure: 'If no holder felt it, exclude the day.',
    otherwise: review.excluding([date]),
  });
}

export function removeSplits(series: MarketSeries, review: Review): MarketSeries {
  const dateOf = ({ row }: Leap): number => tradingDateOf(series, row);
  const leaps = findLeaps(series).filter((leap) => !review.isRestored(dateOf(leap)));
  const splits = leaps.filter(({ verdict }) => verdict === 'split');
  for (const group of splits.length > MOST_TOLD ? [splits] : splits.map((split) => [split])) {
    noteSplits(group, group.map(dateOf), review);
  }
  for (const leap of leaps.filter((one) => one.verdict !== 'split' && !review.isExcluded(dateOf(one))).slice(-10)) {
    noteKeptLeap(leap, dateOf(leap), review);
  }
  return restate(
    series,
    splits.map(({ row, ratio }) => ({ row, factor: 1 / ratio })),
  );
}
