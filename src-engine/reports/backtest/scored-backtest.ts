import type { Backtest, ModelRecord } from '../../evaluation/backtest/run.ts';
import { CONSTANT, type HorizonScores, type ModelScore, type Scores } from '../../evaluation/backtest/score.ts';
import { rowsFrom, type Timeline } from '../../evaluation/timeline.ts';
import type { MarketHistory } from '../../market/history.ts';

/** All that a backtest's report is written from. */
export interface ScoredBacktest {
  history: MarketHistory;
  timeline: Timeline;
  backtest: Backtest;
  scores: Scores;
}

/** A test's p-value below this is called a finding. */
export const SIGNIFICANCE = 0.05;

export function labelOf({ backtest }: ScoredBacktest, model: string): string {
  return model === CONSTANT
    ? 'a constant forecast'
    : (backtest.records.find(({ name }) => name === model)?.label ?? model);
}

/** Best first. */
export function ranked({ models }: HorizonScores): ModelScore[] {
  return [...models].sort((a, b) => a.qlike - b.qlike);
}

/** Those compared, best first at the shortest horizon. */
export function rankedRecords({ backtest, scores }: ScoredBacktest): ModelRecord[] {
  return ranked(scores.horizons[0]).flatMap(({ model }) => backtest.records.filter(({ name }) => name === model));
}

/** For each origin, the row `steps` after it; 0 gives the last row known. */
export function rowsAhead({ backtest: { origins } }: Pick<ScoredBacktest, 'backtest'>, steps: number): Float64Array {
  return rowsFrom(origins.first + steps - 1, origins.end - origins.first);
}
