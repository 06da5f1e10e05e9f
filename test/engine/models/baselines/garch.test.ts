import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepareHistory } from '../../../../src-engine/market/prepare-history.ts';
import {
  garchAt,
  garchObjective,
  nextVariance,
  startingPoint,
} from '../../../../src-engine/models/baselines/garch-likelihood.ts';
import { garch } from '../../../../src-engine/models/baselines/garch.ts';
import { withNumericalGradient } from '../../../../src-engine/numeric/derivatives.ts';
import { logGamma } from '../../../../src-engine/numeric/special.ts';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { drawGamma } from '../../../../src-engine/random/gamma.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { readSeries } from '../../../../src-engine/reading/read-series.ts';
import { fileSource } from '../../../../src-main/jobs/file-source.ts';
import { dailyHistory } from '../../../support/daily-data.ts';
import { fitTo, historyOf } from '../../../support/forecasting.ts';
import { hasMarketData, marketFile } from '../../../support/market-data.ts';

function studentLogDensity(x: number, degrees: number): number {
  const constant = logGamma((degrees + 1) / 2) - logGamma(degrees / 2) - 0.5 * Math.log(Math.PI * degrees);
  return constant - ((degrees + 1) / 2) * Math.log1p((x * x) / degrees);
}

const truth = { mu: 0.05, omega: 0.04, alpha: 0.03, gamma: 0.12, beta: 0.87, nu: 7 };
const random = createStream('garch');
let level = 1;
const returns = new Float64Array(5000).map(() => {
  const shock = random.normal() * Math.sqrt((level * (truth.nu - 2)) / (2 * drawGamma(random, truth.nu / 2)));
  level = truth.omega + (truth.alpha + (shock < 0 ? truth.gamma : 0)) * shock ** 2 + truth.beta * level;
  return truth.mu + shock;
});
const withGaps = returns.slice(0, 200).map((value, row) => (row % 17 === 5 ? NaN : value));

test.skipIf(!hasMarketData)("gives fGarch's estimates on the DEM/GBP benchmark", async () => {
  const { series } = readSeries([fileSource(marketFile('series', 'dem_gbp_returns_1984_1991.csv.gz'))], {});
  const { parameters } = (await fitTo(garch, prepareHistory(series).history)).summarise();
  for (const [name, value] of Object.entries({ mu: -0.00619, omega: 0.010761, alpha: 0.153134, beta: 0.805974 })) {
    expect(Math.abs(parameters[name].estimate / value - 1)).toBeLessThan(3e-4);
  }
});

test('the gradient is that of the likelihood, in every form', () => {
  const moves = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 6, maxLength: 6 });
  const property = fc.property(fc.record({ asymmetric: fc.boolean(), student: fc.boolean() }), moves, (form, move) => {
    const point = startingPoint(form, 200).point.map((x, i) => x + move[i]);
    const objective = garchObjective(withGaps, form);
    const [exact, numerical] = [point.slice(), point.slice()];
    objective(point, exact);
    withNumericalGradient((x) => objective(x, x.slice()))(point, numerical);
    exact.forEach((slope, i) => expect(Math.abs(slope - numerical[i]) / (1 + Math.abs(slope))).toBeLessThan(1e-4));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("the likelihood is the sum of Student's log densities", () => {
  const form = { asymmetric: true, student: true };
  const point = Float64Array.of(0.1, -2, 2, -1, 1, 1);
  const model = garchAt(point, form);
  let current = nextVariance(model, 1 + model.mu ** 2, NaN);
  let plain = 0;
  for (const value of withGaps) {
    const scale = Math.sqrt((current * (model.degrees - 2)) / model.degrees);
    if (!Number.isNaN(value)) plain += Math.log(scale) - studentLogDensity((value - model.mu) / scale, model.degrees);
    current = nextVariance(model, current, value);
  }
  expect(garchObjective(withGaps, form)(point, point.slice())).toBeCloseTo(plain, 8);
});

test('recovers a GJR model with heavy tails, and its draws average to its mean', async () => {
  const options = { distribution: 'student', asymmetric: true };
  const { summarise, predict } = await fitTo(garch, historyOf({ returns }), { options });
  const { parameters } = summarise();
  for (const [name, value] of Object.entries(truth)) {
    // The width of a 95% interval is four standard errors.
    const { estimate, lower, upper } = parameters[name];
    expect(Math.abs(estimate - value), name).toBeLessThan(upper - lower);
  }
  const {
    mean: [forecast],
    draws: [draws],
  } = predict([{ first: 1, last: 5 }], 5000);
  expect(Math.abs(mean(draws) - forecast)).toBeLessThan(4 * Math.sqrt(variance(draws) / 5000));
});

test('forecasts the measured variance when the night adds to the returns', async () => {
  const realizedVariance = returns.map(() => 0.25 * Math.exp(0.1 * random.normal()));
  const history = historyOf({ realizedVariance, returns: random.fillNormal(returns.slice()) });
  expect((await fitTo(garch, history)).predict([{ first: 50, last: 50 }]).mean[0]).toBeCloseTo(0.25, 1);
});

test('says so when it has no returns to run on', async () => {
  const { parameters, warnings } = (await fitTo(garch, dailyHistory({ days: 300, kind: 'realized' }))).summarise();
  expect(parameters.mu).toBeUndefined();
  expect(warnings[0]).toMatch(/no returns/);
});

test.skipIf(!hasMarketData)('an interval at a bound is that of the profile likelihood', async () => {
  const { series } = readSeries([fileSource(marketFile('series', 'sp500_daily_arch.csv.gz'))], {});
  const options = { distribution: 'student', asymmetric: true };
  const { parameters } = (await fitTo(garch, prepareHistory(series).history, { options })).summarise();
  expect(parameters.alpha).toMatchObject({ estimate: 0, lower: 0, upper: expect.closeTo(0.0065, 3) });
});

test('returns without memory leave beta and the half-life open, and no interval shrinks to a point', async () => {
  const history = historyOf({ returns: createStream('no memory').fillNormal(new Float64Array(1500)) });
  const { fit, summarise } = await fitTo(garch, history, { options: { distribution: 'student', asymmetric: true } });
  const { parameters } = summarise();
  for (const [name, { lower, upper }] of Object.entries(parameters)) expect(upper - lower, name).toBeGreaterThan(0.005);
  expect(parameters.beta.upper - parameters.beta.lower).toBeGreaterThan(0.9);
  expect(parameters.nu.upper).toBeGreaterThan(100);
  expect(garch.sections(fit, history)[1].blocks).toHaveLength(7);
});
