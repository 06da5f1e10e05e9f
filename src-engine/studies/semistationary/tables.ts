import type { WorkContext } from '../../core/work.ts';
import type { StudyTable, Study } from '../study.ts';
import type { Design } from './experiments.ts';
import {
  tabulateErrors,
  tabulateRoughnessTests,
  tabulateVolatilityTests,
  type Panel,
  type Tabulator,
} from './panels.ts';
import { monteCarloStudy } from './paper.ts';
import {
  TABLE_1,
  TABLE_2,
  TABLE_3,
  TABLE_4,
  TABLE_5,
  TABLE_6,
  TABLE_7,
  TABLE_8,
  type PrintedTable,
} from './printed.ts';
import { MISPRINTED_COLUMNS, stepSchemeBias, varianceConstant } from './reasons.ts';

export interface TableStudy<Kind extends Panel = Panel> extends Study {
  panels: Kind[];
  tabulate(panels: Kind[], replications: number, context: WorkContext): Promise<StudyTable[]>;
}

function tableStudy<Kind extends Panel>(
  number: number,
  subject: string,
  description: string,
  tabulate: Tabulator<Kind>,
  panels: Kind[],
): TableStudy<Kind> {
  return {
    ...monteCarloStudy,
    name: `blp-table-${number}`,
    label: `Table ${number}: ${subject}`,
    description,
    panels,
    tabulate,
    run: async ({ replications }, context) => ({ comparisons: await tabulate(panels, replications, context) }),
  };
}

const LETTERS = 'ABC';
const ALPHAS = [-0.25, -0.125, 0, 0.125, 0.25];
const REGIMES: { name: string; volatility: Pick<Design, 'beta' | 'leverage'> }[] = [
  { name: 'constant volatility', volatility: {} },
  { name: 'stochastic volatility', volatility: { beta: 5 } },
  { name: 'stochastic volatility with leverage', volatility: { beta: 5, leverage: -0.5 } },
];

const estimation = tableStudy(
  1,
  'Estimating roughness',
  'Bias and root mean squared error of the estimate of α from N observations on [0, 1], by true α (λ = 1, β = 5, ρ = -0.5).',
  tabulateErrors,
  REGIMES.map(({ name, volatility }, index) => ({
    title: `Panel ${LETTERS[index]}: ${name}`,
    rowLabel: 'N',
    printed: TABLE_1[index],
    designs: (count) => ALPHAS.map((alpha) => ({ ...volatility, alpha, count })),
    reason: stepSchemeBias,
  })),
);

const HYPOTHESES = [-0.125, 0, 0.125];
const DEPARTURES = [-0.375, -0.25, -0.125, -0.0625, 0, 0.0625, 0.125, 0.25, 0.375];
const EXTREME_ALPHA = 0.495;

function roughnessTestTable(number: number, printed: PrintedTable, regime: (typeof REGIMES)[number]): TableStudy {
  const panels = HYPOTHESES.map((hypothesis, index) => ({
    title: `Panel ${LETTERS[index]}: α₀ = ${hypothesis}`,
    rowLabel: 'N',
    printed: printed[index],
    hypothesis,
    designs: (count: number) =>
      DEPARTURES.map((departure) => {
        const alpha = Math.max(-EXTREME_ALPHA, Math.min(EXTREME_ALPHA, hypothesis + departure));
        return { ...regime.volatility, alpha, count };
      }),
    reason: (design: Design) =>
      printed === TABLE_3 && index === 2 && design.alpha < hypothesis ? MISPRINTED_COLUMNS : stepSchemeBias(design),
  }));
  const reportedSize: Panel = {
    title: 'Size of the test that Volscope reports, by α₀',
    caption:
      'The panels above take the standard error at α₀ and from the variations at lag 1, which reproduces the printed rates. Volscope takes it at the estimate and from lag 2.',
    rowLabel: 'N',
    printed: printed[0].map(([count]) => [count]),
    designs: (count) => HYPOTHESES.map((alpha) => ({ ...regime.volatility, alpha, count })),
  };
  return tableStudy(
    number,
    `Testing roughness, ${regime.name}`,
    `How often the 5% test rejects α = α₀ under ${regime.name}, by true α. The middle column is its size, the others its power.`,
    tabulateRoughnessTests,
    [...panels, reportedSize],
  );
}

const sparseSampling = tableStudy(
  5,
  'Sampling infrequently',
  'Bias and root mean squared error of the estimate of α from 1,000 observations δ apart, by true α.',
  tabulateErrors,
  [0.01, 0.1, 1].map((lambda, index) => ({
    title: `Panel ${LETTERS[index]}: λ = ${lambda}`,
    rowLabel: 'δ',
    printed: TABLE_5[index],
    designs: (step) => ALPHAS.map((alpha) => ({ alpha, lambda, count: 1000, step })),
  })),
);

const volatilityTestSize = tableStudy(
  6,
  'Size of the constant-volatility test',
  'How often the test rejects constant volatility when it holds, by norm and nominal level.',
  tabulateVolatilityTests,
  HYPOTHESES.map((alpha, index) => ({
    title: `Panel ${LETTERS[index]}: α = ${alpha}`,
    rowLabel: 'N',
    printed: TABLE_6[index],
    levels: [1, 5, 10],
    designs: (count) => [{ alpha, count }],
    reason: varianceConstant,
  })),
);

function volatilityTestPower(number: number, printed: PrintedTable, alpha: number): TableStudy {
  return tableStudy(
    number,
    `Power of the constant-volatility test, α = ${alpha}`,
    'How often the test rejects constant volatility when log σ is Ornstein-Uhlenbeck with rate β, by norm and nominal level.',
    tabulateVolatilityTests,
    [0.05, 0.5, 5].map((beta, index) => ({
      title: `Panel ${LETTERS[index]}: β = ${beta}`,
      rowLabel: 'N',
      printed: printed[index],
      levels: [10, 5, 1],
      designs: (count) => [{ alpha, beta, count }],
      reason: varianceConstant,
    })),
  );
}

export const tableStudies: TableStudy[] = [
  estimation,
  ...[TABLE_2, TABLE_3, TABLE_4].map((printed, index) => roughnessTestTable(2 + index, printed, REGIMES[index])),
  sparseSampling,
  volatilityTestSize,
  volatilityTestPower(7, TABLE_7, -0.125),
  volatilityTestPower(8, TABLE_8, 0.125),
];
