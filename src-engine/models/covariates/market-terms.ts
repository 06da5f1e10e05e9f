import type { DailyMeasures, StepMeasures } from '../../market/history.ts';
import { IMPLIED_HALF_LIVES } from '../../market/outside/predictors.ts';
import type { OutsideName } from './outside-series.ts';

/** One row of a history. The daily columns are absent for slots. */
export interface MarketRow {
  rows: StepMeasures & Partial<DailyMeasures>;
  row: number;
  /** The signals of each series from outside, in the order of the plan. */
  outside: Float64Array[][];
  /** The log of the running mean of the variance over that of the last month. */
  height: number;
  /** Turns this row's returns into standard deviations, by the running mean of the variance. */
  returnScale: number;
}

/** Something that a row says about later variance, beyond its own variance. It has no unit; NaN if unknown. */
export interface MarketTerm {
  name: string;
  label: string;
  /** The prior standard deviations of the effects that fade fast and slowly, for one standard deviation of the term. */
  deviations: [fast: number, slow: number];
  /** Their prior means, where the sign is known beforehand. */
  means?: [fast: number, slow: number];
  /** What its effect counts as in the split of a forecast; recent shocks if absent. */
  driver?: string;
  of(row: MarketRow): number;
}

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

function scaledReturn({ rows, row, returnScale }: MarketRow): number {
  return clamp((rows.returns[row] + (rows.gapReturns[row] || 0)) * returnScale, 5);
}

function daily({ rows, row }: MarketRow, column: 'downside' | 'quarticity' | 'lateShare'): number {
  return rows[column]?.[row] ?? NaN;
}

function shareOfVariance({ rows, row }: MarketRow, part: number): number {
  return Math.min(1, part / rows.variance[row]);
}

export const MARKET_TERMS: MarketTerm[] = [
  { name: 'leverage', driver: 'leverage', label: 'A rise in price', deviations: [0.05, 0.05], of: scaledReturn },
  { name: 'returnSize', label: 'A large return', deviations: [0.025, 0.03], of: (row) => Math.abs(scaledReturn(row)) },
  {
    name: 'overnight',
    label: 'A large overnight move',
    deviations: [0.025, 0.01],
    of: ({ rows, row, returnScale }) => Math.min(3, Math.abs(rows.gapReturns[row] * returnScale)),
  },
  {
    name: 'downside',
    label: 'Variance made by falling prices',
    deviations: [0.03, 0.007],
    of: (row) => shareOfVariance(row, daily(row, 'downside')),
  },
  {
    name: 'jumps',
    label: 'Variance made by jumps',
    deviations: [0.03, 0.005],
    of: (row) => 1 - shareOfVariance(row, row.rows.continuous[row.row]),
  },
  {
    name: 'quarticity',
    label: 'Variance crowded into a few moves',
    deviations: [0.04, 0.003],
    of: (row) => Math.log(daily(row, 'quarticity') / row.rows.variance[row.row] ** 2),
  },
  {
    name: 'lateDay',
    label: 'Variance late in the day',
    deviations: [0.05, 0.015],
    of: (row) => Math.log(0.02 + daily(row, 'lateShare')),
  },
];

/** The terms of the series from outside, each named by its series and what it measures. */
export function outsideTerms(series: OutsideName[]): MarketTerm[] {
  return series.flatMap(({ name, role }, index): MarketTerm[] => {
    const signal = ({ outside, row }: MarketRow, which: number, lag = 0) => outside[index][which][row - lag];
    const term = (part: string, label: string, notes: Omit<MarketTerm, 'name' | 'label'>) => ({
      name: `${name}: ${part}`,
      label,
      driver: name,
      ...notes,
    });
    if (role === 'predictor') {
      return [
        term('change', `A rise in ${name}`, { deviations: [0.1, 0.03], of: (row) => signal(row, 0) }),
        term('level', `A high ${name}`, { deviations: [0.1, 0.01], of: (row) => signal(row, 1) }),
      ];
    }
    // The signal against the longest average is the series' level; the common volatility's is that of its last days.
    const level = role === 'implied' ? IMPLIED_HALF_LIVES.length - 1 : 0;
    // A gap between levels would last for months, and the process would wrongly take up what its fading effect leaves.
    const overMonth = (row: MarketRow) => (role === 'implied' ? signal(row, 1) : signal(row, 0) - signal(row, 2));
    return [
      term('change', `A rise in ${name}`, {
        means: [0.07, 0.05],
        deviations: [0.03, 0.02],
        of: (row) => signal(row, level) - signal(row, level, 1),
      }),
      term('gap', `${name} high beside recent variance`, {
        means: [0.05, 0],
        deviations: [0.03, 0.0005],
        of: (row) => overMonth(row) - row.height,
      }),
    ];
  });
}

/** The terms of a plan, found by their names. */
export function marketTerms({
  market,
  outside = [],
}: {
  market: { name: string }[];
  outside?: OutsideName[];
}): MarketTerm[] {
  const all = [...MARKET_TERMS, ...outsideTerms(outside)];
  return market.map(({ name }) => {
    const term = all.find((candidate) => candidate.name === name);
    if (!term) throw new Error(`No covariate is named ${name}.`);
    return term;
  });
}
