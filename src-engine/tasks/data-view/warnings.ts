import { formatInstant } from '../../core/presentation/instants.ts';
import { formatFixed } from '../../core/presentation/numbers.ts';
import { formatHours } from '../../market/hours.ts';
import { describeInterval, samplingInterval } from '../../market/measuring/options.ts';
import { sum } from '../../numeric/statistics.ts';
import { type DataView, estimateColumn, meanOfKnown } from './view.ts';

// Extended hours alone can put 60% of a US stock's rows outside its session.
const MOST_OUTSIDE = 0.7;
const NOISY_RATIO = 1.25;
const SPLIT_LIKE_RETURN = 35; // percent; three for two is 41
const LEAST_DAYS_TO_JUDGE_NOISE = 10;

function intervalWarning({ prices, series }: DataView, interval: string): string | false {
  if (interval === 'auto') return false;
  if (!prices) return 'These data are daily, so the sampling interval has no effect.';
  return (
    samplingInterval(interval, 0) < series.barLength &&
    `The bars are longer than ${interval}, so ${describeInterval(series.barLength)} returns are used.`
  );
}

function noiseWarning(view: DataView): string | false {
  const ratio = meanOfKnown(estimateColumn(view, 'subsampled')) / meanOfKnown(estimateColumn(view, 'kernel'));
  return (
    view.estimates.length >= LEAST_DAYS_TO_JUDGE_NOISE &&
    ratio > NOISY_RATIO &&
    `Realized variance is ${formatFixed(100 * (ratio - 1))}% above the realized kernel, which points to bid-ask noise. Try a longer sampling interval.`
  );
}

function hoursWarning({ cleaning, series }: DataView): string | false {
  const share = cleaning.outsideHours / series.time.length;
  return (
    share > MOST_OUTSIDE &&
    `${formatFixed(100 * share)}% of the rows lie outside ${formatHours(series.market.sessions)} in ${series.market.zone} and are left out. Check the trading hours and the zone.`
  );
}

function unfinishedDayWarning({ estimates, history }: DataView): string | false {
  const unfinished = estimates[history.days.time.length];
  return (
    unfinished !== undefined &&
    `The data end before the close of ${formatInstant(unfinished.date, 'date')}. That day is in the daily table as far as it goes, but not in daily fits and forecasts.`
  );
}

/** An overnight move of this size that also dwarfs the others is most often a split. */
function gapWarning({ history: { days, dated } }: DataView): string | false {
  const squares = days.gapReturns.map((gap) => gap * gap);
  const total = sum(squares);
  const row = squares.findIndex((square) => square > total / 4 && square > SPLIT_LIKE_RETURN ** 2);
  return (
    dated &&
    row >= 0 &&
    `The price moved by ${formatFixed(100 * Math.expm1(days.gapReturns[row] / 100))}% before the open of ${formatInstant(days.time[row], 'date')}. If that was a split, import the file again with splits adjusted: it distorts overnight risk.`
  );
}

export function warningsOf(view: DataView, interval: string): string[] {
  const others = [noiseWarning, hoursWarning, gapWarning, unfinishedDayWarning].map((warning) => warning(view));
  return [intervalWarning(view, interval), ...others].filter((warning) => warning !== false);
}
