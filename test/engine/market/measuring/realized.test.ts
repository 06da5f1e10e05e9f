import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type DayEstimates, estimateDays, signature } from '../../../../src-engine/market/measuring/estimators.ts';
import * as realized from '../../../../src-engine/market/measuring/realized.ts';
import { type PreparationOptions, prepareHistory } from '../../../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../../../src-engine/market/series.ts';
import { mean } from '../../../../src-engine/numeric/statistics.ts';
import { asTrades, madeUpBars } from '../../../support/bars.ts';

const pricesOf = (series: MarketSeries, options?: Partial<PreparationOptions>) =>
  prepareHistory(series, options).prices ?? expect.unreachable('The data are daily.');
const meanOf = (days: DayEstimates[], name: keyof DayEstimates) => mean(Float64Array.from(days, (day) => day[name]));

describe('realized measures', () => {
  test('match the formulas written out in NumPy and SciPy', () => {
    const returns = Float64Array.of(0.1, -0.25, 0.05, 0, 0.3, -0.12, 1.4, -0.08, 0.2, -0.15);
    expect(realized.realizedVariance(returns)).toBeCloseTo(2.2083, 12);
    expect(realized.bipowerVariation(returns)).toBeCloseTo(0.6275331325545611, 12);
    expect(realized.medianRealizedVariance(returns)).toBeCloseTo(0.34827504335875653, 12);
    expect(realized.realizedQuarticity(returns)).toBeCloseTo(12.8535569, 12);
    expect(realized.downsideSemivariance(returns)).toBeCloseTo(0.1058, 12);
    expect(realized.jumpTest(returns).statistic).toBeCloseTo(2.449580244436124, 12);
    expect(realized.jumpTest(returns).pValue).toBeCloseTo(0.007151141858039154, 12);
  });

  test('the kernel is positive for any returns that are not all zero', () => {
    const ticks = fc
      .array(fc.integer({ min: -3, max: 3 }), { minLength: 1, maxLength: 200 })
      .filter((values) => values.some(Boolean));
    const property = fc.property(ticks, fc.integer({ min: 0, max: 100 }), (values, roughVariance) => {
      expect(realized.realizedKernel(Float64Array.from(values), roughVariance)).toBeGreaterThan(0);
    });
    fc.assert(property, { seed: 5 });
  });

  test.each([1, 5, 30])('at %i minutes are the plain sums over bars', (minutes) => {
    const { series } = madeUpBars({ days: 3, jumpsPerDay: 1, jumpSize: 0.4 });
    const { open = [], close = [] } = series.columns;
    estimateDays(pricesOf(series, { interval: `${minutes}m` })).forEach((estimates, day) => {
      const prices = [open[390 * day], ...close.slice(390 * day, 390 * (day + 1))].filter((_, i) => i % minutes === 0);
      const returns = prices.slice(1).map((price, i) => 100 * Math.log(price / prices[i]));
      expect(estimates.returnCount).toBe(390 / minutes);
      expect(estimates.variance).toBeCloseTo(
        returns.reduce((total, value) => total + value ** 2, 0),
        11,
      );
    });
  });

  // The true variance is 1 on each of 200 days. A day's estimate has a standard error of 0.25 at most, so the mean has 0.018.
  const flat = { days: 200, smile: 0, logVarianceDeviation: 0, calendar: 'weekdays' } as const;

  test('the kernel sees through the noise that the signature plot shows', () => {
    const prices = pricesOf(asTrades(madeUpBars({ ...flat, noise: 0.04 }).series));
    expect(Math.abs(meanOf(estimateDays(prices), 'kernel') - 1)).toBeLessThan(0.07);
    const { minutes, variance, standardError } = signature(prices, 0);
    expect(Math.abs(standardError[minutes.indexOf(30)] / (1.04 * Math.sqrt(2 / 13 / 200)) - 1)).toBeLessThan(0.1);
    for (const interval of [1, 5, 30]) {
      const expected = 1 + 2 * (390 / interval) * 0.04 ** 2;
      expect(Math.abs(variance[minutes.indexOf(interval)] - expected)).toBeLessThan(0.1);
    }
  });

  test('the median and bipower leave jumps out, and the test finds them at about its size', () => {
    const truth = madeUpBars({ ...flat, jumpsPerDay: 0.3 });
    const days = estimateDays(pricesOf(truth.series, { interval: '1m' }));
    expect(Math.abs(meanOf(days, 'median') - 1)).toBeLessThan(0.03);
    // A jump of size 1 leaks into its two products: pi sqrt(2 / (390 pi)) = 0.127.
    expect(Math.abs(meanOf(days, 'bipower') - 1 - (0.127 * truth.jumps.length) / 200)).toBeLessThan(0.03);
    const hasJump = (day: number) => truth.jumps.some((jump) => jump.day === day);
    expect(days.filter(({ jumpPValue }, day) => hasJump(day) && jumpPValue > 0.001)).toEqual([]);
    const calm = days.filter((_, day) => !hasJump(day));
    const rejected = calm.filter(({ jumpPValue }) => jumpPValue < 0.1).length;
    expect(Math.abs(rejected - 0.1 * calm.length)).toBeLessThan(3 * Math.sqrt(0.09 * calm.length));
  });
});
