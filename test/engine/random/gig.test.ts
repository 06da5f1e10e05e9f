import { expect, test } from 'vitest';
import { gigCdf, type Gig } from '../../../src-engine/numeric/gig.ts';
import { exponentialOf, GigSampler } from '../../../src-engine/random/gig.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { reference } from '../../support/reference.ts';

const extremes = [
  { lambda: 0, kappa: 1e-8, eta: 1 },
  { lambda: 0.01, kappa: 1e-6, eta: 5 },
  { lambda: -40, kappa: 1e-3, eta: 1 },
  { lambda: 2, kappa: 1e4, eta: 0.1 },
];

test.each<Gig>([...reference.gig.rows, ...extremes])(
  'draws follow GIG($lambda, $kappa, $eta), tails included',
  (law) => {
    const count = 100_000;
    const draws = new GigSampler(law).fill(createStream(1), new Float64Array(count)).sort();
    for (const p of [0.0003, 0.002, 0.02, 0.2, 0.5, 0.8, 0.98, 0.998, 0.9997]) {
      expect(Math.abs(gigCdf(law, draws[Math.round(p * count)]) - p)).toBeLessThan(
        4 * Math.sqrt((p * (1 - p)) / count),
      );
    }
  },
);

test('refuses parameters that are no law', () => {
  expect(() => new GigSampler({ lambda: 1, kappa: 0, eta: 1 })).toThrow(RangeError);
});

test('the series that places a draw in its strip equals Math.exp to rounding', () => {
  for (let x = -0.1; x < 0.1; x += 1e-4) {
    expect(Math.abs(exponentialOf(x) / Math.exp(x) - 1)).toBeLessThanOrEqual(2 * Number.EPSILON);
  }
});
