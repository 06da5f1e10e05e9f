import { createContext } from '../../src-engine/core/work.ts';
import { runBacktest } from '../../src-engine/evaluation/backtest/run.ts';
import { scoreBacktest } from '../../src-engine/evaluation/backtest/score.ts';
import { qlike } from '../../src-engine/evaluation/scores.ts';
import { measuresAt, sliceHistory } from '../../src-engine/market/history.ts';
import { prepareHistory } from '../../src-engine/market/prepare-history.ts';
import { harris, harrisLong } from '../../src-engine/models/harris/models.ts';
import { calendarAfter } from '../../src-engine/models/walk-forward.ts';
import { hpdInterval } from '../../src-engine/numeric/hpd.ts';
import { finite, mean, sorted } from '../../src-engine/numeric/statistics.ts';
import { createStream } from '../../src-engine/random/stream.ts';
import { readSeries } from '../../src-engine/reading/read-series.ts';
import { PAPER_LEVELS } from '../../src-engine/studies/harris/paper.ts';
import { fileSource } from '../../src-main/jobs/file-source.ts';
import { marketFile } from '../support.ts';

function historyOf(name: string) {
  return prepareHistory(readSeries([fileSource(marketFile('series', `${name}.csv.gz`))], {}).series).history;
}

const fixed = (values: ArrayLike<number>, decimals: number) => Array.from(values, (x) => x.toFixed(decimals)).join(' ');

/** Fitted to the first 80% of the days, then one slot ahead through the rest. */
export async function oneSlotAhead() {
  for (const name of [
    'ibm_1min_2006_2007',
    'ibm_5min_yahoo_2018_2020',
    'eurusd_1min_histdata_2018_2019',
    'btcusdt_5min_binance_2025',
  ]) {
    const history = historyOf(name);
    const { variance } = measuresAt(history, '15m');
    const first = Math.round(0.8 * history.days.time.length) * history.slotsPerDay;
    const request = { step: '15m', options: harris.options.parse({}), purpose: 'final' } as const;
    const predict = harris.predictor(
      await harris.fit(sliceHistory(history, '15m', 0, first), request, createContext('1')),
    );
    const constant = mean(finite(variance.subarray(0, first)));
    const random = createStream(1);
    const rows = [...variance.keys()]
      .filter((row) => row >= first && variance[row] >= 0)
      .map((row) => {
        const future = calendarAfter(history, '15m', row, 1);
        const prediction = predict(sliceHistory(history, '15m', 0, row), {
          targets: [{ first: 1, last: 1 }],
          future,
          drawCount: 2000,
          random,
        });
        const hits = [(x: number) => x, Math.sqrt].map((scale) => {
          const [ascending, actual] = [sorted(prediction.draws[0]).map(scale), scale(variance[row])];
          return PAPER_LEVELS.map((level) => hpdInterval(ascending, level / 100)).map(
            ({ lower, upper }) => 100 * Number(actual >= lower && actual <= upper),
          );
        });
        return { hits, losses: [prediction.mean[0], constant].map((forecast) => qlike(variance[row], forecast)) };
      });
    const average = (of: (row: (typeof rows)[number]) => number) => mean(finite(Float64Array.from(rows, of)));
    console.log(`${name}, ${rows.length} slots. Levels: ${PAPER_LEVELS.join(' ')}`);
    ['variance', 'volatility'].forEach((scale, s) => {
      console.log(
        `  ${scale} bands: ${fixed(
          PAPER_LEVELS.map((_, i) => average(({ hits }) => hits[s][i])),
          1,
        )}`,
      );
    });
    console.log(
      `  QLIKE over a constant's: ${(average(({ losses }) => losses[0]) / average(({ losses }) => losses[1])).toFixed(3)}`,
    );
  }
}

export async function doubledGrid() {
  const history = historyOf('ibm_1min_2006_2007');
  for (const [model, step] of [
    [harris, '15m'],
    [harris, 'day'],
    [harrisLong, 'day'],
  ] as const) {
    const defaults = model.options.parse({ iterations: 2000 });
    const described = [];
    for (const gridLevels of [defaults.gridLevels, 2 * defaults.gridLevels]) {
      const fit = await model.fit(
        history,
        { step, options: { ...defaults, gridLevels }, purpose: 'final' },
        createContext('1'),
      );
      described.push(model.summarise(fit, history).parameters);
    }
    const [coarse, fine] = described;
    const shifts = Object.entries(fine).map(
      ([name, { estimate, lower, upper }]) => Math.abs(coarse[name].estimate - estimate) / (upper - lower),
    );
    console.log(
      `${model.name} by ${step}: no estimate moves by more than ${(100 * Math.max(...shifts)).toFixed(1)}% of its interval`,
    );
  }
}

/** Days forecast from days and from slots, on the last 40% of each file. */
export async function dayResolution() {
  const contestants = (['day', '15m'] as const).map((resolution) => ({
    model: { ...harris, name: resolution },
    options: { resolution },
  }));
  const plan = { step: 'day' as const, horizons: [1, 5, 22], levels: [90], drawCount: 0 };
  for (const name of ['ibm_1min_2006_2007', 'ibm_5min_yahoo_2018_2020', 'btcusdt_5min_binance_2025']) {
    const backtest = await runBacktest(
      historyOf(name),
      contestants,
      { ...plan, window: { kind: 'train', share: 0.6 } },
      createContext('1'),
    );
    const ratios = scoreBacktest(backtest, '1').horizons.map(({ models }) => models[1].qlike / models[0].qlike);
    console.log(`${name}: QLIKE from slots over QLIKE from days, at 1, 5 and 22 days: ${fixed(ratios, 2)}`);
  }
}
