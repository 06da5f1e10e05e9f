import { formatFixed } from '../../core/presentation/numbers.ts';
import type { Block, Section, Table } from '../../core/report.ts';
import { comparedRecords } from '../backtest/score.ts';
import { AS_PERCENT, AS_RATIO, columnsOver, labelOf } from './comparison.ts';
import type { Comparison } from './comparison.ts';

/** Anzarut and Mena's Table 3: coverage in percent by level, on IBM's 15-minute slots of 2012-2014. */
export const PRINTED_COVERAGE: Record<number, number> = { 25: 25, 50: 51, 75: 75, 85: 84, 90: 89, 95: 93 };
export const PAPER_LEVELS = Object.keys(PRINTED_COVERAGE).map(Number);

function coverageTable({ backtest, scores, timeline }: Comparison): Table {
  const { levels, step } = backtest.plan;
  const [{ horizon, models }] = scores.horizons;
  const rows = comparedRecords(backtest).flatMap(({ label, fromOneOrigin }, i) => [
    { label, made: `${timeline.span(horizon)} ahead`, coverage: models[i].bands.map(({ coverage }) => coverage) },
    ...(typeof fromOneOrigin === 'object'
      ? [{ label, made: 'From one origin', coverage: fromOneOrigin.coverage }]
      : []),
  ]);
  if (step === '15m' && levels.every((level) => level in PRINTED_COVERAGE)) {
    rows.push({
      label: 'Anzarut and Mena, IBM 2012-14',
      made: 'From one origin',
      coverage: levels.map((level) => PRINTED_COVERAGE[level]),
    });
  }
  const { text, number } = columnsOver(rows);
  return {
    kind: 'table',
    id: 'holdout-coverage',
    title: 'Share of the held-out data inside each band',
    caption:
      `Each model was fitted once, on the data up to ${timeline.name(backtest.origins.first - 1)}. Bands from one origin ` +
      "were all made then, as in Anzarut and Mena's Table 3; they test the long-run distribution on a single path, so " +
      'they miss widely if the market changes. The others follow the data as they arrive.',
    columns: [
      text('model', 'Model', ({ label }) => label),
      text('bands', 'Bands', ({ made }) => made),
      ...levels.map((level, i) => number(`coverage_${level}`, `${level}%`, ({ coverage }) => coverage[i], AS_PERCENT)),
    ],
  };
}

function lossTable(comparison: Comparison): Table {
  const [{ horizon, models, constantQlike }] = comparison.scores.horizons;
  const { text, number } = columnsOver(models);
  const overPattern = number(
    'qlike_ratio_to_pattern',
    'Over constant with intraday pattern',
    (score) => score.qlikeRatioToPattern,
    AS_RATIO,
  );
  return {
    kind: 'table',
    id: 'holdout-loss',
    title: `Loss against a constant forecast, ${comparison.timeline.span(horizon)} ahead`,
    caption: `The constant is the mean variance of the fitted data. Its QLIKE is ${formatFixed(constantQlike, 4)}; a ratio below 1 beats it.`,
    columns: [
      text('model', 'Model', ({ model }) => labelOf(comparison, model)),
      number('qlike', 'QLIKE', ({ qlike }) => qlike, { decimals: 4 }),
      number('qlike_ratio_to_constant', 'Over constant', (score) => score.qlikeRatioToConstant, AS_RATIO),
      ...(comparison.backtest.periodic ? [overPattern] : []),
    ],
  };
}

/** Anzarut and Mena's check (section 5.2), and the same bands renewed at every step. */
export function holdoutSection(comparison: Comparison): Section {
  const notes = comparedRecords(comparison.backtest).flatMap(({ label, fromOneOrigin }): Block[] =>
    typeof fromOneOrigin === 'string'
      ? [{ kind: 'note', text: `${label} gave no bands from one origin: ${fromOneOrigin}` }]
      : [],
  );
  return { title: 'Held-out check', blocks: [coverageTable(comparison), lossTable(comparison), ...notes] };
}
