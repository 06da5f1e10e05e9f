import { describe, expect, test } from 'vitest';
import { createContext } from '../../../../src-engine/core/work.ts';
import { runBacktest } from '../../../../src-engine/evaluation/backtest/run.ts';
import { scoreBacktest } from '../../../../src-engine/evaluation/backtest/score.ts';
import { futureSteps } from '../../../../src-engine/market/calendar.ts';
import { type MarketHistory, measuresAt, sliceHistory, type Step } from '../../../../src-engine/market/history.ts';
import { prepareHistory } from '../../../../src-engine/market/prepare-history.ts';
import { harris, harrisLong, harrisPaper } from '../../../../src-engine/models/harris/models.ts';
import type { Model, Predictor } from '../../../../src-engine/models/model.ts';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { gigHarrisSimulator } from '../../../../src-engine/processes/harris/simulation/price-simulator.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { readSeries } from '../../../../src-engine/reading/read-series.ts';
import { fileSource } from '../../../../src-main/jobs/file-source.ts';
import { madeUpBars } from '../../../support/bars.ts';
import { hasMarketData, marketFile } from '../../../support/market-data.ts';

const { history } = prepareHistory(madeUpBars({ days: 70, barMinutes: 5, jumpsPerDay: 0.2 }).series);
const LEVELS = [25, 50, 75, 85, 90, 95];

function fitTo(model: Model, data: MarketHistory, step: Step, purpose: 'final' | 'rolling' = 'rolling', options = {}) {
  return model.fit(data, { step, purpose, options: model.options.parse(options) }, createContext('1'));
}

function predictFrom(predict: Predictor, data: MarketHistory, step: Step, drawCount: number) {
  const targets = [1, 2, 3].map((last) => ({ first: last, last })).concat({ first: 1, last: 3 });
  return predict(data, { targets, future: futureSteps(data, step, 3), drawCount, random: createStream(1) });
}

describe.each(
  [
    [harris, '15m'],
    [harris, 'day'],
    [harrisLong, 'day'],
    [harrisPaper, '15m'],
    [harrisPaper, 'day'],
  ].map(([model, step]) => ({ model: model as Model, step: step as Step })),
)('$model.name by $step', ({ model, step }) => {
  const rowCount = measuresAt(history, step).time.length;
  const start = sliceHistory(history, step, 0, rowCount - 4);
  const fitted = fitTo(model, start, step);

  test('draws average to the mean, join into paths, and give returns of the same variance', async () => {
    const { mean: means, draws, returns = [] } = predictFrom(model.predictor(await fitted), history, step, 6000);
    draws.forEach((sample, target) => {
      expect(Math.min(...sample)).toBeGreaterThanOrEqual(0);
      expect(Math.abs(mean(sample) - means[target])).toBeLessThan(4 * Math.sqrt(variance(sample) / sample.length));
    });
    expect(draws[3][7]).toBeCloseTo((draws[0][7] + draws[1][7] + draws[2][7]) / 3, 12);
    // The scale of returns is itself estimated, from as few as 66 days.
    const ratio = variance(returns[3]) / ((3 * means[3]) / (step === 'day' ? 1 : 26));
    expect(Math.abs(Math.log(ratio))).toBeLessThan(3 * Math.sqrt(2 / 66));
  });

  test('a forecast does not depend on the calls before it, or on the fit having been stored', async () => {
    const walked = model.predictor(await fitted);
    for (let end = rowCount - 4; end < rowCount; end++)
      predictFrom(walked, sliceHistory(history, step, 0, end), step, 3);
    const fresh = model.predictor(structuredClone(await fitted));
    expect(predictFrom(walked, history, step, 20)).toEqual(predictFrom(fresh, history, step, 20));
  });

  test('the description has finite estimates, and a parameter set that the simulator takes', async () => {
    const { parameters, parameterSet } = model.summarise(await fitted, start);
    const sections = model.sections(await fitted, start);
    for (const { estimate, lower, upper } of Object.values(parameters))
      expect(lower <= estimate && estimate <= upper).toBe(true);
    expect(sections.map(({ title }) => title)).toEqual(['Does it fit?', 'Posteriors', 'Sampler']);
    expect(gigHarrisSimulator.parameters.safeParse(parameterSet?.parameters).success).toBe(
      model.name !== 'harris-long',
    );
  });
});

test('the posterior does not move when the grid is doubled', async () => {
  const [coarse, fine] = await Promise.all(
    [64, 128].map(async (gridLevels) => {
      const options = harris.options.parse({ gridLevels });
      return (await harris.fit(history, { step: '15m', purpose: 'rolling', options }, createContext('1'))).laplace;
    }),
  );
  coarse.centre.forEach((value, i) => {
    expect(Math.abs(value - fine.centre[i])).toBeLessThan(0.25 * Math.sqrt(fine.covariance[7 * i]));
  });
});

test("the paper's model warns that it sees no memory, and the hidden-state model sees it", async () => {
  const describeFit = async (model: Model) =>
    model.summarise(await fitTo(model, history, '15m', 'final', { iterations: 200 }), history);
  const [paper, hidden] = [await describeFit(harrisPaper), await describeFit(harris)];
  expect(paper.warnings[0]).toMatch(/takes measured variance for exact/);
  expect(paper.parameters.alpha.lower).toBeGreaterThan(26);
  expect(hidden.parameters.alpha.upper).toBeLessThan(2);
});

test('six days are forecast from their slots, and six daily values are refused', async () => {
  const short = sliceHistory(history, 'day', 0, 6);
  const { mean: means } = predictFrom(harris.predictor((await fitTo(harris, short, 'day')) as never), short, 'day', 0);
  expect(Math.abs(Math.log(means[3] / mean(short.days.variance)))).toBeLessThan(0.5);
  await expect(fitTo(harris, { ...short, slots: null, slotsPerDay: 0 }, 'day')).rejects.toThrow(/moves in only 6 days/);
});

test('rows in which the price stood still come back as zeros', async () => {
  const still = (column: Float64Array) => column.map((value, day) => (day % 5 === 0 ? 0 : value));
  const data = {
    ...history,
    days: { ...history.days, variance: still(history.days.variance), continuous: still(history.days.continuous) },
  };
  const [draws] = predictFrom(harris.predictor((await fitTo(harris, data, 'day')) as never), data, 'day', 4000).draws;
  expect(Math.abs(mean(draws.map((x) => Number(x === 0))) - 0.2)).toBeLessThan(4 * Math.sqrt(0.16 / 4000));
});

test.skipIf(!hasMarketData)(
  'on IBM minutes, bands one slot ahead cover and QLIKE beats a constant',
  async () => {
    const { series } = readSeries([fileSource(marketFile('series', 'ibm_1min_2006_2007.csv.gz'))], {});
    const plan = { step: '15m' as const, horizons: [1], levels: LEVELS, drawCount: 1000 };
    const backtest = await runBacktest(
      prepareHistory(series).history,
      [{ model: harris }],
      { ...plan, window: { kind: 'train', share: 0.8 } },
      createContext('1'),
    );
    const [{ bands, qlikeRatioToConstant }] = scoreBacktest(backtest, '1').horizons[0].models;
    for (const { level, coverage } of bands) expect(Math.abs(coverage - level)).toBeLessThan(3);
    expect(qlikeRatioToConstant).toBeLessThan(0.7);
  },
  120_000,
);
