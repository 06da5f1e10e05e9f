/** The two methods that risk desks use most, on the book's own past returns. */
import { observedAverage } from '../../models/walk-forward.ts';
import { gammaQuantile, normalQuantile } from '../../numeric/special.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { BacktestPlan, OriginRange } from '../backtest/plan.ts';
import { emptyRecord } from '../backtest/record.ts';
import type { ModelRecord } from '../backtest/run.ts';
import { scaledRecorder, shapeOf } from './scaled-record.ts';

export interface BookPast {
  plan: BacktestPlan;
  origins: OriginRange;
  /** For each of the book's rows. */
  squares: Float64Array;
  /** In percent, over the risk horizon that starts with each row. */
  profits: Float64Array;
  /** For each horizon and origin. */
  actual: Float64Array[];
  random: RandomStream;
}

const RISKMETRICS_DECAY = 0.94;
const SIMULATION_DAYS = 250;
const QUANTILE_COUNT = 999;

/** Returns are normal, with an exponentially weighted variance. Weighting the book's squares equals weighting its matrix. */
export function riskMetricsRecord({ plan, origins, squares, actual, random }: BookPast): ModelRecord {
  const record = emptyRecord(plan, origins.end - origins.first);
  const levels = new Float64Array(QUANTILE_COUNT).map((_, i) => (i + 1) / (QUANTILE_COUNT + 1));
  const shape = shapeOf(
    plan,
    (days) => ({ mean: 1, draws: levels.map((level) => (2 * gammaQuantile(level, days / 2)) / days) }),
    levels.map((level) => Math.sqrt(plan.risk?.horizon ?? 1) * normalQuantile(level)),
  );
  const recordAt = scaledRecorder(record, plan, actual, random);
  for (let row = 0, total = 0, weight = 0; row < origins.end - 1; row++) {
    if (!Number.isNaN(squares[row]))
      [total, weight] = [RISKMETRICS_DECAY * total + squares[row], RISKMETRICS_DECAY * weight + 1];
    if (row + 1 >= origins.first) recordAt(row + 1 - origins.first, shape, () => total / weight);
  }
  return { ...record, name: 'riskmetrics', label: 'RiskMetrics', refitEvery: 1, fitCount: origins.end - origins.first };
}

/** Each stretch of the last year is as likely to come next as any other. */
export function historicalRecord({ plan, origins, squares, profits, actual, random }: BookPast): ModelRecord {
  const record = emptyRecord(plan, origins.end - origins.first);
  const riskDays = plan.risk?.horizon ?? 1;
  const averages = new Map(
    [...plan.horizons, riskDays].map((days) => [days, squares.map((_, row) => observedAverage(squares, row, days))]),
  );
  const recordAt = scaledRecorder(record, plan, actual, random);
  for (let origin = origins.first; origin < origins.end; origin++) {
    const known = (values: Float64Array, days: number) => {
      const end = Math.max(0, origin - days + 1);
      return finite(values.subarray(Math.max(0, end - SIMULATION_DAYS), end));
    };
    const level = mean(known(squares, 1));
    const lawOver = (days: number) => {
      const draws = known(averages.get(days) ?? squares, days);
      return draws.length > 1 ? { mean: level, draws } : undefined;
    };
    recordAt(origin - origins.first, shapeOf(plan, lawOver, known(profits, riskDays)), () => level);
  }
  return {
    ...record,
    name: 'historical',
    label: 'Historical simulation',
    refitEvery: 1,
    fitCount: origins.end - origins.first,
  };
}
