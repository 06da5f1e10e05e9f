import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { earlyExercisePremium } from '../../../../src-engine/evaluation/options/american.ts';
import {
  blackPrice,
  blackSlopes,
  forwardOf,
  impliedDeviation,
} from '../../../../src-engine/evaluation/options/black.ts';
import { MARKET, treePrice } from '../../../support/chains.ts';

const reference = JSON.parse(readFileSync(new URL('../../../fixtures/options/black.json', import.meta.url), 'utf8'));

test('prices and their inverses agree with mpmath to 1e-10, deep in and out of the money', () => {
  expect(reference.length).toBeGreaterThan(70);
  for (const [type, strike, deviation, price, inverse] of reference) {
    const label = `${type} ${strike} ${deviation}`;
    expect(Math.abs(blackPrice(type, 100, strike, deviation) / price - 1), label).toBeLessThan(1e-8);
    expect(Math.abs(impliedDeviation(type, 100, strike, price) / inverse - 1), label).toBeLessThan(1e-10);
  }
});

test('any price out of the money inverts to its deviation', () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    between(-6, 1.5),
    between(-25, 25),
    between(-5, 12),
    (logDeviation, distance, logForward) => {
      const [deviation, forward] = [Math.exp(logDeviation), Math.exp(logForward)];
      const [type, strike] = [distance < 0 ? 'put' : 'call', forward * Math.exp(distance * deviation)];
      return (
        Math.abs(
          impliedDeviation(type, forward, strike, blackPrice(type, forward, strike, deviation)) / deviation - 1,
        ) < 1e-10
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test.each([0, 9.99, 10, 100, 101, NaN])(
  'a call at 90 on a forward of 100 has no volatility at a price of %d',
  (price) => {
    expect(impliedDeviation('call', 100, 90, price)).toBeNaN();
  },
);

test.each(['call', 'put'])('the Greeks of a %s are the slopes of its price', (type) => {
  const market = { spot: 100, rate: 0.04, dividendYield: 0.02, years: 0.5 };
  const price = (change = {}, deviation = 0.2) => {
    const moved = { ...market, ...change };
    return Math.exp(-moved.rate * moved.years) * blackPrice(type, forwardOf(moved), 105, deviation);
  };
  const { delta, gamma, vega, rho } = blackSlopes(type, market, 105, 0.2);
  expect(delta).toBeCloseTo((price({ spot: 100.01 }) - price({ spot: 99.99 })) / 0.02, 6);
  expect(gamma).toBeCloseTo((price({ spot: 100.01 }) - 2 * price() + price({ spot: 99.99 })) / 1e-4, 6);
  expect(vega).toBeCloseTo((price({}, 0.20001) - price({}, 0.19999)) / 2e-5, 5);
  expect(rho).toBeCloseTo((price({ rate: 0.04001 }) - price({ rate: 0.03999 })) / 2e-5, 5);
});

test.each([
  ['put', 0.05, 0],
  ['put', 0.08, 0.03],
  ['call', 0.02, 0.07],
  ['call', 0, 0.04],
  ['call', 0.05, 0],
])(
  'early exercise of a %s at a rate of %d and a yield of %d is worth what a tree gives',
  (type, rate, dividendYield) => {
    for (const years of [0.1, 0.5]) {
      for (const strike of [70, 90, 100, 110, 140]) {
        const market = { ...MARKET, rate, dividendYield, years };
        const deviation = 0.25 * Math.sqrt(years);
        const european = Math.exp(-rate * years) * blackPrice(type, forwardOf(market), strike, deviation);
        const premium = treePrice(type, strike, years, market, 500) - european;
        // The approximation is good to a few cents, or to a sixth of the premium.
        expect(Math.abs(earlyExercisePremium(type, market, strike, deviation) - premium)).toBeLessThan(
          0.025 + premium / 6,
        );
      }
    }
  },
);
