import { chiSquareSurvival, logGamma, studentCdf } from '../../numeric/special.ts';
import { finite, mean, sum, variance } from '../../numeric/statistics.ts';
import { UNTESTED } from './diebold-mariano.ts';
import type { TestResult } from './diebold-mariano.ts';

// A series of breaches has one value an origin: 1 for a breach, 0 for none, NaN where nothing was scored.

const LEAST_STRAND = 20;

export interface BreachTests {
  /** Are there as many breaches as claimed? */
  kupiec: TestResult;
  /** Do they come one at a time? */
  christoffersen: TestResult;
  /** Both at once. */
  conditionalCoverage: TestResult;
}

function logLikelihood(breaches: number, count: number, rate = breaches / count): number {
  const others = count - breaches;
  return (breaches > 0 ? breaches * Math.log(rate) : 0) + (others > 0 ? others * Math.log1p(-rate) : 0);
}

function logChoose(count: number, chosen: number): number {
  return logGamma(count + 1) - logGamma(chosen + 1) - logGamma(count - chosen + 1);
}

/** With rare breaches a likelihood ratio is far from chi-square, so p sums the chances of the counts as extreme. */
function exactTest(
  observed: number,
  [least, most]: [number, number],
  statisticOf: (count: number) => number,
  logChanceOf: (count: number) => number,
): TestResult {
  const statistic = Math.max(0, statisticOf(observed));
  let tamer = 0;
  for (let count = least; count <= most; count++) {
    if (statisticOf(count) < statistic - 1e-9) tamer += Math.exp(logChanceOf(count));
  }
  return { statistic, p: Math.max(0, 1 - tamer) };
}

/** Kupiec (1995), under the binomial law. */
function kupiec(breaches: Float64Array, rate: number): TestResult {
  const scored = finite(breaches);
  const count = scored.length;
  if (count === 0) return UNTESTED;
  return exactTest(
    sum(scored),
    [0, count],
    (hits) => 2 * (logLikelihood(hits, count) - logLikelihood(hits, count, rate)),
    (hits) => logChoose(count, hits) + logLikelihood(hits, count, rate),
  );
}

/** Christoffersen's (1998) independence against a Markov chain, given the margins of the table of transitions. */
function christoffersen(breaches: Float64Array): TestResult {
  let pairs = 0;
  let from = 0;
  let to = 0;
  let repeats = 0;
  for (let i = 1; i < breaches.length; i++) {
    if (Number.isNaN(breaches[i - 1] + breaches[i])) continue;
    pairs++;
    from += breaches[i - 1];
    to += breaches[i];
    repeats += breaches[i - 1] * breaches[i];
  }
  if (pairs === 0) return UNTESTED;
  return exactTest(
    repeats,
    [Math.max(0, from + to - pairs), Math.min(from, to)],
    (both) => 2 * (logLikelihood(both, from) + logLikelihood(to - both, pairs - from) - logLikelihood(to, pairs)),
    (both) => logChoose(from, both) + logChoose(pairs - from, to - both) - logChoose(pairs, to),
  );
}

/** Every `horizon`th value from each start, so that forecasts do not overlap. None if they would be too short to fail. */
function strandsOf(values: Float64Array, horizon: number): Float64Array[] {
  if (horizon > 1 && values.length < LEAST_STRAND * horizon) return [];
  return Array.from({ length: horizon }, (_, start) =>
    new Float64Array(Math.ceil((values.length - start) / horizon)).map((_, i) => values[start + i * horizon]),
  );
}

/** The strand with the least p-value, which is multiplied by their number (Diebold, Gunther and Tay 1998). */
function bonferroni(results: TestResult[]): TestResult {
  const tested = results.filter(({ p }) => !Number.isNaN(p));
  if (tested.length === 0) return UNTESTED;
  const { statistic, p } = tested.reduce((least, result) => (result.p < least.p ? result : least));
  return { statistic, p: Math.min(1, p * tested.length) };
}

/** `rate` is the claimed chance of a breach. */
export function testBreaches(breaches: Float64Array, rate: number, horizon: number): BreachTests {
  const strands = strandsOf(breaches, horizon);
  const counts = strands.map((strand) => kupiec(strand, rate));
  const clusters = strands.map(christoffersen);
  const joint = counts.map((count, i) => {
    const statistic = count.statistic + clusters[i].statistic;
    return Number.isNaN(statistic) ? UNTESTED : { statistic, p: chiSquareSurvival(statistic, 2) };
  });
  return { kupiec: bonferroni(counts), christoffersen: bonferroni(clusters), conditionalCoverage: bonferroni(joint) };
}

/**
 * McNeil and Frey's (2000) test that expected shortfall is not too small: a one-sided t test that the loss over its
 * shortfall averages 1 at the breaches. `ratios` is NaN at the other origins.
 */
export function testShortfall(ratios: Float64Array, horizon: number): TestResult {
  return bonferroni(
    strandsOf(ratios, horizon).map((strand) => {
      const values = finite(strand);
      const statistic = (mean(values) - 1) / Math.sqrt(variance(values) / values.length);
      if (values.length < 3 || !Number.isFinite(statistic)) return UNTESTED;
      return { statistic, p: studentCdf(-statistic, values.length - 1) };
    }),
  );
}
