import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { simulateReturns } from '../../../src-engine/evaluation/risk/price-paths.ts';
import { estimateReturnLaw } from '../../../src-engine/evaluation/risk/return-law.ts';
import { lossOf, tailRisks } from '../../../src-engine/evaluation/risk/tail.ts';
import type { MarketHistory, Step } from '../../../src-engine/market/history.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import { normalCdf, normalQuantile } from '../../../src-engine/numeric/special.ts';
import { mean, sorted, variance } from '../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { madeUpBars } from '../../support/bars.ts';
import { dailyHistory } from '../../support/daily-data.ts';

describe('value at risk and expected shortfall', () => {
  test('match the closed forms of a lognormal price', () => {
    const count = 100_000;
    const returns = new Float64Array(count).map((_, i) => 5 * normalQuantile((i + 0.5) / count));
    const [{ valueAtRisk, expectedShortfall }] = tailRisks(returns, [99]);
    const edge = normalQuantile(0.01);
    expect(valueAtRisk).toBeCloseTo(100 * (1 - Math.exp(0.05 * edge)), 2);
    expect(expectedShortfall).toBeCloseTo(100 * (1 - (Math.exp(0.05 ** 2 / 2) * normalCdf(edge - 0.05)) / 0.01), 2);
  });

  test('read the order statistics that a full sort gives, ties included', () => {
    const returns = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 199, maxLength: 199 });
    fc.assert(
      fc.property(returns, fc.integer({ min: 1, max: 100 }), (values, rank) => {
        const draws = Float64Array.from(values);
        const [{ valueAtRisk, expectedShortfall }] = tailRisks(draws, [100 - rank / 2]);
        expect(valueAtRisk).toBeCloseTo(lossOf(sorted(draws)[rank - 1]), 9);
        expect(expectedShortfall).toBeGreaterThanOrEqual(valueAtRisk - 1e-12);
      }),
      { seed: 1 },
    );
  });
});

describe('price paths', () => {
  const PATHS = 20_000;
  const random = createStream('paths');
  const constant = new Float64Array(PATHS).fill(1);

  function pathsOf(history: MarketHistory, step: Step, slots: number[], draws: Float64Array, returns?: Float64Array[]) {
    const law = estimateReturnLaw(history, step);
    if (!law) throw new Error('No returns.');
    const prediction = { mean: new Float64Array(slots.length).fill(1), draws: slots.map(() => draws), returns };
    return simulateReturns(law, { prediction, slots: Float64Array.from(slots), repeats: 1, random });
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
    const history = dailyHistory({ days: 100 });
    const own = [random.fillNormal(new Float64Array(PATHS)), constant];
    expect(pathsOf(history, 'day', [0, 0], constant, own)[1]).toEqual(own[0].map((value) => value + 1));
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
