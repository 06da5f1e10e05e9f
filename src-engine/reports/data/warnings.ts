import { formatInstant } from '../../core/wording/instants.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import { MINUTE } from '../../market/zone.ts';
import { type DataView, estimateColumn, meanOfKnown } from './view.ts';

const NOISY_RATIO = 1.25;
// From the few returns of longer bars, the kernel itself falls short.
const LONGEST_NOISY_BAR = 15 * MINUTE;
const LEAST_DAYS_TO_JUDGE_NOISE = 10;

function noiseWarning(view: DataView): string | false {
  const ratio = meanOfKnown(estimateColumn(view, 'subsampled')) / meanOfKnown(estimateColumn(view, 'kernel'));
  return (
    view.estimates.length >= LEAST_DAYS_TO_JUDGE_NOISE &&
    view.series.barLength <= LONGEST_NOISY_BAR &&
    ratio > NOISY_RATIO &&
    `Realized variance is ${formatFixed(100 * (ratio - 1))}% above the realized kernel, which points to bid-ask noise. Try a longer sampling interval.`
  );
}

function unfinishedDayWarning({ estimates, history }: DataView): string | false {
  const unfinished = estimates[history.days.time.length];
  return (
    unfinished !== undefined &&
    `The data end before the close of ${formatInstant(unfinished.date, 'date')}. That day is in the daily table as far as it goes, but not in daily fits and forecasts.`
  );
}

export function warningsOf(view: DataView): string[] {
  return [...view.warnings, noiseWarning(view), unfinishedDayWarning(view)].filter((warning) => warning !== false);
}
