import { describe, expect, test } from 'vitest';
import { lossOf, tailRisks } from '../../../../src-engine/evaluation/risk/tail.ts';
import { futureSteps } from '../../../../src-engine/market/calendar.ts';
import type { MarketHistory, Step } from '../../../../src-engine/market/history.ts';
import { prepareHistory } from '../../../../src-engine/market/prepare-history.ts';
import { accumulate, simulateReturns } from '../../../../src-engine/models/returns/price-paths.ts';
import { estimateReturnLaw } from '../../../../src-engine/models/returns/return-law.ts';
import { normalQuantile } from '../../../../src-engine/numeric/special.ts';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { madeUpBars } from '../../../support/bars.ts';
import { dailyHistory } from '../../../support/daily-data.ts';

describe('price paths', () => {
  const PATHS = 20_000;
  const random = createStream('paths');
  const constant = new Float64Array(PATHS).fill(1);

  function pathsOf(history: MarketHistory, step: Step, slots: number[], draws: Float64Array, returns?: Float64Array[]) {
    const law = estimateReturnLaw(history, step);
    if (!law) throw new Error('No returns.');
    const prediction = { mean: new Float64Array(slots.length).fill(1), draws: slots.map(() => draws), returns };
    const future = { ...futureSteps(history, step, slots.length), slot: Float64Array.from(slots) };
    const { moves } = simulateReturns(law, {
      history,
      step,
      prediction,
      future,
      stepCount: slots.length,
      repeats: 1,
      random,
    });
    return accumulate(moves, 'value');
  }

  test('add the overnight return to the variance of the open hours, and only at the open', () => {
    const bars = madeUpBars({ days: 400, barMinutes: 5, logVarianceDeviation: 0, smile: 0, overnight: 1 });
    const { history } = prepareHistory(bars.series);
    // A variance estimated from 400 days has a standard error of 7%.
    expect(Math.abs(variance(pathsOf(history, 'day', [0], constant)[0]) / 2 - 1)).toBeLessThan(0.21);
    const observed = new Float64Array(PATHS).map(() => history.slots?.variance[26 * random.integer(200) + 5] ?? NaN);
    const [midday, open] = [12, 0].map((slot) => variance(pathsOf(history, '15m', [slot], observed)[0]));
    expect(Math.abs(26 * midday - mean(observed))).toBeLessThan(0.1);
    expect(Math.abs(open - midday - 1)).toBeLessThan(0.3);
  });

  test("keep a model's own returns", () => {
    const { history } = prepareHistory(madeUpBars({ days: 20, barMinutes: 5 }).series);
    const own = [random.fillNormal(new Float64Array(PATHS)), constant];
    expect(pathsOf(history, '15m', [3, 4], constant, own)[1]).toEqual(own[0].map((value) => value + 1));
  });

  test('carry over leverage: prices fall where variance surprises upwards', () => {
    const history = dailyHistory({ days: 2000, leverage: -0.7 });
    const draws = new Float64Array(PATHS).map(() => Math.exp(0.4 * random.normal()));
    const [returns] = pathsOf(history, 'day', [0], draws);
    expect(mean(returns.filter((_, path) => draws[path] > 1.5))).toBeLessThan(-0.5);
    expect(Math.abs(mean(returns))).toBeLessThan(0.07);
  });

  test('give normal tails from draws of squared normal returns', () => {
    const history = dailyHistory({ days: 3000, kind: 'returns', deviation: 0 });
    const [returns] = pathsOf(
      history,
      'day',
      [0],
      new Float64Array(PATHS).map(() => random.normal() ** 2),
    );
    expect(Math.abs(tailRisks(returns, [99])[0].valueAtRisk - lossOf(normalQuantile(0.01)))).toBeLessThan(0.12);
  });

  test('have normal tails when the past is too short to show any', () => {
    const [returns] = pathsOf(dailyHistory({ days: 6 }), 'day', [0], constant);
    expect(Math.abs(tailRisks(returns, [99])[0].valueAtRisk - lossOf(normalQuantile(0.01)))).toBeLessThan(0.12);
  });

  test('need prices or returns', () => {
    expect(estimateReturnLaw(dailyHistory({ days: 100, kind: 'realized' }), 'day')).toBeNull();
  });
});
