import type { Block, Figure, Section, Table, TableColumn } from '../../core/report.ts';
import { AS_PERCENT, AS_RATIO, columnsOver } from '../../core/table-columns.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import type { MarketHistory } from '../../market/history.ts';
import { mean } from '../../numeric/statistics.ts';
import { covariateSections } from '../covariates/sections.ts';
import { runningTotals } from '../direct-forecast.ts';
import type { VarianceTarget } from '../model.ts';
import { rowAxis } from '../one-step-section.ts';
import { REGIMES } from './calibration.ts';
import { type Combination, horizonInWords, lossesOf, lossRatio, rivalOf } from './summary.ts';
import { weightsAt } from './weights.ts';

const TARGET_WORDS = { 'close-to-close': 'close to close', measured: 'while the market is open' };

function weightTable(combination: Combination, target: VarianceTarget, id: string): Table {
  const { step, members, blend } = combination;
  const { weights, priors, records, origins } = blend.targets[target];
  const rival = rivalOf(combination);
  const percent = (key: string, label: string, values: Float64Array): TableColumn => ({
    key,
    label,
    format: 'percent',
    decimals: 0,
    values: Float64Array.of(...values.map((weight) => 100 * weight), 100),
  });
  const weightAt = (index: number) =>
    percent(
      index === 0 ? 'weight' : `weight_${blend.horizons[index]}`,
      `Weight, ${horizonInWords(step, blend.horizons[index])}`,
      weightsAt(weights[index].point),
    );
  const record =
    ` QLIKE is the loss of ${formatCount(origins.length, 'forecast')} over that of ${members[rival].model.label}; lower is better. ` +
    'Each was made with parameters and weights from before its origin.';
  return {
    kind: 'table',
    id,
    title: `Weights and record, ${TARGET_WORDS[target]}`,
    caption: `A weight moves from its starting value only as far as the errors justify.${records.length > 0 ? record : ''}`,
    markedRows: [members.length],
    columns: [
      { key: 'model', label: 'Model', values: [...members.map(({ model }) => model.label), 'Combination'] },
      weightAt(0),
      percent('prior_weight', `Starting weight, ${horizonInWords(step, 1)}`, priors[0]),
      ...records.map((horizon, i) => ({
        key: `qlike_ratio_${blend.horizons[i]}`,
        label: `QLIKE, ${horizonInWords(step, blend.horizons[i])}`,
        decimals: 3,
        values: Float64Array.from([...horizon.members, horizon.combined], (forecasts) =>
          lossRatio(horizon, forecasts, rival),
        ),
      })),
      // Scripts read this table as CSV, so newer columns come last.
      ...[...weights.keys()].slice(1).map(weightAt),
    ],
  };
}

function calibrationTable({ step, blend }: Combination, target: VarianceTarget, id: string): Table {
  const { records, stretches } = blend.targets[target];
  const { text, number } = columnsOver([...records.keys()]);
  const coverage = (level: number) =>
    number(
      `coverage_${level}`,
      `In the ${level}% band`,
      (i) => 100 * mean(records[i].ranks.map((rank) => Number(Math.abs(rank - 0.5) < level / 200))),
      AS_PERCENT,
    );
  const sides = REGIMES.flatMap((regime) => (['lower', 'upper'] as const).map((side) => ({ regime, side })));
  const overall = (i: number) => mean(Float64Array.from(sides, ({ regime, side }) => stretches[regime][i][side]));
  return {
    kind: 'table',
    id,
    title: `How the bands were corrected, ${TARGET_WORDS[target]}`,
    caption:
      'The share of those outcomes inside the central bands before correction, and the factors by which each side of the bands is widened.',
    columns: [
      text('horizon', 'Average over', (i) => horizonInWords(step, blend.horizons[i])),
      ...[50, 90, 95].map(coverage),
      number('width_factor', 'Widened, on average', overall, AS_RATIO),
      ...sides.map(({ regime, side }) =>
        number(
          `${regime}_${side}`,
          `${side === 'lower' ? 'Lower' : 'Upper'}, ${regime}`,
          (i) => stretches[regime][i][side],
          { decimals: 2 },
        ),
      ),
    ],
  };
}

function gainFigure(combination: Combination, history: MarketHistory): Figure {
  const { step, members } = combination;
  const blend = combination.blend.targets.measured;
  const [record] = blend.records;
  const rival = rivalOf(combination);
  const rivalLosses = lossesOf(record, record.members[rival]);
  const gains = runningTotals(lossesOf(record, record.combined).map((loss, i) => rivalLosses[i] - loss)).subarray(1);
  return {
    kind: 'figure',
    id: 'auto-gain',
    title: `Gain over ${members[rival].model.label}, ${horizonInWords(step, 1)} ahead`,
    caption: 'A rising line means that the combination was the more accurate.',
    x: rowAxis(history, step, blend.origins),
    panels: [
      {
        label: 'QLIKE saved, cumulative',
        series: [{ mark: 'line', name: 'Combination', tone: 'accent', values: gains }],
      },
    ],
  };
}

export function autoSections(combination: Combination, history: MarketHistory): Section[] {
  const [{ model, fit }] = combination.members;
  const { measured, 'close-to-close': closes } = combination.blend.targets;
  const blocks: Block[] = [weightTable(combination, 'measured', 'auto-weights')];
  if (measured.records.length > 0)
    blocks.push(calibrationTable(combination, 'measured', 'auto-calibration'), gainFigure(combination, history));
  if (closes.records.length > 0) {
    blocks.unshift(
      weightTable(combination, 'close-to-close', 'auto-close-weights'),
      calibrationTable(combination, 'close-to-close', 'auto-close-calibration'),
    );
  }
  return [
    { title: 'Combination', blocks },
    ...covariateSections(model.summarise(fit, history).covariates, combination.step),
  ];
}
