import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lossOf, tailRisks } from '../../../src-engine/evaluation/risk/tail.ts';
import { normalCdf, normalQuantile } from '../../../src-engine/numeric/special.ts';
import { sorted } from '../../../src-engine/numeric/statistics.ts';

describe('value at risk and expected shortfall', () => {
  test('match the closed forms of a lognormal price', () => {
    const count = 100_000;
    const returns = new Float64Array(count).map((_, i) => 5 * normalQuantile((i + 0.5) / count));
    const [{ valueAtRisk, expectedShortfall }] = tailRisks(returns, [99]);
    const edge = normalQuantile(0.01);
    expect(valueAtRisk).toBeCloseTo(100 * (1 - Math.exp(0.05 * edge)), 2);
    expect(expectedShortfall).toBeCloseTo(100 * (1 - (Math.exp(0.05 ** 2 / 2) * normalCdf(edge - 0.05)) / 0.01), 2);
  });

  test('of a short position come from the upper tail', () => {
    const returns = new Float64Array(100_000).map((_, i) => 5 * normalQuantile((i + 0.5) / 100_000));
    expect(tailRisks(returns, [99], -1)[0].valueAtRisk).toBeCloseTo(100 * Math.expm1(0.05 * normalQuantile(0.99)), 2);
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
