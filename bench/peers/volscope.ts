/** Our side of a row: `node volscope.ts WORK [ARGUMENT...]` prints an Outcome. Each work imports only what it needs. */
import { writeFileSync } from 'node:fs';
import { createContext } from '../../src-engine/core/work.ts';
import type { MarketSeries } from '../../src-engine/market/series.ts';
import { createStream } from '../../src-engine/random/stream.ts';
import { meanEstimate } from '../../src-engine/studies/monte-carlo.ts';
import { type Answer, type Outcome, RUNS } from './measure.ts';

const WARM_UP_SECONDS = 0.5;
const random = createStream('peers');

/** The best of several runs, after the compiler has warmed up. The peers are timed in the same way. */
async function best<Value>(
  action: () => Value | Promise<Value>,
  answersOf: (value: Value) => Answer[],
): Promise<Outcome> {
  const warm = performance.now() + 1000 * WARM_UP_SECONDS;
  let value = await action();
  while (performance.now() < warm) await action();
  let seconds = Infinity;
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    value = await action();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return { seconds, answers: answersOf(value) };
}

function timeDraws(fill: (target: Float64Array) => Float64Array): Promise<Outcome> {
  const target = new Float64Array(1_000_000);
  return best(
    () => fill(target),
    (draws) =>
      [draws, draws.map((draw) => Math.sqrt(Math.abs(draw)))]
        .map(meanEstimate)
        .map(({ value, standardError }) => [value, 4 * standardError]),
  );
}

async function seriesIn(file: string): Promise<MarketSeries> {
  const { readSeries } = await import('../../src-engine/reading/read-series.ts');
  const { fileSource } = await import('../../src-main/jobs/file-source.ts');
  return readSeries([fileSource(file)], {}).series;
}

const works: Record<string, (...words: string[]) => Promise<Outcome>> = {
  normal: () => timeDraws((target) => random.fillNormal(target)),

  async gamma(shape) {
    const { fillGamma } = await import('../../src-engine/random/gamma.ts');
    return timeDraws((target) => fillGamma(random, target, Number(shape)));
  },

  async gig() {
    const { GigSampler } = await import('../../src-engine/random/gig.ts');
    return timeDraws((target) => new GigSampler({ lambda: -2, kappa: 4, eta: 1 }).fill(random, target));
  },

  async paths(name, workers) {
    const { startNodeWorker } = await import('../../src-main/jobs/node-worker.ts');
    const { Pool } = await import('../../src-main/jobs/pool.ts');
    const { runJob } = await import('../../src-main/jobs/run-job.ts');
    process.env.NODE_OPTIONS = `--import ${new URL('paths-task.ts', import.meta.url)}`;
    const pool = new Pool(startNodeWorker, Number(workers));
    const run = () => runJob(pool, { task: 'bench-paths', input: { name }, seed: 1, project: null });
    return best(run, ({ summary }) => summary as Answer[]).finally(() => pool.close());
  },

  /** The model is an ARMA(2,2) with one restriction, so its one-step errors should be nearly as small. */
  async carma(file) {
    const { mean } = await import('../../src-engine/numeric/statistics.ts');
    const { estimateCarma } = await import('../../src-engine/models/carma/level/estimate.ts');
    const { carmaOptions } = await import('../../src-engine/models/carma/level/fit.ts');
    const { realizedVariance = new Float64Array(0) } = (await seriesIn(file)).columns;
    const level = mean(realizedVariance);
    const sample = { values: realizedVariance.map((value) => value / level - 1), step: 1 };
    const { lags } = carmaOptions.parse({});
    return best(
      () => estimateCarma(sample, 2, lags),
      ({ meanSquaredError }) => [[meanSquaredError, 0.01 * meanSquaredError]],
    );
  },

  async garch(file) {
    const { prepareHistory } = await import('../../src-engine/market/prepare-history.ts');
    const { findModel } = await import('../../src-engine/models/registry.ts');
    const { history } = prepareHistory(await seriesIn(file));
    const model = findModel('garch');
    const request = { step: 'day', options: model.options.parse({}), purpose: 'rolling' } as const;
    return best(
      () => model.fit(history, request, createContext('1')),
      (fit) => {
        const { parameters } = model.summarise(fit, history);
        return ['mu', 'omega', 'alpha', 'beta'].map((name) => [parameters[name].estimate, 1e-4]);
      },
    );
  },

  /** Three years of 15-minute slots on 80 levels. Our time includes making the tables, which the peer is handed. */
  async harris(file) {
    const { entryAt } = await import('../../src-engine/processes/harris/hidden/emissions.ts');
    const { HarrisFilter } = await import('../../src-engine/processes/harris/hidden/filter.ts');
    const { hiddenPrior, parametersAt } = await import('../../src-engine/processes/harris/hidden/parameters.ts');
    const { hiddenProblem } = await import('../../src-engine/processes/harris/hidden/posterior.ts');
    let level = 1;
    const values = new Float64Array(19_500).map(() => {
      if (random.uniform() < 0.1) level = Math.exp(0.7 * random.normal());
      return level * Math.exp(0.4 * random.normal());
    });
    const { design, lattice, observations } = hiddenProblem({ values, counts: values.map(() => 15) }, 26, 80, false);
    const parameters = parametersAt(hiddenPrior(design).means, design);
    const createFilter = () => new HarrisFilter(lattice, parameters, design.stepsPerDay);
    const { weights, stay, tables } = createFilter().state;
    const entries = Array.from(observations.offsets, (bin) => entryAt(bin, tables.phaseLength));
    writeFileSync(
      file,
      JSON.stringify({ weights: [...weights], table: [...tables.of(observations.classes[0])], entries, stay }),
    );
    return best(
      () => createFilter().advance(observations),
      (logLikelihood) => [[logLikelihood, 1e-6]],
    );
  },
};

const [work, ...words] = process.argv.slice(2);
console.log(JSON.stringify(await works[work](...words)));
