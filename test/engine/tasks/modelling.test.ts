import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src-engine/core/errors.ts';
import { parseOptions } from '../../../src-engine/core/options.ts';
import type { Report } from '../../../src-engine/core/report.ts';
import { createContext } from '../../../src-engine/core/work.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import { models } from '../../../src-engine/models/registry.ts';
import { mean } from '../../../src-engine/numeric/statistics.ts';
import { csvLines } from '../../../src-engine/presentation/csv.ts';
import { backtestTask } from '../../../src-engine/tasks/backtest.ts';
import { fitTask } from '../../../src-engine/tasks/fit.ts';
import { forecastTask } from '../../../src-engine/tasks/forecast.ts';
import { planBacktest } from '../../../src-engine/tasks/modelling/backtest-plan.ts';
import type { EarlierRun, Task, TaskResult } from '../../../src-engine/tasks/task.ts';
import { madeUpBars } from '../../support/bars.ts';
import { dailyHistory, dailySeries } from '../../support/daily-data.ts';
import { read, spell } from '../../support/tables.ts';

// 73 sessions, the last on Wednesday 2021-11-24: then come Thanksgiving and a half day.
const bars = madeUpBars({ start: '2021-08-13', days: 73, barMinutes: 5 }).series;
const daily = dailySeries({ days: 300 });
const undated = dailySeries({ days: 300, kind: 'returns' });

/** Ids are unique, every series fits its axis, and no sentence shows a failed number. */
function expectDrawable({ headline, warnings, sections }: Report) {
  const blocks = sections.flatMap((section) => section.blocks);
  const ids = blocks.flatMap((block) => ('id' in block ? block.id : []));
  expect(new Set(ids).size).toBe(ids.length);
  for (const block of blocks) {
    if (block.kind === 'table') expect(new Set(block.columns.map(({ values }) => values.length)).size).toBe(1);
    if (block.kind !== 'figure') continue;
    if (block.x.scale === 'time') expect(block.x.values.every(Number.isFinite)).toBe(true);
    for (const series of block.panels.flatMap((panel) => panel.series)) {
      expect(series.mark === 'band' ? series.lower : series.values).toHaveLength(block.x.values.length);
    }
  }
  expect(
    JSON.stringify([headline, warnings, blocks], (_, value) => (value instanceof Float64Array ? 0 : value)),
  ).not.toMatch(/NaN|undefined/);
}

async function run<Input, Summary>(
  task: Task<Input, Summary>,
  input: object,
  series: MarketSeries,
  earlier?: EarlierRun,
) {
  const resources = {
    datasets: { series: [{ name: 'made up', series }] },
    files: [],
    earlierRuns: earlier ? [earlier] : [],
  };
  const output = await task.run(parseOptions(task.input, input, task.name), resources, createContext('7'));
  expectDrawable(output.report);
  return output;
}

function csvOf({ exports = [] }: TaskResult, index = 0) {
  return [...csvLines(exports[index])].join('').trim().split('\n');
}

const titlesOf = ({ report }: TaskResult) => report.sections.map(({ title }) => title);

describe('fit', () => {
  test('gives parameters with intervals', async () => {
    const { summary } = await run(fitTask, { model: 'log-har' }, daily);
    const { estimate, lower, upper } = summary.parameters.daily;
    expect(summary.model).toBe('log-har');
    expect([lower < estimate, estimate < upper, lower > 0.6]).toEqual([true, true, true]);
  });
});

describe('forecast', () => {
  test('uses the first registered model by default', async () => {
    expect((await run(forecastTask, { horizon: 2, draws: 200 }, daily)).summary.model).toBe(models[0].name);
  });

  test('dates every step, skipping closed days and hours', async () => {
    const byDay = await run(forecastTask, { model: 'ewma', horizon: 2 }, bars);
    expect([byDay.summary.origin, ...byDay.summary.steps.map(({ target }) => target)]).toEqual([
      '2021-11-24',
      '2021-11-26',
      '2021-11-29',
    ]);
    expect(titlesOf(byDay).slice(0, 6)).toEqual([
      'Volatility',
      'What drives it',
      'Day by day, open hours',
      'Price',
      'Risk',
      'Model',
    ]);
    expect(byDay.report.headline).toMatch(
      /2 days to 29 November 2021, expect [\d.]+% .*close to close \(90% band [\d.]+% to [\d.]+%\)/,
    );
    const { steps } = (await run(forecastTask, { model: 'ewma', step: '15m', horizon: 15 }, bars)).summary;
    expect([0, 13, 14].map((step) => steps[step].target)).toEqual([
      '2021-11-26 09:45:00',
      '2021-11-26 13:00:00',
      '2021-11-29 09:45:00',
    ]);
  });

  test('numbers the steps of undated data, and has risk but no price for returns', async () => {
    const output = await run(forecastTask, { model: 'ewma', horizon: 2 }, undated);
    expect(output.summary).toMatchObject({ origin: 300, steps: [{ target: 301 }, { target: 302 }], price: null });
    expect(output.summary.risk).toHaveLength(4);
    expect(output.report.headline).toMatch(/^Over the next 2 days, expect .*%/);
    expect(csvOf(output)[1]).toMatch(/^300,301,1,/);
  });

  test('finds the shortest bands on the scale shown', async () => {
    const onScale = async (scale: string) =>
      (await run(forecastTask, { model: 'log-har', horizon: 10, levels: [80], scale }, daily)).summary;
    const [volatility, variance] = [(await onScale('volatility')).steps[9], (await onScale('variance')).steps[9]];
    expect(volatility.forecast).toBeCloseTo(Math.sqrt(252 * variance.mean), 10);
    expect(volatility.bands[0].lower).toBeGreaterThan(1.03 * Math.sqrt(252 * variance.bands[0].lower));
  });

  test('has chances, bands and value at risk that agree with each other and with the exported draws', async () => {
    const input = { model: 'log-har', horizon: 5, levels: [90], riskLevels: [1], allPaths: true };
    const { steps, risk, price } = (await run(forecastTask, input, daily)).summary;
    const pricePasses = [(price?.last ?? NaN) * (1 - risk[4].valueAtRisk / 100)];
    const { lower, upper } = steps[4].bands[0];
    const output = await run(forecastTask, { ...input, volatilityAbove: [lower, upper], pricePasses }, daily);
    const [aboveLower, aboveUpper, loss] = output.summary.chances;
    expect(aboveLower.atLastStep - aboveUpper.atLastStep).toBeCloseTo(90, 1);
    expect(loss).toMatchObject({ direction: 'below', atLastStep: 1 });
    expect(loss.atAnyStep).toBeGreaterThan(1);
    const [header, ...rows] = csvOf(output, 1).map((line) => line.split(','));
    expect(header).toEqual(['path', 'target', 'volatility', 'return', 'price']);
    const lastDraws = Float64Array.from(
      rows.filter((row) => row[1] === steps[4].target),
      (row) => Number(row[2]),
    );
    expect(mean(lastDraws)).toBeCloseTo(steps[4].mean, 9);
  });

  describe('on a stored fit', () => {
    const input = { model: 'garch', interval: '10m' };
    const stored = async () => ({
      task: 'fit',
      input,
      result: structuredClone(await run(fitTask, input, dailySeries({ days: 280 }))),
    });

    test('gives the numbers of a forecast that fits by itself', async () => {
      const series = dailySeries({ days: 280 });
      expect(await run(forecastTask, {}, series, await stored())).toEqual(await run(forecastTask, input, series));
    });

    test('goes on from appended days, and refuses other data, models or settings', async () => {
      const fit = await stored();
      expect((await run(forecastTask, {}, daily, fit)).summary.origin).toBe('2022-02-25');
      await expect(run(forecastTask, {}, dailySeries({ days: 270 }), fit)).rejects.toThrow('other data');
      await expect(run(forecastTask, { model: 'har' }, daily, fit)).rejects.toThrow('garch');
      await expect(run(forecastTask, { interval: '1m' }, daily, fit)).rejects.toThrow('other settings');
    });
  });
});

describe('backtest', () => {
  test('picks a window that fits, ranks against log-HAR, and exports every forecast', async () => {
    const output = await run(backtestTask, { models: ['ewma', 'log-har'] }, daily);
    expect(output.summary).toMatchObject({ window: { kind: 'rolling', days: 200 }, benchmark: 'log-har' });
    expect(output.report.headline).toMatch(/^Over 100 forecasts 1 day ahead, log-HAR did best/);
    expect(output.report.sections[2].blocks[0]).toMatchObject({ id: 'breaches-log-har' });
    const lines = csvOf(output);
    expect(lines[0]).toBe('model,origin,target,horizon,actual,mean,lower_50,upper_50,lower_90,upper_90');
    expect(lines).toHaveLength(1 + 2 * (100 + 96 + 79));
    expect(lines[1]).toContain(`ewma,2021-10-08,2021-10-11,1,${daily.columns.realizedVariance?.[200]},`);
    expect(lines[101]).toMatch(/^ewma,2021-10-08,2021-10-15,5,/);
    expect(csvOf(output, 1)[0]).toBe('model,origin,target,horizon,loss,var_95,es_95,var_99,es_99');
  });

  test("with a training share and one model is the paper's check", async () => {
    const output = await run(backtestTask, { models: ['log-har'], train: 0.8, step: '15m' }, bars);
    const {
      levels,
      benchmark,
      models: [{ fromOneOrigin, windows }],
      horizons: [
        {
          origins,
          models: [score],
        },
      ],
    } = output.summary;
    expect([levels, benchmark, windows]).toEqual([[25, 50, 75, 85, 90, 95], 'constant', 1]);
    expect([origins, fromOneOrigin?.steps, fromOneOrigin?.coverage.length]).toEqual([15 * 26, 15 * 26, 6]);
    expect(score.qlikeRatioToConstant).toBeLessThan(score.qlikeRatioToPattern);
    expect(score.qlikeRatioToPattern).toBeLessThan(1);
    expect(titlesOf(output)[0]).toBe('Held-out check');
  });

  test('exports only rows with an outcome, from which the scores can be made again', async () => {
    // The test period ends with the half day after Thanksgiving and the Monday after it.
    const { series } = madeUpBars({ start: '2021-10-25', days: 25, barMinutes: 5 });
    const output = await run(backtestTask, { models: ['ewma'], window: 22, step: '15m', levels: [97.5] }, series);
    const [header, ...rows] = csvOf(output).map((line) => line.split(','));
    const [{ origins, models }] = output.summary.horizons;
    const inside = rows.filter(([, , , , actual, , lower, upper]) => +actual >= +lower && +actual <= +upper);
    expect(header.slice(6)).toEqual(['lower_97.5', 'upper_97.5']);
    expect([rows.length, origins]).toEqual([26 + 14 + 26, 26 + 14 + 26]);
    expect(models[0].bands[0].coverage).toBeCloseTo((100 * inside.length) / rows.length, 10);
  });

  test('takes enough draws for a band that leaves out one outcome in a thousand', () => {
    const drawsFor = (input: object) =>
      planBacktest(backtestTask.input.parse(input), dailyHistory({ days: 300 }), [models[0]], 'day').drawCount;
    expect([{}, { levels: [99] }, { levels: [50, 99.9] }, { levels: [99.9], draws: 300 }].map(drawsFor)).toEqual([
      500, 500, 5000, 300,
    ]);
  });

  test('answers for one origin, and claims nothing', async () => {
    const { report } = await run(backtestTask, { models: ['har', 'log-har', 'har'], window: 299 }, daily);
    expect(report.headline).toMatch(/^Over 1 forecast 1 day ahead, .*too few forecasts/);
    expect(report.warnings).toEqual([
      expect.stringContaining('only 1 forecast'),
      expect.stringContaining('named twice'),
    ]);
  });

  test('tests value at risk over several steps, on undated data', async () => {
    const { summary } = await run(backtestTask, { models: ['ewma'], riskHorizon: 10, riskLevels: [97.5] }, undated);
    expect(summary).toMatchObject({ firstOrigin: 200, risk: [{ horizon: 10, level: 97.5, origins: 91 }] });
  });
});

test.each([
  ['rv', 'realizedVariance', (variance: number) => variance / 1e4],
  ['rvol', 'realizedVariance', (variance: number) => Math.sqrt(252 * variance)],
  ['return', 'returns', (percent: number) => percent / 100],
] as const)('a file of "%s" in another unit gives the same forecast', async (heading, name, convert) => {
  const values = { ...daily.columns, ...undated.columns }[name] ?? [];
  const forecastOf = async (column: string, written: (value: number) => number) => {
    const lines = Array.from(values, (value, day) => `${spell(daily.time[day], '%Y-%m-%d')},${written(value)}`);
    const { series } = read([`date,${column}`, ...lines]);
    return (await run(forecastTask, { model: 'log-har', horizon: 5, draws: 200 }, series)).summary.average;
  };
  const [plain, converted] = [
    await forecastOf(heading.replace('vol', 'v'), Number),
    await forecastOf(heading, convert),
  ];
  expect(converted.forecast).toBeCloseTo(plain.forecast, 8);
  expect(converted.bands[1].upper).toBeCloseTo(plain.bands[1].upper, 8);
});

test.each([
  [fitTask, { model: 'ewma' }],
  [forecastTask, { model: 'ewma', draws: 200 }],
  [backtestTask, { models: ['ewma'] }],
] as [Task, object][])('$name warns of a likely split and of a noisy measure', async (task, input) => {
  const close = daily.columns.close?.map((price, day) => (day < 150 ? price : price / 2));
  const { summary, report } = await run(task, input, { ...daily, kind: 'closes', columns: { close } });
  expect(report.warnings.slice(0, 2)).toEqual([
    expect.stringContaining('split'),
    expect.stringContaining('Squared daily'),
  ]);
  expect(summary).toMatchObject({ warnings: report.warnings });
});

const constant = { ...bars, columns: { close: bars.time.map(() => 50) } };

test.each([
  ['too few days', fitTask, { model: 'har' }, dailySeries({ days: 12 }), /too few days.*12 full trading days/],
  ['a constant price', forecastTask, { model: 'ewma' }, constant, /constant|never/],
  ['slots of daily data', forecastTask, { model: 'har', step: '15m' }, daily, /too coarse/],
  ['an unknown model', backtestTask, { models: ['hra'] }, daily, /no model named "hra"/],
  ['an unknown option', backtestTask, { models: ['har'], options: { har: { lags: 2 } } }, daily, /har model/],
  [
    'options of an absent model',
    backtestTask,
    { models: ['har'], options: { garch: {} } },
    daily,
    /not in this backtest/,
  ],
  ['a level given as a fraction', forecastTask, { levels: [0.9] }, daily, /in percent/],
  [
    'a window longer than the data',
    backtestTask,
    { models: ['har'], window: 1000 },
    daily,
    /nothing to test.*299 days/,
  ],
  ['a window too short', backtestTask, { models: ['har'], window: 10 }, daily, /too short/],
  ['a window and a training share', backtestTask, { models: ['har'], window: 100, train: 0.8 }, daily, /either/],
  ['a horizon past the data', backtestTask, { models: ['har'], horizons: [101] }, daily, /100 steps left/],
] as [string, Task, object, MarketSeries, RegExp][])(
  '%s is refused with its cause',
  async (_, task, input, series, cause) => {
    const running = run(task, input, series);
    await expect(running).rejects.toThrow(InputError);
    await expect(running).rejects.toThrow(cause);
  },
);
