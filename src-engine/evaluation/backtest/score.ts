import { finite, mean, sum } from '../../numeric/statistics.ts';
import { createStream } from '../../random/stream.ts';
import { qlike } from '../scores.ts';
import { type BreachTests, testBreaches, testShortfall } from '../significance/breaches.ts';
import { confidenceSetValues } from '../significance/confidence-set.ts';
import { dieboldMariano, type TestResult, UNTESTED } from '../significance/diebold-mariano.ts';
import type { BandColumns } from './record.ts';
import type { Backtest, ModelRecord } from './run.ts';

export const PIT_BINS = 10;
export const CONSTANT = 'constant';
export const GJR = 'gjr';

/** Coverage in percent, and mean width in percent squared a day. */
export interface Coverage {
  coverage: number;
  width: number;
}

export interface BandScore extends Coverage, BreachTests {
  level: number;
  calm: Coverage;
  turbulent: Coverage;
}

export interface ModelScore {
  model: string;
  qlike: number;
  mse: number;
  crps: number;
  /** Over the benchmark's. */
  qlikeRatio: number;
  mseRatio: number;
  /** Over GJR-GARCH's; NaN unless it ran. */
  qlikeRatioToGjr: number;
  /** The volatility forecast over the volatility that came, each averaged as a variance. 1 is right. */
  levelRatio: number;
  qlikeRatioToConstant: number;
  /** Over that of a constant with the intraday pattern, a harder rival. NaN but for slots with a `train` window. */
  qlikeRatioToPattern: number;
  /** Of QLIKE, against the benchmark. A negative statistic favours this model. */
  dieboldMariano: TestResult;
  confidenceSetP: number;
  bands: BandScore[];
  /** The share of outcomes in each tenth of the predictive law, in percent. */
  pit: number[];
}

export interface HorizonScores {
  horizon: number;
  /** How many have an outcome and a forecast from every model compared. */
  origins: number;
  turbulentOrigins: number;
  /** QLIKE is infinite for an outcome of 0, so these are left out of it. */
  zeroOutcomes: number;
  constantQlike: number;
  /** In the order given. */
  models: ModelScore[];
}

export interface RiskScore extends BreachTests {
  model: string;
  level: number;
  horizon: number;
  origins: number;
  breaches: number;
  /** In percent. */
  breachRate: number;
  /** The mean of loss over expected shortfall at the breaches; 1 is right. */
  shortfallRatio: number;
  shortfall: TestResult;
}

export interface Scores {
  /** A model's name, or `CONSTANT`. */
  benchmark: string;
  horizons: HorizonScores[];
  risk: RiskScore[];
}

/** A model that failed at most origins would take them away from all the others. */
export function comparedRecords({ records }: Backtest): ModelRecord[] {
  const counts = records.map((record) => Math.max(...record.horizons.map((columns) => finite(columns.mean).length)));
  return records.filter((_, i) => counts[i] > Math.max(...counts) / 2);
}

/** `outcomes` where every column has a value, and NaN elsewhere. */
function whereAllKnown(outcomes: Float64Array, columns: Float64Array[]): Float64Array {
  return outcomes.map((value, i) => (columns.some((column) => Number.isNaN(column[i])) ? NaN : value));
}

/** The outcomes at the origins that the models are compared on, and NaN at the others. */
export function commonActual(backtest: Backtest, horizonIndex: number): Float64Array {
  const means = comparedRecords(backtest).map((record) => record.horizons[horizonIndex].mean);
  return whereAllKnown(backtest.actual[horizonIndex], means);
}

export function qlikeLosses(actual: Float64Array, forecasts: Float64Array): Float64Array {
  return actual.map((value, i) => qlike(value, forecasts[i]));
}

export function benchmarkForecasts(backtest: Backtest, benchmark: string, horizonIndex: number): Float64Array {
  return backtest.records.find(({ name }) => name === benchmark)?.horizons[horizonIndex].mean ?? backtest.constant;
}

function meanWhere(values: Float64Array, keep: (index: number) => boolean): number {
  return mean(finite(values.filter((_, i) => keep(i))));
}

function scoreBand(
  { lower, upper }: BandColumns,
  actual: Float64Array,
  turbulent: Float64Array,
  level: number,
  horizon: number,
): BandScore {
  const breaches = actual.map((value, i) =>
    Number.isNaN(value + lower[i]) ? NaN : Number(value < lower[i] || value > upper[i]),
  );
  const widths = breaches.map((breach, i) => (Number.isNaN(breach) ? NaN : upper[i] - lower[i]));
  const coverageWhere = (keep: (index: number) => boolean) => ({
    coverage: 100 * (1 - meanWhere(breaches, keep)),
    width: meanWhere(widths, keep),
  });
  return {
    level,
    ...coverageWhere(() => true),
    calm: coverageWhere((i) => turbulent[i] === 0),
    turbulent: coverageWhere((i) => turbulent[i] === 1),
    ...testBreaches(breaches, 1 - level / 100, horizon),
  };
}

function histogram(transforms: Float64Array): number[] {
  const counts = new Array<number>(PIT_BINS).fill(0);
  for (const value of transforms) counts[Math.floor(value * PIT_BINS)]++;
  return counts.map((count) => (100 * count) / transforms.length);
}

function scoreHorizon(backtest: Backtest, index: number, benchmark: string, seed: string): HorizonScores {
  const { plan, turbulent } = backtest;
  const horizon = plan.horizons[index];
  const records = comparedRecords(backtest);
  const actual = commonActual(backtest, index);
  const scored = (i: number) => !Number.isNaN(actual[i]);
  const lossesOf = (forecasts: Float64Array) => finite(qlikeLosses(actual, forecasts));
  const mseOf = (forecasts: Float64Array) => mean(finite(actual.map((value, i) => (value - forecasts[i]) ** 2)));

  const rival = benchmarkForecasts(backtest, benchmark, index);
  const rivalLosses = lossesOf(rival);
  const constantQlike = mean(lossesOf(backtest.constant));
  const patternQlike = backtest.periodic ? mean(lossesOf(backtest.periodic[index])) : NaN;
  const losses = records.map((record) => lossesOf(record.horizons[index].mean));
  const gjr = records.findIndex(({ name }) => name === GJR);
  const gjrQlike = gjr < 0 ? NaN : mean(losses[gjr]);
  const confidenceSet = confidenceSetValues(losses, horizon, createStream(seed, `confidence set/${horizon}`));
  const models = records.map((record, i): ModelScore => {
    const columns = record.horizons[index];
    const differences = losses[i].map((loss, origin) => loss - rivalLosses[origin]);
    return {
      model: record.name,
      qlike: mean(losses[i]),
      mse: mseOf(columns.mean),
      crps: meanWhere(columns.crps, scored),
      qlikeRatio: mean(losses[i]) / mean(rivalLosses),
      mseRatio: mseOf(columns.mean) / mseOf(rival),
      qlikeRatioToGjr: mean(losses[i]) / gjrQlike,
      levelRatio: Math.sqrt(meanWhere(columns.mean, scored) / mean(finite(actual))),
      qlikeRatioToConstant: mean(losses[i]) / constantQlike,
      qlikeRatioToPattern: mean(losses[i]) / patternQlike,
      dieboldMariano: record.name === benchmark ? UNTESTED : dieboldMariano(differences, horizon),
      confidenceSetP: confidenceSet[i],
      bands: columns.bands.map((band, b) => scoreBand(band, actual, turbulent, plan.levels[b], horizon)),
      pit: histogram(finite(columns.pit.filter((_, origin) => scored(origin)))),
    };
  });
  return {
    horizon,
    origins: finite(actual).length,
    turbulentOrigins: sum(turbulent.filter((_, i) => scored(i))),
    zeroOutcomes: actual.filter((value) => value === 0).length,
    constantQlike,
    models,
  };
}

function scoreRisk(backtest: Backtest): RiskScore[] {
  const { risk } = backtest.plan;
  if (!risk) return [];
  const records = comparedRecords(backtest);
  const loss = whereAllKnown(
    backtest.loss,
    records.flatMap((record) => record.risk.map(({ valueAtRisk }) => valueAtRisk)),
  );
  const origins = finite(loss).length;
  if (origins === 0) return [];
  return records.flatMap((record) =>
    record.risk.map(({ valueAtRisk, expectedShortfall }, index) => {
      const level = risk.levels[index];
      const breaches = loss.map((value, i) => (Number.isNaN(value) ? NaN : Number(value > valueAtRisk[i])));
      const ratios = loss.map((value, i) => (breaches[i] === 1 ? value / expectedShortfall[i] : NaN));
      const count = sum(finite(breaches));
      return {
        model: record.name,
        level,
        horizon: risk.horizon,
        origins,
        breaches: count,
        breachRate: (100 * count) / origins,
        ...testBreaches(breaches, 1 - level / 100, risk.horizon),
        shortfallRatio: mean(finite(ratios)),
        shortfall: testShortfall(ratios, risk.horizon),
      };
    }),
  );
}

/** The benchmark is log-HAR; without it the last model, and for a lone model the constant forecast. */
export function scoreBacktest(backtest: Backtest, seed: string): Scores {
  const names = comparedRecords(backtest).map(({ name }) => name);
  const benchmark = names.length === 1 ? CONSTANT : names.includes('log-har') ? 'log-har' : names[names.length - 1];
  return {
    benchmark,
    horizons: backtest.plan.horizons.map((_, index) => scoreHorizon(backtest, index, benchmark, seed)),
    risk: scoreRisk(backtest),
  };
}
