import { expect, test } from 'vitest';
import { ewma } from '../../../../src-engine/models/baselines/ewma.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { dailyHistory } from '../../../support/daily-data.ts';
import { fitTo, historyOf } from '../../../support/forecasting.ts';

test("follows RiskMetrics' recursion, at every horizon", async () => {
  const history = dailyHistory({ days: 500 });
  const expected = history.days.variance.reduce((average, value) => 0.94 * average + 0.06 * value);
  const { mean } = (await fitTo(ewma, history)).predict([
    { first: 1, last: 1 },
    { first: 1, last: 22 },
  ]);
  for (const value of mean) expect(value).toBeCloseTo(expected, 9);
});

test('recovers the decay of a series that it generates', async () => {
  const random = createStream('ewma');
  let level = 1;
  const realizedVariance = new Float64Array(1500).map(() => {
    const value = level * Math.exp(0.3 * random.normal() - 0.045);
    level = 0.8 * level + 0.2 * value;
    return value;
  });
  const { summarise } = await fitTo(ewma, historyOf({ realizedVariance }), { options: { estimateDecay: true } });
  const { estimate, lower, upper } = summarise().parameters.decay;
  expect(Math.abs(estimate - 0.8)).toBeLessThan(upper - lower);
  expect(upper - lower).toBeLessThan(0.08);
});
