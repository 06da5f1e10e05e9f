import { expect, test } from 'vitest';
import { CorrelationFilter, weeklyCorrelations } from '../../../../src-engine/evaluation/portfolio/correlation.ts';
import { type JointMoves, simulateJointly } from '../../../../src-engine/evaluation/portfolio/joint-paths.ts';
import { condenseDraws, drawRestorer } from '../../../../src-engine/evaluation/portfolio/outlook.ts';
import { worstWeeks } from '../../../../src-engine/evaluation/portfolio/stress.ts';
import { trafficLights } from '../../../../src-engine/evaluation/risk/traffic-light.ts';
import { dot } from '../../../../src-engine/numeric/least-squares.ts';
import { normalQuantile } from '../../../../src-engine/numeric/special.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { evenDay, factorReturns, panelOf } from '../../../support/book.ts';

const COUNT = 20_000;
const normals = new Float64Array(COUNT).map((_, i) => normalQuantile((i + 0.5) / COUNT));

function simulate(returns: Float64Array[], dayCount: number, isSynchronous = true): JointMoves {
  const panel = panelOf(returns, isSynchronous);
  const origin = panel.dates.length;
  const days = new Array(dayCount).fill(evenDay(returns.length));
  const laws = returns.map(() => new Array(dayCount).fill(condenseDraws(normals, COUNT)));
  const { standIns } = new CorrelationFilter(panel, origin);
  return simulateJointly({ panel, origin, standIns, days, laws, drawCount: COUNT, random: createStream(1) });
}

const correlationOf = (one: Float64Array, other: Float64Array) =>
  dot(one, other) / Math.sqrt(dot(one, one) * dot(other, other));

test('each asset keeps its own law, and assets that crashed together do so again', () => {
  const returns = factorReturns(2, 2000, 0.3, 'crash').map((values) =>
    values.map((value, day) => (day % 100 === 0 ? value / 4 - 5 : value)),
  );
  const [[one], [other]] = simulate(returns, 1);
  const ascending = one.slice().sort();
  for (const rank of [0, 200, 5000, 19_000]) expect(ascending[rank]).toBeCloseTo(normals[rank], 2);
  const shareBoth = (sign: number) =>
    one.filter((move, path) => sign * move > 2.33 && sign * other[path] > 2.33).length / (0.01 * COUNT);
  expect(shareBoth(-1)).toBeGreaterThan(0.8);
  expect(shareBoth(1)).toBeLessThan(0.3);
});

test('a law of few draws is restored to more', () => {
  const few = new Float64Array(500).map((_, i) => normalQuantile((i + 0.5) / 500));
  const restored = drawRestorer(COUNT)(condenseDraws(few, COUNT));
  for (const rank of [200, 5000, 19_000]) expect(restored[rank]).toBeCloseTo(normals[rank], 2);
});

test('correlations are higher after a fall than after a rise', () => {
  const moves = simulate(factorReturns(6, 2000, 0.4, 'fall'), 2);
  const after = (sign: number) => {
    const paths = [...normals.keys()].filter(
      (path) => sign * moves.reduce((total, [first]) => total + first[path], 0) > 6,
    );
    const [one, other] = moves.map(([, second]) => Float64Array.from(paths, (path) => second[path]));
    return correlationOf(one, other);
  };
  // Each has a standard error of about 0.02.
  expect(after(-1) - after(1)).toBeGreaterThan(0.06);
});

test('a market that follows another by a day is tied to it over a week', () => {
  const [early, own] = factorReturns(2, 2000, 0, 'lag');
  const late = own.map((value, day) => 0.6 * value + 0.8 * (early[day - 1] ?? 0));
  const [one, other] = simulate([early, late], 5, false).map((days) =>
    normals.map((_, path) => days.reduce((total, day) => total + day[path], 0)),
  );
  const panel = panelOf([early, late], false);
  // Four of a week's five days overlap.
  expect(weeklyCorrelations(panel, new CorrelationFilter(panel, 2000).standIns)[1]).toBeCloseTo(0.64, 0.8);
  expect(correlationOf(one, other)).toBeCloseTo(0.9 * 0.64, 0.8);
});

test('the worst weeks do not overlap, and say how much of the book had prices', () => {
  const falling = new Float64Array(30).fill(-2, 3, 8).fill(-1, 20, 25);
  const weeks = worstWeeks(panelOf([falling, new Float64Array(30).fill(NaN, 0, 10)]), Float64Array.of(300, 100));
  expect(weeks).toMatchObject([
    { profit: expect.closeTo(300 * Math.expm1(-0.1)), known: 75, worst: 0 },
    { profit: expect.closeTo(300 * Math.expm1(-0.05)), known: 100 },
  ]);
});

test('the traffic light turns yellow at 5 breaches and red at 10', () => {
  const zones = [4, 5, 9, 10].map((breaches) => {
    const records = [{ name: 'own', risk: [{ valueAtRisk: new Float64Array(250).fill(1) }] }];
    return trafficLights({
      plan: { risk: { horizon: 1, levels: [99] } },
      records,
      loss: new Float64Array(250).fill(2, 0, breaches),
    })[0].zone;
  });
  expect(zones).toEqual(['green', 'yellow', 'yellow', 'red']);
});
