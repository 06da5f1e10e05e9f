import { expect, test } from 'vitest';
import { gigLogDensity } from '../../../../src-engine/numeric/gig.ts';
import { integrate } from '../../../../src-engine/numeric/quadrature.ts';
import { mean, sum, variance } from '../../../../src-engine/numeric/statistics.ts';
import { logNoiseDensity } from '../../../../src-engine/processes/harris/hidden/emissions.ts';
import { HarrisFilter } from '../../../../src-engine/processes/harris/hidden/filter.ts';
import { plainKernel } from '../../../../src-engine/processes/harris/hidden/kernel.ts';
import {
  type Lattice,
  logsOf,
  type Measures,
  widened,
} from '../../../../src-engine/processes/harris/hidden/lattice.ts';
import { StateProjection } from '../../../../src-engine/processes/harris/hidden/projection.ts';
import type { HiddenParameters } from '../../../../src-engine/processes/harris/hidden/parameters.ts';
import { hiddenProblem } from '../../../../src-engine/processes/harris/hidden/posterior.ts';
import { ladderOn } from '../../../../src-engine/processes/harris/hidden/slow-level.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { hiddenMeasures, hiddenRanks, uniformityPValues } from '../../../support/harris.ts';

const single: HiddenParameters = {
  alpha: 3,
  law: { lambda: -2, kappa: 4, eta: 1 },
  noise: { samplingShape: 7.5, burstShape: 20 },
  slow: null,
};
const layered: HiddenParameters = { ...single, slow: { mobility: 0.2, logDeviation: 0.6 } };
const cases = [
  { name: 'one factor', parameters: single },
  { name: 'a slow level', parameters: layered },
];

/** With missing values, zeros, and measures of half the usual number of returns. */
function sampleOf(parameters: HiddenParameters, length: number, levelCount: number) {
  const values = hiddenMeasures(parameters, 26, length, createStream(1)).map((x, i) =>
    i % 17 === 3 ? NaN : i % 29 === 5 ? 0 : x,
  );
  const measures = { values, counts: values.map((_, i) => (i % 7 === 0 ? 7.5 : 15)) };
  return { measures, ...hiddenProblem(measures, 26, levelCount, parameters.slow !== null) };
}

/** The forward algorithm with the full transition matrix and a density evaluated for each state. */
function textbookLogLikelihood(
  { values, counts }: Measures,
  lattice: Lattice,
  { alpha, law, noise, slow }: HiddenParameters,
) {
  const { origin, binWidth } = lattice;
  const slowLogs = logsOf(lattice.slow, binWidth);
  const { weights, up, down } = ladderOn(slowLogs, slow);
  const states = [...slowLogs].flatMap((slowLog, rung) =>
    Array.from(logsOf(lattice.fast, binWidth), (log, level) => {
      const weight = Math.exp(gigLogDensity(law, Math.exp(origin + log)) + origin + log) * 4 * binWidth;
      return { rung, level, weight, log: slowLog + log };
    }),
  );
  const stay = Math.exp(-alpha / 26);
  const transitions = states.map((to) =>
    Float64Array.from(states, ({ rung, level }) => {
      const climb = [down[rung], 1 - up[rung] - down[rung], up[rung]][to.rung - rung + 1] ?? 0;
      return climb * ((level === to.level ? stay : 0) + (1 - stay) * to.weight);
    }),
  );
  let masses = Float64Array.from(states, ({ rung, weight }) => weights[rung] * weight);
  return sum(
    values.map((value, step) => {
      const density = logNoiseDensity(noise, counts[step] / 15);
      const binned = Math.round((Math.log(value) - origin) / binWidth) * binWidth;
      const before = sum(masses);
      masses = masses.map(
        (_, to) =>
          sum(transitions[to].map((p, from) => (p * masses[from]) / before)) *
          (value > 0 ? density(binned - states[to].log) : 1),
      );
      return Math.log(sum(masses));
    }),
  );
}

test.each(cases)('the filter with $name is the textbook forward algorithm', ({ parameters }) => {
  const { measures, lattice, observations } = sampleOf(parameters, 40, 24);
  const logLikelihood = new HarrisFilter(lattice, parameters, 26).advance(observations);
  expect(logLikelihood).toBeCloseTo(textbookLogLikelihood(measures, lattice, parameters), 3);
});

test.each(cases)('the SIMD and plain kernels agree with $name, across blocks and in pieces', ({ parameters }) => {
  const { lattice, observations } = sampleOf(parameters, 9000, 16);
  const [simd, plain] = [
    new HarrisFilter(lattice, parameters, 26),
    new HarrisFilter(lattice, parameters, 26, plainKernel),
  ];
  expect(simd.advance(observations, 0, 1) + simd.advance(observations, 1)).toBeCloseTo(plain.advance(observations), 8);
  simd.state.masses.forEach((mass, state) =>
    expect((mass / plain.state.masses[state]) * (plain.state.total / simd.state.total)).toBeCloseTo(1, 10),
  );
});

test.each([0.1, 1, 8])('the noise of %f times the usual count is a law with mean 1', (relativeCount) => {
  const density = logNoiseDensity(single.noise, relativeCount);
  const moment = (power: number) => {
    const term = (log: number) => density(log) * Math.exp(power * log);
    return integrate(term, -60, 0) + integrate(term, 0, 10);
  };
  expect(moment(0)).toBeCloseTo(1, 8);
  expect(moment(1)).toBeCloseTo(1, 8);
});

test('the ladder keeps its weights, and cannot be left', () => {
  const { weights, up, down } = ladderOn(Float64Array.of(-0.6, -0.3, 0, 0.3), layered.slow);
  for (let rung = 0; rung < 3; rung++)
    expect(weights[rung] * up[rung]).toBeCloseTo(weights[rung + 1] * down[rung + 1], 14);
  expect([down[0], up[3]]).toEqual([0, 0]);
});

test.each(cases)('simulated futures with $name average to the exact mean', ({ parameters }) => {
  const { lattice, observations } = sampleOf(parameters, 100, 24);
  const projection = new StateProjection(lattice, parameters, 26);
  projection.filter.advance(observations);
  const simulate = projection.simulator(new Float64Array(20).fill(1));
  const random = createStream(2);
  const paths = Array.from({ length: 10_000 }, () => {
    const measured = new Float64Array(20);
    simulate(new Float64Array(20), measured, random);
    return measured;
  });
  projection.expected(20).forEach((expected, step) => {
    const draws = Float64Array.from(paths, (path) => path[step]);
    expect(Math.abs(mean(draws) - expected)).toBeLessThan(4 * Math.sqrt(variance(draws) / draws.length));
  });
  expect(widened(lattice).fast.count % 8).toBe(0);
});

test('the sampler passes simulation-based calibration', async () => {
  const ranks = [];
  for (let run = 0; run < 50; run++)
    ranks.push(await hiddenRanks(`hidden${run}`, { length: 200, draws: 100, hasSlow: false }));
  expect(Math.min(...uniformityPValues(ranks))).toBeGreaterThan(0.001);
}, 120_000);
