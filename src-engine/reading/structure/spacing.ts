import { median } from '../../numeric/statistics.ts';
import { describeInterval } from '../../market/measuring/options.ts';
import type { MarketSeries } from '../../market/series.ts';
import { DAY, HOUR, MINUTE } from '../../market/zone.ts';
import { mostCommon } from '../layout/sample.ts';
import { mainValues } from '../overlap.ts';
import type { Rows } from '../rows.ts';

const SECOND = 1000;
const WINDOWS = 20;
const WINDOW_ROWS = 500;

export interface Spacing {
  frequency: 'intraday' | 'daily';
  /** The usual time from one row to the next. */
  step: number;
  /** Intraday rows that stand on a grid of `step`, as bars do and trades do not. */
  regular: boolean;
}

/** Judged on windows of successive rows from all over the ascending times. */
export function spacingOf(rows: Rows): Spacing {
  const { time } = rows;
  const value = mainValues(rows);
  const hasRange = rows.values.high !== undefined;
  const gaps: number[] = [];
  let clashes = 0;
  const stride = Math.max(WINDOW_ROWS, Math.ceil(time.length / WINDOWS));
  for (let start = 1; start < time.length; start += stride) {
    for (let row = start; row < Math.min(time.length, start + WINDOW_ROWS); row++) {
      if (time[row] > time[row - 1]) gaps.push(time[row] - time[row - 1]);
      else if (value[row] !== value[row - 1]) clashes++;
    }
  }
  const short = gaps.filter((gap) => gap < 17 * HOUR);
  if (gaps.length === 0 && time[0] % DAY !== 0) return { frequency: 'intraday', step: MINUTE, regular: hasRange };
  if (short.length <= 0.25 * gaps.length) {
    return { frequency: 'daily', step: gaps.length > 0 ? median(Float64Array.from(gaps)) : DAY, regular: true };
  }
  const rounded = short.map((gap) => (gap < SECOND ? gap : Math.round(gap / SECOND) * SECOND));
  const commonest = mostCommon(rounded) ?? MINUTE;
  const shareOf = (test: (gap: number) => boolean) => rounded.filter(test).length / rounded.length;
  // Thin trading leaves out bars, so the commonest gap may be a multiple of their length.
  const divisors = [1, 2, 3, 4, 5]
    .map((parts) => commonest / parts)
    .filter((gap) => gap === commonest || rounded.includes(gap));
  const step = divisors.find((size) => shareOf((gap) => gap % size === 0) > 0.8) ?? commonest;
  const onGrid = step >= MINUTE ? shareOf((gap) => gap % step === 0) : shareOf((gap) => gap === step);
  const isRound = step % MINUTE === 0 || MINUTE % step === 0 || step % (30 * SECOND) === 0;
  // Rows with a high and a low are bars unless plainly irregular, as bars of so many trades are.
  const regular = isRound && (hasRange ? onGrid > 0.25 : onGrid > 0.7 && clashes < 0.05 * gaps.length);
  return { frequency: 'intraday', step, regular };
}

/** "daily", "5-minute" or "irregular". */
export function describeSpacing({ frequency, barLength }: Pick<MarketSeries, 'frequency' | 'barLength'>): string {
  if (frequency === 'daily') return 'daily';
  return barLength === 0 ? 'irregular' : describeInterval(barLength);
}
