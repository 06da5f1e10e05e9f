import { expect, test } from 'vitest';
import { convergenceOf, estimatesOf } from '../../../src-engine/models/posterior.ts';
import { effectiveSampleSize, splitRhat } from '../../../src-engine/numeric/chain-diagnostics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

function autoregressions(correlation: number, length: number) {
  const random = createStream(correlation);
  return Array.from({ length: 4 }, () => {
    const chain = random.fillNormal(new Float64Array(length));
    for (let i = 1; i < length; i++) chain[i] = correlation * chain[i - 1] + Math.sqrt(1 - correlation ** 2) * chain[i];
    return chain;
  });
}

const parameterOf = (chains: Float64Array[]) => [{ name: 'x', label: 'x', chains, meaning: () => 'a number' }];

test.each([0, 0.5, 0.8])('the effective size of an AR(1) chain with correlation %f is n (1 - r) / (1 + r)', (r) => {
  const ratio = effectiveSampleSize(autoregressions(r, 5000)) / ((20_000 * (1 - r)) / (1 + r));
  expect(Math.abs(ratio - 1)).toBeLessThan(0.2);
});

test('R-hat sees a chain that is shifted, wider, drifting or stuck', () => {
  const [first, ...others] = autoregressions(0, 500);
  expect(splitRhat([first, ...others])).toBeLessThan(1.01);
  for (const spoil of [
    (x: number) => x + 1,
    (x: number) => 4 * x,
    (x: number, i: number) => x + i / 100 - 2.5,
    () => 0,
  ]) {
    expect(splitRhat([first.map(spoil), ...others])).toBeGreaterThan(1.05);
  }
});

test('normal draws give the normal interval, and only chains that disagree give a warning', () => {
  const chains = autoregressions(0, 2000);
  const { estimate, lower, upper } = estimatesOf(parameterOf(chains)).x;
  expect(Math.max(Math.abs(estimate), Math.abs(lower + 1.96), Math.abs(upper - 1.96))).toBeLessThan(0.15);
  expect(convergenceOf(parameterOf(chains)).warnings).toEqual([]);
  const apart = chains.map((chain, index) => chain.map((x) => x + index));
  expect(convergenceOf(parameterOf(apart)).warnings[0]).toMatch(/has not settled for x/);
});
