import { describe, expect, test } from 'vitest';
import { quantile, sorted } from '../../../../src-engine/numeric/statistics.ts';
import { limitRate, seriesIncrements } from '../../../../src-engine/processes/levy/driver.ts';
import { eulerSimulator } from '../../../../src-engine/processes/levy/euler.ts';
import { mixtureDriver, mixtureShots } from '../../../../src-engine/processes/levy/gamma-mixture.ts';
import { createSubordinator, SUBORDINATORS } from '../../../../src-engine/processes/levy/subordinators.ts';
import { simulateTruncationErrors, truncationErrors } from '../../../../src-engine/processes/levy/truncation.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { expectMean, expectMoments } from '../../../support/moments.ts';

const COUNT = 40_000;

function expectSameLaw(sample: Float64Array, exact: Float64Array) {
  const ascending = sorted(exact);
  for (const share of [0.3, 0.5, 0.7, 0.9, 0.99]) {
    const below = sample.filter((value) => value <= quantile(ascending, share)).length / COUNT;
    expect(Math.abs(below - share)).toBeLessThan(4 * Math.sqrt((2 * share * (1 - share)) / COUNT));
  }
}

describe.each(SUBORDINATORS)('the %s subordinator', (name) => {
  const driver = createSubordinator(name, 0.3291, 0.3954);

  test('has its moments, and its series has the law of its exact increments', () => {
    const random = createStream(name);
    const exact = driver.fillIncrements(random, new Float64Array(COUNT), 2.5);
    expectMoments(exact, 2.5 * 0.3291, 2.5 * 0.3954);
    expectSameLaw(seriesIncrements(driver.shots(1e-6), random, COUNT, 2.5)[0], exact);
  });

  test('keeps its moments when its rate is limited', () => {
    const limited = limitRate(driver.shots(1e-6), 0.4);
    expectMoments(seriesIncrements(limited, createStream(name, 'limited'), COUNT, 1)[0], 0.3291, 0.3954);
  });
});

test("Brockwell and Lindner's compound Poisson driver jumps .5478 times a day", () => {
  expect(createSubordinator('compound-poisson', 0.3291, 0.3955).shots(1e-6).rate).toBeCloseTo(0.5478, 3);
});

test('the two-sided series has the law of a difference of gamma processes', () => {
  const atoms = [
    { intensity: 0.6, jump: [-0.5] },
    { intensity: 0, jump: [99] },
    { intensity: 1.1, jump: [2] },
  ];
  const random = createStream('two-sided');
  const exact = mixtureDriver(atoms).fillIncrements(random, new Float64Array(COUNT), 1);
  expectSameLaw(seriesIncrements(mixtureShots(atoms, 1e-6), random, COUNT, 1)[0], exact);
});

test("Figure 2's general mixture has the covariance of its atoms", () => {
  const atoms = [
    [1, 0],
    [0, 1],
    [1, 2],
    [2, 1],
  ].map((jump) => ({ intensity: 2.5, jump }));
  const [first, second] = seriesIncrements(mixtureShots(atoms, 1e-6), createStream('general'), COUNT, 0.1);
  expectMoments(first, 1, 1.5);
  expectMean(
    first.map((value, i) => (value - 1) * (second[i] - 1)),
    1,
  );
});

test('cutting at tau = c loses 1/e of the mean and 1/e² of the variance', () => {
  const noise = mixtureShots([{ intensity: 5, jump: [1] }], Math.exp(-1));
  expect(noise.rate).toBeCloseTo(5, 12);
  expectMoments(
    seriesIncrements(noise, createStream('cut'), COUNT, 1)[0],
    5 * (1 - Math.exp(-1)),
    5 * (1 - Math.exp(-2)),
  );
});

test.each([5, 15])("Figure 1's exact errors agree with simulation at c = %i", (intensity) => {
  const design = [[{ intensity, jump: [1] }], Math.LN2 / 0.05, Float64Array.of(0.5, 1, 3)] as const;
  const exact = truncationErrors([...design[0]], design[1], design[2]);
  const simulated = simulateTruncationErrors([...design[0]], design[1], design[2], createStream('Figure 1'));
  // Some 14,000 shots fall in each unit of depth, so a share is good to about 2%.
  for (const key of ['first', 'second'] as const) {
    exact[key].forEach((error, k) => expect(Math.abs(simulated[key][k] / error - 1)).toBeLessThan(0.08));
  }
});

describe('the Euler scheme', () => {
  const path = (changes: object, days: number) =>
    eulerSimulator.simulate(eulerSimulator.parameters.parse(changes), { days, stepsPerDay: 1 }, createStream('Euler'));

  test("follows the slides' recursion on its own increments", () => {
    const [{ values }, driver] = path({ substeps: 1, burnInDays: 0, driftForm: 'logistic', scaleForm: 'power' }, 5000);
    let x = 1;
    const expected = driver.values.map((increment) => (x += 0.1 * x * (1 - x) + Math.max(0, x) ** 0.75 * increment));
    expect(Math.max(...values.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(1e-9);
  });

  test('gives the square-root process its stationary moments', () => {
    // The variance is level Var L / (2 speed), and values 50 days apart are as good as independent.
    const [{ values }] = path({ substeps: 8 }, 100_000);
    expectMoments(
      values.filter((_, day) => day % 50 === 0),
      1,
      0.1,
    );
  });

  test('gives the same path from typed formulas as from the menu', () => {
    const typed = path({ driftFormula: 'speed * (level - X)', scaleFormula: 'sqrt(max(x, 0))' }, 200);
    expect(typed[0].values).toEqual(path({}, 200)[0].values);
  });

  test('counts t in days from the end of the burn-in', () => {
    const [{ values }] = path({ driftFormula: '2 * t', scaleFormula: '0', start: 0, substeps: 100 }, 3);
    [1, 2, 3].forEach((day) => expect(values[day - 1]).toBeCloseTo(day * day - day / 100, 10));
  });

  test('says where a formula has no value', () => {
    expect(() => path({ scaleFormula: 'sqrt(X)', start: -2 }, 10)).toThrow('no value at X = -2');
  });

  test('says when a path explodes', () => {
    expect(() => path({ speed: 1000 }, 10)).toThrow('exploded');
  });
});

describe('a truncation level given directly', () => {
  test.each(['gamma', 'inverse-gaussian'] as const)('cuts the %s series where the same tolerance would', (name) => {
    const driver = createSubordinator(name, 0.3291, 0.3954);
    const { rate, varianceShortfall, shotMean } = driver.shots(1e-3);
    expect(driver.shots(0.5, rate)).toMatchObject({
      rate: expect.closeTo(rate, 9),
      varianceShortfall: expect.closeTo(varianceShortfall, 12),
      shotMean: [expect.closeTo(shotMean[0], 12)],
    });
  });

  test("keeps the moments at the paper's tau = 20, far beyond where shots underflow", () => {
    const noise = mixtureShots([{ intensity: 0.012, jump: [3] }], 0.5, 20);
    expectMoments(seriesIncrements(noise, createStream('deep'), COUNT, 20)[0], 0.72, 2.16);
  });
});

test('a spread keeps the means and the covariance, and raises each variance by exp(spread²)', () => {
  const noise = mixtureShots([{ intensity: 2, jump: [1, 0.5], spread: 0.5 }], 1e-6);
  const [first, second] = seriesIncrements(noise, createStream('spread'), COUNT, 0.5);
  expectMoments(first, 1, Math.exp(0.25));
  expectMean(
    first.map((value, i) => (value - 1) * (second[i] - 0.5)),
    0.5,
  );
});
