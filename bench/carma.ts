/**
 * The CARMA family's speed, and whether its estimators recover known parameters with intervals that cover.
 * Run: npx node bench/carma.ts [speed | presets | carma | mg-carma | bands] [replications]
 */
import { formatFixed, formatNumber } from '../src-engine/core/wording/numbers.ts';
import { createContext } from '../src-engine/core/work.ts';
import { runBacktest } from '../src-engine/evaluation/backtest/run.ts';
import { scoreBacktest } from '../src-engine/evaluation/backtest/score.ts';
import type { MarketHistory } from '../src-engine/market/history.ts';
import { estimateCarma } from '../src-engine/models/carma/level/estimate.ts';
import { carmaOptions } from '../src-engine/models/carma/level/fit.ts';
import type { FitSummary, Model } from '../src-engine/models/model.ts';
import { findModel } from '../src-engine/models/registry.ts';
import { mean, median } from '../src-engine/numeric/statistics.ts';
import { mgCarmaFromParameters, mgCarmaSimulator } from '../src-engine/processes/carma/mg-carma-simulator.ts';
import { mgCarmaMoments } from '../src-engine/processes/carma/mg-carma.ts';
import { createStream } from '../src-engine/random/stream.ts';
import { simulate, simulatedHistory } from '../test/support/carma.ts';
import { runTask, timed } from './support.ts';

const [part, count] = process.argv.slice(2);
const [carma, mgCarma] = ['carma', 'mg-carma'].map(findModel);
const percent = (share: number): string => `${formatFixed(100 * share)}%`;

function trueVariances(preset: string, days: number, seed: string): Promise<MarketHistory> {
  return simulatedHistory({ preset, days, stepsPerDay: 1 }, seed, 'integrated_variance');
}

async function fit(model: Model, history: MarketHistory, options: object, seed: string): Promise<FitSummary> {
  const request = { step: 'day', purpose: 'final', options: model.options.parse(options) } as const;
  return model.summarise(await model.fit(history, request, createContext(seed)), history);
}

async function speed(): Promise<void> {
  const report = async (name: string, target: number | null, action: () => unknown) =>
    console.log(`${name}: ${formatFixed((await timed(action)).seconds, 3)} s${target ? ` (target ${target})` : ''}`);
  const { name: preset, parameters } = mgCarmaSimulator.presets[3];
  const grid = { days: 1_000_000, stepsPerDay: 16 };
  await report('A million days at 16 steps', 3, () => mgCarmaSimulator.simulate(parameters, grid, createStream(1)));
  await report('The same as a task, with its workers and report', null, () => runTask('simulate', { preset, ...grid }));

  const { variance } = (await trueVariances('carma-gamma', 4000, 'speed')).days;
  const level = mean(variance);
  const sample = { values: variance.map((value) => value / level - 1), step: 1 };
  await report('CARMA(2,1) point fit on 4,000 days', 0.2, () => estimateCarma(sample, 2, carmaOptions.parse({}).lags));
  const prices = await simulatedHistory({ preset, days: 4000, stepsPerDay: 78 }, 'speed');
  await report('mg-carma on 4,000 days of 78 returns', 60, () => fit(mgCarma, prices, {}, 'speed'));
}

async function presets(): Promise<void> {
  for (const { name } of mgCarmaSimulator.presets) {
    const { report } = await simulate({ preset: name, days: 2_000_000, stepsPerDay: 4 });
    for (const block of report.sections.flatMap(({ blocks }) => blocks)) {
      if (block.kind !== 'table' || block.id !== 'simulated-moments') continue;
      const [theory, simulated] = [1, 2].map((column) => block.columns[column].values as Float64Array);
      const pair = (row: number) => `${formatFixed(simulated[row], 3)} (theory ${formatFixed(theory[row], 3)})`;
      console.log(`${name}: daily variance ${pair(0)}, jump share ${pair(1)}, leverage ${pair(4)}`);
    }
  }
}

async function recover(
  title: string,
  truth: Record<string, number>,
  replications: number,
  fitTo: (seed: string) => Promise<FitSummary>,
): Promise<FitSummary[]> {
  const fits: FitSummary[] = [];
  for (let index = 0; index < replications; index++) fits.push(await fitTo(`${title}/${index}`));
  console.log(`${title}, ${replications} samples (target: 95% covered)`);
  for (const [name, value] of Object.entries(truth)) {
    const found = fits.map(({ parameters }) => parameters[name]);
    const [estimate, lower, upper] = (['estimate', 'lower', 'upper'] as const).map((key) =>
      formatNumber(median(Float64Array.from(found, (own) => own[key])), 3),
    );
    const covered = found.filter((own) => own.lower <= value && value <= own.upper).length / replications;
    console.log(
      `  ${name} ${formatNumber(value, 3)}: median ${estimate} (${lower} to ${upper}), ${percent(covered)} covered`,
    );
  }
  return fits;
}

async function recoverCarma(): Promise<void> {
  const replications = Number(count ?? 100);
  const model41 = { a1: 3.07141, a2: 0.11793, b0: 0.23938, driverMean: 0.3291, driverVariance: 0.3954 };
  const designs = [
    ['carma-gamma', '2', model41, 'gamma'],
    ['carma-inverse-gaussian', '2', model41, 'inverse-gaussian'],
    ['carma-ou', '1', { a1: 0.05, driverMean: 0.05, driverVariance: 0.04 }, 'gamma'],
  ] as const;
  for (const [preset, order, truth, driver] of designs) {
    await recover(`${preset}, 3,000 days`, truth, replications, async (seed) =>
      fit(carma, await trueVariances(preset, 3000, seed), { order, driver, replications: 100 }, seed),
    );
  }
}

async function recoverMgCarma(): Promise<void> {
  for (const { name: preset, parameters } of mgCarmaSimulator.presets.filter(({ name }) => /[36]$/.test(name))) {
    const { dailyVariance, varianceOfSpotVariance, jumpShare, leverage } = mgCarmaMoments(
      mgCarmaFromParameters(parameters),
    );
    const truth = {
      dailyVariance,
      halfLife: parameters.halfLives[0],
      varianceOfVariance: varianceOfSpotVariance,
      jumpShare,
      leverage,
    };
    await recover(`${preset}, 4,000 days of 16 returns`, truth, Number(count ?? 40), async (seed) =>
      fit(mgCarma, await simulatedHistory({ preset, days: 4000 }, seed), { simulatedReturns: 0.4 }, seed),
    );
  }
}

async function bands(): Promise<void> {
  const designs = [
    [carma, await trueVariances('carma-gamma', 6000, 'bands')],
    [mgCarma, await simulatedHistory({ preset: 'mg-carma-6', days: 6000 }, 'bands')],
  ] as const;
  for (const [model, history] of designs) {
    const plan = { step: 'day' as const, horizons: [1, 5, 22], levels: [50, 90], drawCount: 300, refitEvery: 1500 };
    const backtest = await runBacktest(
      history,
      [{ model }],
      { ...plan, window: { kind: 'rolling', days: 3000 } },
      createContext('1'),
    );
    const coverages = scoreBacktest(backtest, '1').horizons.map(({ models }) =>
      models[0].bands.map(({ coverage }) => formatFixed(coverage)).join('/'),
    );
    console.log(`${model.name} on its own process, 50/90% bands at 1, 5 and 22 days: ${coverages.join(', ')}`);
  }
}

const parts = { speed, presets, carma: recoverCarma, 'mg-carma': recoverMgCarma, bands };
for (const [name, run] of Object.entries(parts)) if (part === undefined || part === name) await run();
