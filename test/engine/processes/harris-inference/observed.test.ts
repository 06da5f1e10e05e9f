import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gigMean, gigMeanLog, gigMoment } from '../../../../src-engine/numeric/gig.ts';
import { evenlySpaced, mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { gigAt, gigLogJacobian } from '../../../../src-engine/processes/harris/gig-coordinates.ts';
import { gibbsChain } from '../../../../src-engine/processes/harris/observed/gibbs.ts';
import { gigFrom, gigMarginal } from '../../../../src-engine/processes/harris/observed/gig-marginal.ts';
import {
  estimateByChanges,
  estimateByExpectation,
  estimateByLikelihood,
  pathLogLikelihood,
  problemOf,
} from '../../../../src-engine/processes/harris/observed/likelihood.ts';
import { discreteMarginal, normalMarginal } from '../../../../src-engine/processes/harris/observed/marginal.ts';
import {
  mergeNearValues,
  type ObservedPath,
  tallyPath,
} from '../../../../src-engine/processes/harris/observed/path.ts';
import { forecastPath, nextChange } from '../../../../src-engine/processes/harris/observed/prediction.ts';
import { drawDrift, driftPosterior } from '../../../../src-engine/processes/harris/price-equation.ts';
import { GigSampler } from '../../../../src-engine/random/gig.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { observe, uniformOnFive } from '../../../../src-engine/studies/harris/paper.ts';
import { gibbsRanks, uniformityPValues } from '../../../support/harris.ts';
import { reference } from '../../../support/reference.ts';

const { times, continuous, discrete } = reference.harrisLikelihood;
const pathOf = (values: number[]) => ({ times: Float64Array.from(times), values: Float64Array.from(values) });
const figure3 = { lambda: -2, kappa: 4, eta: 1 };

function gigProblem(path: ObservedPath) {
  const tally = tallyPath(path, false);
  return problemOf(tally, gigMarginal(tally));
}

function discreteProblem(path: ObservedPath, known?: Float64Array) {
  const tally = tallyPath(path, true);
  return problemOf(tally, discreteMarginal(tally, [1, 2, 3, 4, 5], known));
}

describe('against the reference', () => {
  test('the likelihood and the estimates of alpha for GIG Q', () => {
    const problem = gigProblem(pathOf(continuous.x));
    for (const { alpha, gig, logLik } of continuous.rows) {
      expect(pathLogLikelihood(problem, { alpha, law: Float64Array.from(gig) })).toBeCloseTo(logLik, 10);
    }
    expect(estimateByChanges(problem).alpha).toBeCloseTo(continuous.ndnjAlpha, 12);
    expect(estimateByLikelihood(problem).alpha).toBeCloseTo(continuous.alphaMLE, 6);
    expect(estimateByExpectation(problem).alpha).toBeCloseTo(continuous.alphaMLE, 6);
  });

  test('the likelihood and the estimates of alpha for discrete Q', () => {
    const problem = discreteProblem(pathOf(discrete.x), new Float64Array(5).fill(0.2));
    for (const { alpha, pmf, logLik } of discrete.rows) {
      expect(pathLogLikelihood(problem, { alpha, law: Float64Array.from(pmf) })).toBeCloseTo(logLik, 10);
    }
    expect(estimateByLikelihood(problem).alpha).toBeCloseTo(discrete.alphaMLEUniform, 6);
    expect(estimateByExpectation(problem).alpha).toBeCloseTo(discrete.alphaMLEUniform, 3);
  });

  test.each(['a', 'b'] as const)('the posterior mean of alpha by Gibbs-%s', (variant) => {
    const tally = tallyPath(pathOf(continuous.x), false);
    const chain = gibbsChain(
      problemOf(tally, normalMarginal(tally, true)),
      { variant, draws: 10_000, priorRate: 0.1 },
      createStream(1),
    );
    const alphas = Float64Array.from(chain, ({ alpha }) => alpha);
    // Gibbs-b's draws are worth about half as many independent ones.
    const standardError = Math.sqrt((2 * variance(alphas)) / alphas.length);
    expect(Math.abs(mean(alphas) - continuous.alphaPosteriorMeanExpPriorRate0p1)).toBeLessThan(4 * standardError);
  });

  test('the posterior of mu and beta, and joint draws from it', () => {
    const { returns, integratedVariance, prior, rows } = reference.muBetaPosterior;
    for (const { dt, ...expected } of rows) {
      const [r, lengths, variances] = [returns, dt, integratedVariance].map((column) => Float64Array.from(column));
      const posterior = driftPosterior({ returns: r, lengths, variances }, prior);
      for (const [name, value] of Object.entries(posterior)) expect(value).toBeCloseTo(expected[name], 12);
      const random = createStream(1);
      const totals = new Float64Array(20_000).map(() =>
        Object.values(drawDrift(posterior, random)).reduce((a, b) => a + b),
      );
      const ratio = variance(totals) / (expected.varMu + expected.varBeta + 2 * expected.cov);
      expect(Math.abs(ratio - 1)).toBeLessThan(4 * Math.sqrt(2 / totals.length));
    }
  });
});

test('the maximum likelihood GIG law has the moments of the fresh values', () => {
  const problem = gigProblem(observe(new GigSampler(figure3), 3, evenlySpaced(0, 400, 4000), createStream(1)));
  const law = gigFrom(estimateByLikelihood(problem).law);
  const { fresh } = problem.tally;
  expect(gigMean(law)).toBeCloseTo(mean(fresh), 4);
  expect(gigMoment(law, -1)).toBeCloseTo(mean(fresh.map((x) => 1 / x)), 4);
  expect(gigMeanLog(law)).toBeCloseTo(mean(fresh.map(Math.log)), 4);
});

test('EM and maximum likelihood agree where the probabilities of Q are unknown', () => {
  const problem = discreteProblem(observe(uniformOnFive, 4, evenlySpaced(0, 100, 500), createStream(2)));
  const [direct, iterated] = [estimateByLikelihood(problem), estimateByExpectation(problem)];
  expect(iterated.alpha).toBeCloseTo(direct.alpha, 3);
  direct.law.forEach((probability, atom) => expect(iterated.law[atom]).toBeCloseTo(probability, 4));
});

test('alpha is the bound where all neighbours differ, and 0 where none do', () => {
  const restless = gigProblem(pathOf([1, 2, 3, 4, 5, 6, 7, 8]));
  expect(estimateByLikelihood(restless).alpha).toBe(restless.greatestAlpha);
  expect(estimateByLikelihood(gigProblem(pathOf(new Array(8).fill(2)))).alpha).toBe(0);
});

test('the printed Gibbs-b tends to (1 - exp(-alpha d)) / d, and the corrected one to alpha', () => {
  const problem = gigProblem(observe(new GigSampler(figure3), 10, evenlySpaced(0, 400, 4001), createStream(3)));
  const meanAlpha = (variant: 'b' | 'b-printed') =>
    mean(Float64Array.from(gibbsChain(problem, { variant, draws: 100 }, createStream(1)), ({ alpha }) => alpha));
  // The standard errors of these two estimators are 0.076 and 0.21.
  expect(Math.abs(meanAlpha('b-printed') - 10 * (1 - Math.exp(-1)))).toBeLessThan(0.3);
  expect(Math.abs(meanAlpha('b') - 10)).toBeLessThan(0.84);
});

test.each([
  ['a', false],
  ['b', false],
  ['a', true],
  ['b', true],
] as const)('Gibbs-%s passes simulation-based calibration (discrete Q: %s)', (variant, isDiscrete) => {
  const ranks = Array.from({ length: 80 }, (_, run) => gibbsRanks(`${variant}${run}`, variant, isDiscrete, 60));
  expect(Math.min(...uniformityPValues(ranks))).toBeGreaterThan(0.001);
});

test('the Jacobian of the GIG coordinates matches finite differences', () => {
  const logRatio = (point: number[]) => {
    const at = (axis: number, step: number) =>
      Object.values(gigAt(...(point.map((x, i) => (i === axis ? x + step : x)) as [number, number, number])));
    const [a, b, c] = [0, 1, 2].map((axis) => at(axis, 1e-5).map((value, i) => (value - at(axis, -1e-5)[i]) / 2e-5));
    const determinant =
      a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
    return Math.log(Math.abs(determinant)) - gigLogJacobian(point[1], point[2], gigAt(point[0], point[1], point[2]));
  };
  const coordinate = fc.double({ min: -2, max: 1, noNaN: true });
  const property = fc.property(coordinate, coordinate, coordinate, (...point) => {
    expect(logRatio(point)).toBeCloseTo(logRatio([0, 0, 0]), 5);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('near neighbours are merged into their average, and equal ones are left exactly as they are', () => {
  expect([...mergeNearValues(Float64Array.of(1, 1.5, 2, 5, 9, 9.5), 0.5)]).toEqual([1.5, 1.5, 1.5, 5, 9.25, 9.25]);
  expect([...mergeNearValues(Float64Array.of(0.1, 0.1, 0.1, 0.7), 0)]).toEqual([0.1, 0.1, 0.1, 0.7]);
});

test('bands hold the last value until a jump is likely, and end as the HPD interval of Q', () => {
  const path = pathOf(continuous.x);
  const posterior = { marginal: gigProblem(path).marginal, draws: [{ alpha: 3, law: Float64Array.of(-2, 4, 1) }] };
  const ahead = Float64Array.of(0.01, 50).map((days) => days + times.at(-1));
  const [{ lower, upper }] = forecastPath(path, posterior, { times: ahead, levels: [90] }, createStream(1)).bands;
  expect([lower[0], upper[0]]).toEqual([continuous.x.at(-1), continuous.x.at(-1)]);
  const { lo, hi } = reference.gig.rows[1].hpd[1];
  // The ends of a 90% interval from 2,000 draws vary by about 0.02.
  expect(Math.max(Math.abs(lower[1] - lo), Math.abs(upper[1] - hi))).toBeLessThan(0.08);
});

test('the wait for a change leaves out jumps back onto the same value', () => {
  const law = new Float64Array(5).fill(0.2);
  const wait = nextChange(discreteProblem(pathOf(discrete.x), law).marginal, [{ alpha: 2, law }], 3);
  expect(wait.mean).toBeCloseTo(1 / 1.6, 12);
  expect(wait.probabilityWithin(1)).toBeCloseTo(1 - Math.exp(-1.6), 12);
});
