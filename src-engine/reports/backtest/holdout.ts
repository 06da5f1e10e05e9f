import type { Block, Section, Table } from '../../core/report.ts';
import { AS_PERCENT, AS_RATIO, columnsOver } from '../../core/table-columns.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import { comparedRecords } from '../../evaluation/backtest/score.ts';
import { PRINTED_COVERAGE } from '../../studies/harris/paper.ts';
import { labelOf, type ScoredBacktest } from './scored-backtest.ts';

function coverageTable({ backtest, scores, timeline }: ScoredBacktest): Table {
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

function lossTable(scored: ScoredBacktest): Table {
  const [{ horizon, models, constantQlike }] = scored.scores.horizons;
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
    title: `Loss against a constant forecast, ${scored.timeline.span(horizon)} ahead`,
    caption: `The constant is the mean variance of the fitted data. Its QLIKE is ${formatFixed(constantQlike, 4)}; a ratio below 1 beats it.`,
    columns: [
      text('model', 'Model', ({ model }) => labelOf(scored, model)),
      number('qlike', 'QLIKE', ({ qlike }) => qlike, { decimals: 4 }),
      number('qlike_ratio_to_constant', 'Over constant', (score) => score.qlikeRatioToConstant, AS_RATIO),
      ...(scored.backtest.periodic ? [overPattern] : []),
    ],
  };
}

/** Anzarut and Mena's check (section 5.2), and the same bands renewed at every step. */
export function holdoutSection(scored: ScoredBacktest): Section {
  const notes = comparedRecords(scored.backtest).flatMap(({ label, fromOneOrigin }): Block[] =>
    typeof fromOneOrigin === 'string'
      ? [{ kind: 'note', text: `${label} gave no bands from one origin: ${fromOneOrigin}` }]
      : [],
  );
  return { title: 'Held-out check', blocks: [coverageTable(scored), lossTable(scored), ...notes] };
}
