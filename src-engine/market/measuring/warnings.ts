import { formatInstant } from '../../core/wording/instants.ts';
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import { formatHours } from '../hours.ts';
import { tradingDateOf } from '../quality/review.ts';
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

/** Rows of later days than the last one measured lay outside the hours, or did not move. */
export function droppedEndWarning(series: MarketSeries, lastMeasured: number): string | false {
  const last = tradingDateOf(series, series.time.length - 1);
  const { sessions, zone } = series.market;
  // A row at the very end of a day that runs to the next one's start is no new day.
  const isLater = last > lastMeasured && tradingDateOf(series, Math.max(0, series.time.length - 2)) > lastMeasured;
  return (
    isLater &&
    `The newest rows, up to ${formatInstant(last, 'date')}, show no trading within ${formatHours(sessions)} in ${zone} and are left out, so results end on ${formatInstant(lastMeasured, 'date')}. If that is wrong, check the hours and the zone.`
  );
}

/** What whoever relies on a history should know about the data behind it. */
export function preparationWarnings(series: MarketSeries, interval: string, log: CleaningLog): string[] {
  return [intervalWarning(series, interval), hoursWarning(series, log), replacementWarning(series, log)].filter(
    (warning) => warning !== false,
  );
}
