import type { Block, Section } from '../core/report.ts';
import type { WorkContext } from '../core/work.ts';
import type { MarketSeries } from '../market/series.ts';

export interface Estimate {
  value: number;
  /** The Monte Carlo standard error; 0 for an exact value. */
  standardError: number;
}

/** One number of a paper's table, beside ours. */
export interface Cell extends Estimate {
  row: string;
  column: string;
  /** NaN where the paper prints nothing. */
  printed: number;
  /** The printed value's own standard error. By default it is ours, scaled to the paper's number of replications. */
  printedError?: number;
  /** The exact value, where theory gives one. */
  theory?: number;
  /** Why the cell may differ from print, where that is known. Shown only if it does. */
  reason?: string;
}

/** A table or one of its panels. Rows and columns are shown in the order in which the cells first name them. */
export interface StudyTable {
  title: string;
  caption?: string;
  /** What the rows stand for, such as "N". */
  rowLabel: string;
  /** As printed. Half a unit of the last decimal is allowed for rounding. */
  decimals: number;
  cells: Cell[];
}

export interface StudyResult {
  comparisons: StudyTable[];
  /** Figures, notes and tables without printed values. They follow the comparisons. */
  blocks?: Block[];
  /** Further tabs. */
  sections?: Section[];
  /** What was found, in a sentence. The size of the differences from print is added to it. */
  finding?: string;
  /** The printed cells are of different kinds, so their differences cannot be averaged. */
  mixedUnits?: boolean;
  warnings?: string[];
}

export interface StudyRequest {
  /** 0 for a study that has none. */
  replications: number;
  /** Never null for a study that needs a data set. */
  dataset: { name: string; series: MarketSeries } | null;
}

/** A table or figure of a paper, recomputed. */
export interface Study {
  name: string;
  label: string;
  /** The authors and year. */
  paper: string;
  description: string;
  /** A quick run; 0 if the study is not a Monte Carlo experiment. */
  defaultReplications: number;
  printedReplications: number;
  needsDataset: boolean;
  run(request: StudyRequest, context: WorkContext): StudyResult | Promise<StudyResult>;
}
