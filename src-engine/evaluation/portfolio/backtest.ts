/** A book at constant weights, walked forward through the past. */
import type { WorkContext } from '../../core/work.ts';
import type { MarketHistory } from '../../market/history.ts';
import { accumulate } from '../../models/returns/price-paths.ts';
import { mean } from '../../numeric/statistics.ts';
import { createStream } from '../../random/stream.ts';
import { outcomesOf } from '../backtest/outcomes.ts';
import type { BacktestPlan } from '../backtest/plan.ts';
import { emptyRecord } from '../backtest/record.ts';
import type { Backtest, ModelRecord } from '../backtest/run.ts';
import { termsOf } from '../forecast/paths.ts';
import type { AssetWalk, BookWalk } from './asset-walk.ts';
import { CorrelationFilter, type CorrelationState } from './correlation.ts';
import { bookVariance, type DayVariances } from './covariance.ts';
import { bookMoves, bookProfits, matchVariances, simulateJointly } from './joint-paths.ts';
import { variancesByDay } from './outlook.ts';
import { type ReturnPanel, weighRow } from './panel.ts';
import { type BookPast, historicalRecord, riskMetricsRecord } from './rivals.ts';
import { scaledRecorder, type Shape, shapeOf } from './scaled-record.ts';

/** One model's forecasts of every asset. */
export interface Contender {
  name: string;
  label: string;
  assets: AssetWalk[];
}

export interface BookTest {
  panel: ReturnPanel;
  history: MarketHistory;
  weights: Float64Array;
  plan: BacktestPlan;
  walk: BookWalk;
}

/** The assets' variances on each day ahead of the origin with this index. */
export function variancesAt(assets: AssetWalk[], index: number, reach: number): DayVariances[] {
  return Array.from({ length: reach }, (_, day) => {
    const [total, shared] = [new Float64Array(assets.length), new Float64Array(assets.length)];
    for (let i = 0; i < assets.length; i++) {
      total[i] = assets[i].total[index * reach + day];
      shared[i] = assets[i].shared[index * reach + day];
    }
    return { total, shared };
  });
}

/** The joint paths from the first origin of a fit, as a forecast would have made them. */
function simulateShape(
  { panel, weights, plan, walk }: BookTest,
  assets: AssetWalk[],
  origin: number,
  filter: CorrelationFilter,
  seed: string,
): Shape | undefined {
  const shapes = assets.flatMap((asset) => asset.shapes[(origin - walk.origins.first) / walk.refitEvery] ?? []);
  if (shapes.length < assets.length) return undefined;
  const days = variancesByDay(shapes.map(({ variances }) => variances));
  const [laws, random] = [shapes.map((shape) => shape.laws), createStream(seed, `paths/${panel.dates[origin - 1]}`)];
  const moves = simulateJointly({
    panel,
    origin,
    standIns: filter.standIns,
    days,
    laws,
    drawCount: walk.drawCount,
    random,
  });
  const expected = expectedOf(filter.stateAt(origin), days, weights);
  matchVariances(moves, weights, expected);
  const terms = termsOf(accumulate(bookMoves(moves, weights), 'square'), expected, 1);
  const riskDays = plan.risk?.horizon ?? 1;
  return shapeOf(
    plan,
    (dayCount) => terms[dayCount - 1],
    bookProfits(
      moves,
      weights.map((weight) => 100 * weight),
      riskDays,
    )[riskDays - 1],
  );
}

function expectedOf(state: CorrelationState, days: DayVariances[], weights: Float64Array): Float64Array {
  return Float64Array.from(days, (day) => bookVariance(state, day, weights));
}

/** Variances and correlations move on every day. The shape of the book's law is simulated afresh with each fit. */
function recordOf(
  test: BookTest,
  { name, label, assets }: Contender,
  actual: Float64Array[],
  context: WorkContext,
): ModelRecord {
  const { panel, weights, plan, walk } = test;
  const { origins, refitEvery, reach } = walk;
  const count = origins.end - origins.first;
  const record = emptyRecord(plan, count);
  const recordAt = scaledRecorder(record, plan, actual, createStream(context.seed, 'ties'));
  for (let first = origins.first; first < origins.end; first += refitEvery) {
    context.progress((first - origins.first) / count, 'Testing the book on the past');
    const filter = new CorrelationFilter(panel, first);
    const shape = simulateShape(test, assets, first, filter, context.seed);
    for (let origin = first; shape && origin < Math.min(origins.end, first + refitEvery); origin++) {
      const expected = expectedOf(filter.stateAt(origin), variancesAt(assets, origin - origins.first, reach), weights);
      recordAt(origin - origins.first, shape, (days) => mean(expected.subarray(0, days)));
    }
  }
  // The assets' failures are told by the book's dates, on which an asset may not have traded.
  const failures = assets
    .flatMap((asset) => asset.failures)
    .map((failure) => ({ ...failure, time: panel.dates.find((date) => date >= failure.time) ?? failure.time }));
  return { ...record, name, label, refitEvery, fitCount: Math.ceil(count / refitEvery), failures };
}

/** For each row, the profit in percent of the positions held from its start for so many days. */
function pastProfits({ panel: { returns }, history, weights }: BookTest, days: number): Float64Array {
  return history.days.returns.map((_, row) => {
    if (row + days > returns.length || history.days.returns.subarray(row, row + days).some(Number.isNaN)) return NaN;
    const stretch = returns.slice(row, row + days);
    const gains = weights.map(
      (_, i) => 100 * Math.expm1(stretch.reduce((total, day) => total + (day[i] || 0), 0) / 100),
    );
    return weighRow(gains, weights).total;
  });
}

/** RiskMetrics comes last, which makes it the benchmark. */
export function backtestBook(test: BookTest, contenders: Contender[], context: WorkContext): Backtest {
  const { history, plan } = test;
  const { origins } = test.walk;
  const outcomes = outcomesOf(history, plan, origins);
  const profits = pastProfits(test, plan.risk?.horizon ?? 1);
  const { actual } = outcomes;
  const past: BookPast = {
    plan,
    origins,
    squares: history.days.variance,
    profits,
    actual,
    random: createStream(context.seed, 'rivals'),
  };
  const records = [
    ...contenders.map((contender) => recordOf(test, contender, actual, context)),
    historicalRecord(past),
    riskMetricsRecord(past),
  ];
  return {
    plan,
    origins,
    records,
    ...outcomes,
    loss: profits.slice(origins.first, origins.end).map((profit) => -profit),
  };
}
