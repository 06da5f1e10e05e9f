import { expect, test } from 'vitest';
import { widened } from '../../../../src-engine/processes/harris/hidden/lattice.ts';
import { hiddenProblem } from '../../../../src-engine/processes/harris/hidden/posterior.ts';
import { RecentBias } from '../../../../src-engine/processes/harris/hidden/recent-bias.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { hiddenMeasures } from '../../../support/harris.ts';

function logFactorAfter(alpha: number, scale: number): number {
  const parameters = {
    alpha,
    law: { lambda: -2, kappa: 4, eta: 1 },
    noise: { samplingShape: 6, burstShape: 9 },
    slow: null,
  };
  const measures = {
    values: hiddenMeasures(parameters, 1, 1500, createStream('bias')),
    counts: new Float64Array(1500).fill(15),
  };
  const { design, lattice } = hiddenProblem(measures, 1, 64, false);
  const bias = new RecentBias(widened(lattice), parameters, design);
  bias.advance({ ...measures, values: measures.values.map((value) => scale * value) });
  return Math.log(bias.factors(1)[0]);
}

// One step's error has a deviation of at most 0.75, and the average keeps 6% of that.
const ALLOWANCE = 3 * 0.06 * 0.75;

test("there is no bias on the model's own process", () => {
  expect(Math.abs(logFactorAfter(0.1, 1))).toBeLessThan(ALLOWANCE);
});

test('a process without memory is moved by the whole change in the level', () => {
  expect(Math.abs(logFactorAfter(50, 0.5) - Math.log(0.5))).toBeLessThan(ALLOWANCE);
});
