import { type MarketHistory, measuresAt, sliceHistory, type StepMeasures, stepsPerDay } from '../../market/history.ts';
import { estimatePeriodicity, periodicFactors } from '../../market/periodicity.ts';
import { totalReturn } from '../../models/returns/return-law.ts';
import { isTurbulent, observedAverage, outcomesFor } from '../../models/walk-forward.ts';
import { lossOf } from '../risk/tail.ts';
import { type BacktestPlan, type OriginRange, windowStart } from './plan.ts';

/** What came to pass, one value an origin. It is the same for every model. */
export interface Outcomes {
  /** The average variance over each horizon. */
  actual: Float64Array[];
  /** The loss over the risk horizon, in percent of the position. */
  loss: Float64Array;
  /** The mean variance of the window: the forecast of someone who thinks that volatility never moves. */
  constant: Float64Array;
  /** With a `train` window of slots, that constant times the window's intraday pattern over each horizon. */
  periodic: Float64Array[] | null;
  /** 1 where the last week's variance was above the last year's, else 0. It is known at the origin. */
  turbulent: Float64Array;
}

/** Gives the mean of the observed values in any range of rows in constant time. */
function rangeMeans(values: Float64Array): (start: number, end: number) => number {
  const totals = new Float64Array(values.length + 1);
  const counts = new Float64Array(values.length + 1);
  values.forEach((value, row) => {
    totals[row + 1] = totals[row] + (value || 0);
    counts[row + 1] = counts[row] + (Number.isNaN(value) ? 0 : 1);
  });
  return (start, end) => (totals[end] - totals[Math.max(0, start)]) / (counts[end] - counts[Math.max(0, start)]);
}

function realizedLoss(rows: StepMeasures, origin: number, horizon: number, inPoints?: boolean): number {
  if (origin + horizon > rows.time.length) return NaN;
  let total = 0;
  for (let row = origin; row < origin + horizon; row++) total += totalReturn(rows, row);
  return lossOf(total, inPoints);
}

export function outcomesOf(history: MarketHistory, plan: BacktestPlan, { first, end }: OriginRange): Outcomes {
  const { window, risk } = plan;
  const rows = measuresAt(history, plan.step);
  const perDay = stepsPerDay(history, plan.step);
  const variances = outcomesFor(plan.target ?? 'measured', rows);
  const meanOver = rangeMeans(variances);
  const column = (valueAt: (origin: number) => number) =>
    new Float64Array(end - first).map((_, i) => valueAt(first + i));
  const constant = column((origin) =>
    meanOver(windowStart(window, origin, perDay), window.kind === 'train' ? first : origin),
  );
  const factors =
    window.kind === 'train' && plan.step === '15m' && history.slots
      ? periodicFactors(estimatePeriodicity(sliceHistory(history, '15m', 0, first)), history.slots)
      : null;
  return {
    actual: plan.horizons.map((horizon) => column((origin) => observedAverage(variances, origin, horizon))),
    loss: column((origin) => (risk ? realizedLoss(rows, origin, risk.horizon, history.inPoints) : NaN)),
    constant,
    periodic:
      factors &&
      plan.horizons.map((horizon) => column((origin) => constant[0] * observedAverage(factors, origin, horizon))),
    turbulent: column((origin) => Number(isTurbulent(rows.variance, origin, perDay))),
  };
}
