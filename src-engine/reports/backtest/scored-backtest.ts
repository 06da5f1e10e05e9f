import type { TableColumn } from '../../core/report.ts';
import type { MarketHistory } from '../../market/history.ts';
import type { Backtest, ModelRecord } from '../../evaluation/backtest/run.ts';
import { CONSTANT } from '../../evaluation/backtest/score.ts';
import type { HorizonScores, ModelScore, Scores } from '../../evaluation/backtest/score.ts';
import { rowsFrom } from '../../evaluation/timeline.ts';
import type { Timeline } from '../../evaluation/timeline.ts';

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
export function rowsAhead({ backtest: { origins } }: ScoredBacktest, steps: number): Float64Array {
  return rowsFrom(origins.first + steps - 1, origins.end - origins.first);
}

/** Makes the columns of a table that has a row for each of `rows`. */
export function columnsOver<Row>(rows: Row[]): {
  text(key: string, label: string, valueOf: (row: Row) => string): TableColumn;
  number(key: string, label: string, valueOf: (row: Row) => number, style?: Partial<TableColumn>): TableColumn;
} {
  return {
    text: (key, label, valueOf) => ({ key, label, values: rows.map(valueOf) }),
    number: (key, label, valueOf, style) => ({ key, label, ...style, values: Float64Array.from(rows, valueOf) }),
  };
}

export const AS_PERCENT = { format: 'percent' } as const;
export const AS_INTEGER = { format: 'integer' } as const;
export const AS_P_VALUE = { format: 'probability' } as const;
export const AS_RATIO = { decimals: 3 };
