import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import { formatHours } from '../hours.ts';
import { doubtsAbout } from '../doubts.ts';
import { findSplits, splitWarning } from '../splits.ts';
import type { MarketSeries } from '../series.ts';
import type { CleaningLog } from './cleaning-log.ts';
import { describeInterval, samplingInterval } from './options.ts';

// Extended hours alone can put 60% of a US stock's rows outside its session.
const MOST_OUTSIDE = 0.7;
// Ten times the share that Anzarut and Mena replaced (C.1).
const MOST_REPLACED = 0.005;

function intervalWarning({ frequency, barLength }: MarketSeries, interval: string): string | false {
  if (interval === 'auto') return false;
  if (frequency === 'daily') return 'These data are daily, so the sampling interval has no effect.';
  return (
    samplingInterval(interval, 0) < barLength &&
    `The bars are longer than ${interval}, so ${describeInterval(barLength)} returns are used.`
  );
}

function hoursWarning({ time, market }: MarketSeries, { outsideHours }: CleaningLog): string | false {
  const share = outsideHours / time.length;
  return (
    share > MOST_OUTSIDE &&
    `${formatFixed(100 * share)}% of the rows lie outside ${formatHours(market.sessions)} in ${market.zone} and are left out. Check the trading hours and the zone.`
  );
}

function replacementWarning({ time }: MarketSeries, { grossErrors, outliers }: CleaningLog): string | false {
  const count = grossErrors.length + outliers.length;
  return (
    count > MOST_REPLACED * time.length &&
    `Cleaning replaced ${formatCount(count, 'price')} in ${formatCount(time.length, 'row')}, which is unusually many. The measures list them.`
  );
}

/** What whoever relies on a history should know about the data behind it. */
export function preparationWarnings(series: MarketSeries, interval: string, log: CleaningLog): string[] {
  return [
    intervalWarning(series, interval),
    hoursWarning(series, log),
    replacementWarning(series, log),
    ...findSplits(series).map((split) => splitWarning(series, split)),
    ...doubtsAbout(series),
  ].filter((warning) => warning !== false);
}
