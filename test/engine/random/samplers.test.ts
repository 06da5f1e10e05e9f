import { expect, test } from 'vitest';
import { gammaCdf, gammaSurvival, normalCdf } from '../../../src-engine/numeric/special.ts';
import { quantile, sorted } from '../../../src-engine/numeric/statistics.ts';
import { drawGamma, fillGamma } from '../../../src-engine/random/gamma.ts';
import { drawInverseGaussian } from '../../../src-engine/random/inverse-gaussian.ts';
import { drawPoisson } from '../../../src-engine/random/poisson.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

const COUNT = 40_000;

/** Compares the sample's CDF with the law's at a few of its quantiles, to four standard errors. */
function expectLaw(sample: Float64Array, cdf: (x: number) => number) {
  const ascending = sorted(sample);
  for (const share of [0.002, 0.02, 0.2, 0.5, 0.8, 0.98, 0.998]) {
    const point = quantile(ascending, share);
    const expected = cdf(point);
    const found = ascending.filter((value) => value <= point).length / COUNT;
    expect(Math.abs(found - expected)).toBeLessThan(4 * Math.sqrt((expected * (1 - expected)) / COUNT) + 1 / COUNT);
  }
}

const drawn = (draw: () => number) => new Float64Array(COUNT).map(draw);

test.each([0.05, 0.7, 1, 2.5, 300])('gamma draws of shape %f follow the law, singly and in batches', (shape) => {
  const random = createStream('gamma', `${shape}`);
  expectLaw(
    drawn(() => drawGamma(random, shape)),
    (x) => gammaCdf(x, shape),
  );
  expectLaw(fillGamma(random, new Float64Array(COUNT), shape, 3), (x) => gammaCdf(x / 3, shape));
});

test.each([0.02, 3, 9.9, 10, 47.5, 20_000])('Poisson draws of mean %f follow the law', (mean) => {
  const random = createStream('poisson', `${mean}`);
  expectLaw(
    drawn(() => drawPoisson(random, mean)),
    (x) => gammaSurvival(mean, Math.floor(x) + 1),
  );
});

test.each([1e-10, 0.5, 40])('inverse Gaussian draws of mean 2 and shape %f follow the law', (shape) => {
  const random = createStream('inverse Gaussian', `${shape}`);
  const cdf = (x: number) =>
    normalCdf(Math.sqrt(shape / x) * (x / 2 - 1)) + Math.exp(shape) * normalCdf(-Math.sqrt(shape / x) * (x / 2 + 1));
  expectLaw(
    drawn(() => drawInverseGaussian(random, 2, shape)),
    cdf,
  );
});
