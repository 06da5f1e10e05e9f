import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prepareHistory } from '../../../../src-engine/market/prepare-history.ts';
import { autoModel } from '../../../../src-engine/models/auto/auto.ts';
import { shareOut } from '../../../../src-engine/models/auto/mixture.ts';
import { logHar } from '../../../../src-engine/models/baselines/har.ts';
import type { Model } from '../../../../src-engine/models/model.ts';
import { findModel } from '../../../../src-engine/models/registry.ts';
import { stretchDraws } from '../../../../src-engine/models/stretch.ts';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { madeUpBars } from '../../../support/bars.ts';
import { dailyHistory } from '../../../support/daily-data.ts';
import { fitTo, historyOf } from '../../../support/forecasting.ts';

const auto = findModel('auto');
const NEXT = [{ first: 1, last: 1 }];

/** log-HAR with its forecasts multiplied by `bias` and the logs of its draws stretched by `width`. */
function spoiled(name: string, bias: number, width: number): Model {
  return {
    ...logHar,
    name,
    predictor(fit) {
      const predict = logHar.predictor(fit);
      return (history, request) => {
        const { mean, draws } = predict(history, request);
        return {
          mean: mean.map((x) => bias * x),
          draws: draws.map((values) => stretchDraws(values, { lower: width, upper: width }).map((x) => bias * x)),
        };
      };
    },
  };
}

describe('learning', () => {
  const history = dailyHistory({ days: 1500 });
  const combine = (...members: Model[]) =>
    fitTo(autoModel(members), history, { options: { members: members.map(({ name }) => name) } });

  test('weight leaves a biased member, and the mean is the weighted mean', async () => {
    const { summarise, predict } = await combine(spoiled('high', 2, 1), logHar);
    const { estimate } = summarise().parameters.high;
    expect(estimate).toBeLessThan(0.12);
    expect(predict(NEXT).mean[0]).toBeCloseTo((1 + estimate) * (await fitTo(logHar, history)).predict(NEXT).mean[0], 9);
  });

  test.each([0.75, 1, 1.3])('bands %f times their due width are brought most of the way back', async (width) => {
    const spreadOf = ({ predict }: Awaited<ReturnType<typeof fitTo>>) =>
      Math.sqrt(variance(predict(NEXT, 4000).draws[0].map(Math.log)));
    const ratio = spreadOf(await combine(spoiled('member', 1, width))) / spreadOf(await fitTo(logHar, history));
    // The 360 trials of a regime tell a width to 5%, and the prior keeps a fifth of the error.
    expect(Math.abs(Math.log(ratio))).toBeLessThan(0.11);
  });

  test('a member is never fitted to the rows that it is then tested on', async () => {
    const seen: [fitted: number, known: number][] = [];
    const spy: Model = {
      ...logHar,
      fit: async (window, ...rest) => ({ rows: window.days.time.length, fit: await logHar.fit(window, ...rest) }),
      predictor(state) {
        const { rows, fit } = state as { rows: number; fit: unknown };
        const predict = logHar.predictor(fit);
        return (known, request) => {
          // The trials ask for no draws. The final fit is sampled for the law of its draws, which is scored against nothing.
          if (request.drawCount === 0) seen.push([rows, known.days.time.length]);
          expect(request.future.time[0]).toBeGreaterThan(known.days.time[known.days.time.length - 1]);
          return predict(known, request);
        };
      },
    };
    await combine(spy);
    expect(seen).toHaveLength(750 - 21);
    expect(seen.every(([fitted, known]) => fitted <= known)).toBe(true);
  });
});

describe('any kind of data', () => {
  test.each([
    [4, 'priced', /No model can be fitted to these 4 days/],
    [60, 'realized', /too few to test the models on/],
    [90, 'returns', /too few to test the models on/],
  ] as const)('%i days of kind %s get a forecast and a note', async (days, kind, note) => {
    const { summarise, predict } = await fitTo(auto, dailyHistory({ days, kind }));
    const {
      mean: [forecast],
      draws: [draws],
    } = predict([{ first: 1, last: 22 }], 2000);
    expect(summarise().warnings.join()).toMatch(note);
    expect(Math.abs(Math.log(mean(draws) / forecast))).toBeLessThan(0.25);
  });

  test('six days of bars are forecast by slot', async () => {
    const { history } = prepareHistory(madeUpBars({ days: 6, barMinutes: 5 }).series);
    const { parameters } = (await fitTo(auto, history, { step: '15m' })).summarise();
    expect(Object.keys(parameters).filter((name) => parameters[name].estimate > 0)).toEqual([
      'rough',
      'carma-log',
      'recent-mean',
    ]);
  });

  test('gaps, stale stretches and wild days never give a broken number', async () => {
    const stretch = fc.tuple(fc.constantFrom(NaN, 0, 1e-3, 1, 1, 1, 40), fc.integer({ min: 1, max: 45 }));
    const property = fc.asyncProperty(
      fc.array(stretch, { maxLength: 8 }),
      fc.boolean(),
      async (stretches, realized) => {
        const random = createStream('awkward');
        const scales = [1, 1, 1, ...stretches.flatMap(([scale, length]) => new Array<number>(length).fill(scale))];
        const returns = Float64Array.from(scales, (scale) => scale * random.normal());
        const history = historyOf(realized ? { returns, realizedVariance: returns.map((x) => x * x) } : { returns });
        const { mean, draws } = (await fitTo(auto, history, { purpose: 'rolling' })).predict(
          [...NEXT, { first: 1, last: 300 }],
          100,
        );
        expect(mean.every((x) => x > 0 && x < 1e7)).toBe(true);
        expect(draws.every((values) => values.every((x) => x >= 0 && x < Infinity))).toBe(true);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('a model that cannot join is named', async () => {
    const history = dailyHistory({ days: 40 });
    await expect(fitTo(auto, history, { options: { members: ['auto'] } })).rejects.toThrow(/cannot combine/);
    const { warnings } = (await fitTo(auto, history, { options: { members: ['ewma', 'har'] } })).summarise();
    expect(warnings[0]).toMatch(/The har model is left out/);
  });
});

test('draws are shared out in full, each member within one of its due', () => {
  const weights = Float64Array.of(0.7, 0.001, 0.299);
  const property = fc.property(fc.nat(5000), (count) => {
    const shares = shareOut(weights, count, createStream(count));
    expect(shares.reduce((a, b) => a + b)).toBe(count);
    shares.forEach((share, i) => expect(Math.abs(share - weights[i] * count)).toBeLessThan(1));
  });
  fc.assert(property, { seed: 1 });
});
