/** A backtest's scores in brief, and their spread across symbols. */
import { groupsOf } from '../../core/groups.ts';
import { finite, mean, quantile } from '../../numeric/statistics.ts';
import { dieboldMariano } from '../significance/diebold-mariano.ts';
import type { Backtest } from '../backtest/run.ts';
import { commonActual, comparedRecords, qlikeLosses } from '../backtest/score.ts';

/** One model at one horizon. Shares are in percent. */
export interface Skill {
  model: string;
  horizon: number;
  origins: number;
  qlike: number;
  /** Over the benchmark's, with the p-value of the Diebold-Mariano test of their difference. */
  qlikeRatio: number;
  pValue: number;
  bands: { level: number; coverage: number }[];
}

export interface BreachRate {
  model: string;
  level: number;
  breachRate: number;
}

export interface SymbolScores {
  scores: Skill[];
  risk: BreachRate[];
}

/** Across symbols. */
export interface Quartiles {
  least: number;
  lowerQuartile: number;
  median: number;
  upperQuartile: number;
  most: number;
}

export interface SkillSpread {
  model: string;
  horizon: number;
  symbols: number;
  /** The symbols on which it has less loss than the benchmark. */
  better: number;
  qlikeRatio: Quartiles;
  bands: { level: number; coverage: Quartiles }[];
}

/** The share of the origins with both an outcome and a limit at which `holds` is true, in percent. */
function shareOf(outcomes: Float64Array, limits: Float64Array, holds: (origin: number) => boolean): number {
  return 100 * mean(finite(outcomes.map((value, i) => (Number.isNaN(value + limits[i]) ? NaN : Number(holds(i))))));
}

export function scoreSymbol(backtest: Backtest, benchmark: string): SymbolScores {
  const { plan, loss } = backtest;
  const records = comparedRecords(backtest);
  const scores = plan.horizons.flatMap((horizon, index) => {
    const actual = commonActual(backtest, index);
    const losses = records.map((record) => finite(qlikeLosses(actual, record.horizons[index].mean)));
    const rival = losses[records.findIndex(({ name }) => name === benchmark)] as Float64Array | undefined;
    return records.map(({ name, horizons }, i) => ({
      model: name,
      horizon,
      origins: finite(actual).length,
      qlike: mean(losses[i]),
      qlikeRatio: rival ? mean(losses[i]) / mean(rival) : NaN,
      pValue:
        rival && name !== benchmark
          ? dieboldMariano(
              losses[i].map((value, origin) => value - rival[origin]),
              horizon,
            ).p
          : NaN,
      bands: horizons[index].bands.map(({ lower, upper }, band) => ({
        level: plan.levels[band],
        coverage: shareOf(
          actual,
          lower,
          (origin) => actual[origin] >= lower[origin] && actual[origin] <= upper[origin],
        ),
      })),
    }));
  });
  const risk = records.flatMap(({ name, risk }) =>
    risk.map(({ valueAtRisk }, i) => ({
      model: name,
      level: plan.risk?.levels[i] ?? NaN,
      breachRate: shareOf(loss, valueAtRisk, (origin) => loss[origin] > valueAtRisk[origin]),
    })),
  );
  return { scores, risk: risk.filter(({ breachRate }) => breachRate >= 0) };
}

export function quartilesOf(values: number[]): Quartiles {
  const ascending = finite(Float64Array.from(values)).sort();
  const at = (share: number) => (ascending.length > 0 ? quantile(ascending, share) : NaN);
  return { least: at(0), lowerQuartile: at(0.25), median: at(0.5), upperQuartile: at(0.75), most: at(1) };
}

export function spreadOf(symbols: SymbolScores[]): SkillSpread[] {
  const groups = groupsOf(
    symbols.flatMap(({ scores }) => scores),
    ({ model, horizon }) => `${model} ${horizon}`,
  );
  return Array.from(groups.values(), (group) => ({
    model: group[0].model,
    horizon: group[0].horizon,
    symbols: group.length,
    better: group.filter(({ qlikeRatio }) => qlikeRatio < 1).length,
    qlikeRatio: quartilesOf(group.map(({ qlikeRatio }) => qlikeRatio)),
    bands: group[0].bands.map(({ level }, i) => ({
      level,
      coverage: quartilesOf(group.map(({ bands }) => bands[i].coverage)),
    })),
  })).sort((one, other) => one.horizon - other.horizon);
}
