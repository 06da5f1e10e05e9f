import { expect, test } from 'vitest';
import { genericSimulator } from '../../../../src-engine/processes/generic/simulator.ts';
import { columnOf } from '../../../../src-engine/processes/path-summaries.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { expectMean, expectMoments } from '../../../support/moments.ts';

function simulate(changes: object, days: number): (key: string) => Float64Array {
  const parameters = genericSimulator.parameters.parse(changes);
  const path = genericSimulator.simulate(parameters, { days, stepsPerDay: 1 }, createStream('generic'));
  return (key) => columnOf(path, key);
}

test('superposed factors have the sum of two Ornstein-Uhlenbeck autocovariances', () => {
  const spot = simulate({ substeps: 16 }, 120_000)('spot_variance');
  // A factor's variance is Var L / (2 rate), and values 150 days apart are as good as independent.
  const [slow, fast] = [0.06 / 25 / 0.04, (0.35 * 0.64) / 1.4];
  const apart = (shift: number) => spot.filter((_, day) => day % 150 === shift);
  expectMoments(apart(0), 1, slow + fast);
  const later = apart(5);
  expectMean(
    apart(0).map((value, i) => (value - 1) * (later[i] - 1)),
    slow * Math.exp(-0.1) + fast * Math.exp(-3.5),
  );
});

const oneFactor = { start: [0], factorDrifts: '0', factorLoadings: '1', link: '4', burnInDays: 0, substeps: 2 };
const changes = (levels: Float64Array) => levels.map((level, i) => level - (i > 0 ? levels[i - 1] : 0));

test('the price has its drift, and its Brownian motion the correlation asked for', () => {
  const column = simulate(
    { ...oneFactor, intensities: [0], driverBrownian: [3], correlations: [-0.5], priceDrift: '0.1 * V' },
    20_000,
  );
  expectMoments(column('return'), 0.4, 4);
  expectMean(
    changes(column('factor_1')).map((change, i) => change * (column('return')[i] - 0.4)),
    -0.5 * 3 * 2,
  );
});

test('the volatility multiplies only the scaled jumps, and jumps of one atom come together', () => {
  const jumps = { jumpLaw: 'compound-poisson', intensities: [1, 0.5], driverRates: [[2, 0]] };
  const column = simulate(
    { ...oneFactor, ...jumps, priceBrownian: 0, priceRates: [-1, 0], scaledPriceRates: [0, 4] },
    20_000,
  );
  expectMoments(column('return'), 0, 2 + (4 * 2 * 0.5) / 16);
  expectMean(
    changes(column('factor_1')).map((change, i) => (change - 0.5) * column('price_jump')[i]),
    -1,
  );
});

test.each([
  [{ factorDrifts: '-X1' }, '2 factors, but 1 is given for the drifts'],
  [{ factorLoadings: '1, 0; 1' }, 'loadings in row 2'],
  [{ factorDrifts: '-X1; -X3' }, 'uses "X3"'],
  [{ correlations: [0.8, 0.8] }, 'cannot add up to more than 1'],
  [{ priceRates: [1, 0], scaledPriceRates: [1, 0] }, 'Atom 1 has both'],
  [{ link: 'x - 2' }, 'variance is negative'],
  [{ priceDrift: 'ln(-V)' }, 'no value at X1'],
  [{ factorDrifts: 'X1^2; 0' }, 'exploded'],
])('%j is refused', (changed, message) => {
  expect(() => simulate(changed, 5)).toThrow(message);
});
