/**
 * The semistationary schemes' accuracy and speed, and the noise-robust estimator's calibration.
 * Run: npx node bench/semistationary.ts [speed | hybrid | bias | noise | averaging | constant-volatility]
 */
import { formatFixed } from '../src-engine/core/wording/numbers.ts';
import { createContext } from '../src-engine/core/work.ts';
import { blockSums } from '../src-engine/numeric/running-sums.ts';
import { mean, variance } from '../src-engine/numeric/statistics.ts';
import { changeOfFrequency } from '../src-engine/processes/semistationary/change-of-frequency.ts';
import { simulatedCovariances } from '../src-engine/processes/semistationary/convolution.ts';
import { gammaKernel } from '../src-engine/processes/semistationary/kernel.ts';
import { maternCorrelation } from '../src-engine/processes/semistationary/matern.ts';
import { defaultLagCount, estimateNoiseRobust } from '../src-engine/processes/semistationary/noise-robust.ts';
import { semistationaryParameters } from '../src-engine/processes/semistationary/parameters.ts';
import { createPathSampler } from '../src-engine/processes/semistationary/path.ts';
import { processOf } from '../src-engine/processes/semistationary/process.ts';
import { createStream } from '../src-engine/random/stream.ts';
import { rejectionRate } from '../src-engine/studies/monte-carlo.ts';
import { constantVolatilityPValues } from '../src-engine/studies/semistationary/experiments.ts';
import { runTask, timed } from './support.ts';

const percent = (share: number): string => `${formatFixed(100 * share, 2)}%`;
const three = (value: number): string => formatFixed(value, 3);

async function speed(): Promise<void> {
  const paths = {
    'exact, gamma kernel': { alpha: -0.4, lambda: 0.01 },
    'exact, power-law kernel': { alpha: -0.4, kernel: 'power-law' },
    'hybrid, stochastic volatility': { alpha: -0.4, lambda: 0.01, volatility: 'exponential-ou', leverage: -0.5 },
    'hybrid, power-law kernel, NIG driver': { kernel: 'power-law', driver: 'normal-inverse-gaussian' },
  };
  for (const [name, choice] of Object.entries(paths)) {
    const parameters = semistationaryParameters.parse(choice);
    const { seconds } = await timed(() =>
      createPathSampler(parameters, { days: 10_000, stepsPerDay: 100 }).draw(createStream(name)),
    );
    console.log(`A million points with their set-up, ${name}: ${formatFixed(seconds, 2)} s (target 1)`);
  }
  const { seconds } = await timed(() => runTask('study', { name: 'blp-table-1', replications: 2000 }, { workers: 2 }));
  console.log(`Table 1 at 2,000 replications on two workers: ${formatFixed(seconds, 1)} s (target 120)`);
}

/** The schemes' own moments are sums of their weights, so they are known without sampling error. */
function hybrid(): void {
  const kernel = gammaKernel(-0.4, 1);
  for (const step of [1, 0.1, 0.002]) {
    const lags = new Float64Array(Math.round(3 / step) + 1).map((_, lag) => lag);
    const theory = kernel.correlations(step, lags.length);
    for (const scheme of ['hybrid', 'step'] as const) {
      const grid = { scheme, step, subsampling: 1, count: 2 * lags.length, history: Math.round(4 / step) };
      const covariances = simulatedCovariances(kernel, grid, lags);
      const worst = Math.max(...theory.map((rho, lag) => Math.abs(covariances[lag] / covariances[0] / rho - 1)));
      const miss = percent(covariances[0] / kernel.variance - 1);
      const target = scheme === 'hybrid' ? ' (target 2%)' : '';
      console.log(
        `alpha -0.4, lambda delta ${step}, ${scheme}: variance off by ${miss}, ACF by at most ${percent(worst)}${target}`,
      );
    }
  }
  const parameters = semistationaryParameters.parse({ alpha: -0.4, volatility: 'exponential-ou', leverage: -0.5 });
  const { values } = createPathSampler(parameters, { days: 400_000, stepsPerDay: 10 }).draw(createStream('bench'));
  const covariance = (lag: number): number => mean(values.subarray(lag).map((value, i) => value * values[i]));
  const misses = [1, 2, 5, 10].map((lag) =>
    percent(covariance(lag) / covariance(0) / maternCorrelation(-0.4, lag / 10) - 1),
  );
  const miss = percent(covariance(0) / processOf(parameters).variance - 1);
  console.log(
    `4 million simulated steps with leverage: variance off by ${miss}, ACF at lags 1, 2, 5, 10 by ${misses.join(', ')}`,
  );
}

/** What the estimate of alpha tends to on each scheme's paths, less alpha. */
function bias(): void {
  for (const alpha of [-0.495, -0.25, 0.125, 0.495]) {
    const limit = (scheme: 'step' | 'hybrid', subsampling: number): string => {
      const grid = { scheme, subsampling, step: 0.005 / subsampling, count: 5, history: 2400 * subsampling };
      const [zero, one, two, four] = simulatedCovariances(gammaKernel(alpha, 1), grid, Float64Array.of(0, 1, 2, 4));
      return three(Math.log2((3 * zero - 4 * two + four) / (3 * zero - 4 * one + two)) / 2 - 0.5 - alpha);
    };
    const steps = [1, 10, 100].map((subsampling) => limit('step', subsampling)).join(', ');
    console.log(`alpha ${alpha}: step scheme subsampled 1, 10, 100 times ${steps}; hybrid ${limit('hybrid', 1)}`);
  }
}

function noise(): void {
  const random = createStream('bench');
  const [days, replications] = [5000, 200];
  console.log(
    "alpha, lambda, noise's share of a step's variance | plain | robust, its spread, its standard error, 95% coverage",
  );
  for (const [alpha, lambda, share] of [
    [-0.35, 0.005, 0],
    [-0.35, 0.02, 0.5],
    [-0.1, 0.05, 0.5],
    [0, 0.01, 0.5],
  ]) {
    const parameters = semistationaryParameters.parse({ alpha, lambda });
    const sampler = createPathSampler(parameters, { days, stepsPerDay: 1 });
    const deviation = Math.sqrt(
      (processOf(parameters).variance * (1 - maternCorrelation(alpha, lambda)) * share) / (1 - share),
    );
    const results = Array.from({ length: replications }, () => {
      const values = sampler.draw(random).values.map((value) => value + deviation * random.normal());
      return { plain: changeOfFrequency(values, 2), ...estimateNoiseRobust(values, defaultLagCount(days)) };
    });
    const column = (pick: (result: (typeof results)[number]) => number): Float64Array =>
      Float64Array.from(results, pick);
    const robust = column((result) => result.alpha);
    const error = mean(column((result) => result.standardError));
    const coverage = mean(column((result) => Number(Math.abs(result.alpha - alpha) < 1.96 * result.standardError)));
    const figures = [mean(robust), Math.sqrt(variance(robust)), error, coverage].map(three).join(', ');
    console.log(`${alpha}, ${lambda}, ${share} | ${three(mean(column((result) => result.plain)))} | ${figures}`);
  }
}

/** What both estimators make of the daily average of a rough spot variance. */
function averaging(): void {
  const random = createStream('bench');
  const grid = { days: 2500, stepsPerDay: 26 };
  for (const alpha of [-0.45, -0.35, -0.2]) {
    const parameters = semistationaryParameters.parse({ alpha, lambda: 0.01 });
    const sampler = createPathSampler(parameters, grid);
    const deviation = Math.sqrt(processOf(parameters).variance);
    const samples = Array.from({ length: 20 }, () => {
      const spot = sampler.draw(random).values.map((value) => Math.exp(value / deviation));
      return blockSums(spot, grid.stepsPerDay).map(Math.log);
    });
    const average = (estimate: (values: Float64Array) => number): string =>
      three(mean(Float64Array.from(samples, estimate)));
    const plain = average((values) => changeOfFrequency(values, 2));
    const robust = average((values) => estimateNoiseRobust(values, defaultLagCount(grid.days)).alpha);
    console.log(`alpha ${alpha} of spot variance: daily plain ${plain}, robust ${robust}`);
  }
}

async function constantVolatility(): Promise<void> {
  for (const alpha of [-0.4, -0.125, 0, 0.125, 0.2, 0.3, 0.4]) {
    const designs = [
      { alpha, count: 200 },
      { alpha, count: 200, beta: 5 },
    ];
    const samples = await constantVolatilityPValues(designs, 20_000, createContext('1'));
    const [size, power] = samples.map(([, pValues]) => three(rejectionRate(pValues, 0.05).value));
    console.log(`alpha ${alpha}: size ${size}, power ${power}`);
  }
}

const parts = { speed, hybrid, bias, noise, averaging, 'constant-volatility': constantVolatility };
for (const [name, part] of Object.entries(parts)) {
  if (process.argv.length === 2 || process.argv.includes(name)) await part();
}
