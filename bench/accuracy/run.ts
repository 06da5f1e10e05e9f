import type { ModelScore, RiskScore } from '../../src-engine/evaluation/backtest/score.ts';
import type { Model } from '../../src-engine/models/model.ts';
import type { BacktestSummary } from '../../src-engine/tasks/backtest.ts';
import { DEFAULT_SEED } from '../../src-main/api/contract.ts';
import type { Pool } from '../../src-main/jobs/pool.ts';
import { runJob } from '../../src-main/jobs/run-job.ts';
import { marketFile } from '../support.ts';
import type { BenchSeries } from './series.ts';

export const BENCHMARK = 'log-har';
export const LEVELS = [50, 90, 95];
export const SLOT_DESIGN = { window: 160, testDays: 40, horizons: [1, 4, 26] };
/** Models that ask for a refit this seldom are the costly ones, and get one every SLOW_REFIT days only. */
const SLOW_PACE = 250;
export const SLOW_REFIT = 500;

export interface HorizonResult {
  horizon: number;
  origins: number;
  /** By model. One that cannot run on the series is absent. */
  scores: Map<string, ModelScore>;
}

export interface SeriesResult {
  series: BenchSeries;
  horizons: HorizonResult[];
  risk: RiskScore[];
  /** Models with windows that could not be fitted, and how many. */
  failures: string[];
}

export const isSlow = ({ refitDays }: Model): boolean => refitDays >= SLOW_PACE;

async function backtest(pool: Pool, series: BenchSeries, input: object): Promise<BacktestSummary> {
  const { file, step, reading = {} } = series;
  const { summary } = await runJob(pool, {
    task: 'backtest',
    seed: DEFAULT_SEED,
    project: null,
    input: { step, levels: LEVELS, priceBasis: 'close', ...(step === 'day' ? {} : SLOT_DESIGN), ...input },
    importFirst: { files: [marketFile('series', `${file}.csv.gz`)], input: { reading } },
  });
  return summary as BacktestSummary;
}

/** Only the default model's bands are reported, so it alone gets the usual number of draws. */
export async function runSeries(pool: Pool, series: BenchSeries, chosen: Model[], lead: Model): Promise<SeriesResult> {
  const others = chosen.filter((model) => model !== lead && model.name !== BENCHMARK);
  const quick = [BENCHMARK, ...others.filter((model) => !isSlow(model)).map(({ name }) => name)];
  const runs = [await backtest(pool, series, { models: quick, draws: 100 })];
  const [{ window }] = runs;
  const days = window.kind === 'train' ? 0 : window.days;
  const slow = others.filter(
    (model) => isSlow(model) && model.minimumDays <= days && model.steps.includes(series.step),
  );
  const refit = series.step === 'day' ? SLOW_REFIT : 1e6;
  const later = [
    ...(slow.length > 0 ? [{ models: slow.map(({ name }) => name), draws: 100, refit }] : []),
    ...(chosen.includes(lead) ? [{ models: [lead.name] }] : []),
  ];
  runs.push(...(await Promise.all(later.map((input) => backtest(pool, series, { ...input, window: days })))));

  const horizons = runs[0].horizons.map(({ horizon, origins }, i) => {
    // A run that lost origins to failed windows has losses of other days, which cannot be compared.
    const scores = runs.flatMap((run) => (run.horizons[i].origins === origins ? run.horizons[i].models : []));
    return { horizon, origins, scores: new Map(scores.map((score) => [score.model, score])) };
  });
  const failures = runs
    .flatMap(({ models }) => models)
    .filter((model) => model.failures.length > 0)
    .map(({ model, failures, windows }) => `${model} in ${failures.length} of ${windows} windows`);
  return { series, horizons, risk: runs.flatMap((run) => run.risk), failures };
}
