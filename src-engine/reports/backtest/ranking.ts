import type { Figure, FigureSeries, Note, Section, Table } from '../../core/report.ts';
import { AS_P_VALUE, AS_RATIO, columnsOver } from '../../core/table-columns.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import {
  benchmarkForecasts,
  commonActual,
  comparedRecords,
  CONSTANT,
  GJR,
  type HorizonScores,
  qlikeLosses,
} from '../../evaluation/backtest/score.ts';
import { timeAxis } from '../time-axis.ts';
import { labelOf, ranked, rowsAhead, type ScoredBacktest } from './scored-backtest.ts';

function rankingTable(scored: ScoredBacktest, scores: HorizonScores): Table {
  const { timeline } = scored;
  const { benchmark } = scored.scores;
  const { horizon, origins, zeroOutcomes } = scores;
  const { text, number } = columnsOver(ranked(scores));
  const zeros = zeroOutcomes > 0 ? ` QLIKE leaves out ${formatCount(zeroOutcomes, 'outcome')} of exactly 0.` : '';
  return {
    kind: 'table',
    id: `ranking-${horizon}`,
    title: horizon === 1 ? `Next ${timeline.unit}` : `Average over the next ${timeline.span(horizon)}`,
    caption: `${formatCount(origins, 'forecast')} from each model.${zeros}`,
    markedRows: [0],
    columns: [
      text('model', 'Model', ({ model }) => labelOf(scored, model)),
      number('qlike', 'QLIKE', ({ qlike }) => qlike, { decimals: 4 }),
      number(
        'qlike_ratio',
        `Over ${benchmark === CONSTANT ? CONSTANT : labelOf(scored, benchmark)}`,
        ({ qlikeRatio }) => qlikeRatio,
        AS_RATIO,
      ),
      number('mse', 'MSE', ({ mse }) => mse),
      number('crps', 'CRPS', ({ crps }) => crps),
      number('diebold_mariano_p', 'Diebold-Mariano p', ({ dieboldMariano }) => dieboldMariano.p, AS_P_VALUE),
      number('confidence_set_p', 'Confidence set p', ({ confidenceSetP }) => confidenceSetP, AS_P_VALUE),
      ...(benchmark !== GJR && scores.models.some(({ model }) => model === GJR)
        ? [number('qlike_ratio_to_gjr', 'Over GJR-GARCH', (score) => score.qlikeRatioToGjr, AS_RATIO)]
        : []),
      number('level_ratio', 'Level', ({ levelRatio }) => levelRatio, AS_RATIO),
    ],
  };
}

function cumulativeLossFigure(scored: ScoredBacktest): Figure {
  const { backtest, scores, timeline } = scored;
  const actual = commonActual(backtest, 0);
  const rivalLosses = qlikeLosses(actual, benchmarkForecasts(backtest, scores.benchmark, 0));
  const rival = labelOf(scored, scores.benchmark);
  const series = comparedRecords(backtest).map(({ name, label, horizons }): FigureSeries => {
    let total = 0;
    const values = qlikeLosses(actual, horizons[0].mean).map((loss, i) => (total += loss - rivalLosses[i] || 0));
    return name === scores.benchmark
      ? { mark: 'dashed', name: label, tone: 'reference', values }
      : { mark: 'line', name: label, values };
  });
  const [horizon] = backtest.plan.horizons;
  return {
    kind: 'figure',
    id: 'cumulative-loss',
    title: `Cumulative loss against ${rival}, ${timeline.span(horizon)} ahead`,
    caption: `A falling line is beating ${rival}. A steady slope is better evidence than one large step.`,
    x: timeAxis(timeline, rowsAhead(scored, horizon)),
    panels: [{ label: 'Summed QLIKE difference', series }],
  };
}

function readingNote(scored: ScoredBacktest): Note {
  const rival = labelOf(scored, scored.scores.benchmark);
  return {
    kind: 'note',
    text:
      'Lower is better. QLIKE weighs errors relative to the level of variance, MSE is ruled by the wildest days, and ' +
      `CRPS scores the whole predictive distribution. A Diebold-Mariano p below 0.05 says that the gap in QLIKE to ${rival} ` +
      'is more than chance. Models with a confidence set p of 0.1 or more cannot be told from the best. ' +
      'Level is the forecast volatility over the volatility that came, on average.',
  };
}

export function rankingSection(scored: ScoredBacktest): Section {
  const [first, ...others] = scored.scores.horizons
    .filter(({ origins }) => origins > 0)
    .map((scores) => rankingTable(scored, scores));
  return { title: 'Ranking', blocks: [first, cumulativeLossFigure(scored), ...others, readingNote(scored)] };
}
