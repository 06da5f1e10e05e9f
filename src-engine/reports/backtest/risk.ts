import type { Figure, FigureSeries, Section, Table } from '../../core/report.ts';
import { AS_INTEGER, AS_P_VALUE, columnsOver } from '../../core/table-columns.ts';
import type { ModelRecord } from '../../evaluation/backtest/run.ts';
import { timeAxis } from '../time-axis.ts';
import { labelOf, rankedRecords, rowsAhead, type ScoredBacktest, SIGNIFICANCE } from './scored-backtest.ts';

function riskTable(scored: ScoredBacktest): Table {
  const rows = rankedRecords(scored).flatMap(({ name }) => scored.scores.risk.filter(({ model }) => model === name));
  const { text, number } = columnsOver(rows);
  return {
    kind: 'table',
    id: 'risk',
    title: `Value at risk and expected shortfall over ${scored.timeline.span(rows[0].horizon)}`,
    caption:
      "VaR at 99% should be passed 1% of the time (Kupiec's p; marked if small) and not in clusters (Christoffersen's p). " +
      'When it is, the loss should average the expected shortfall; a small ES p says that it was larger.',
    marksFaults: true,
    markedRows: [...rows.keys()].filter((row) => rows[row].kupiec.p < SIGNIFICANCE),
    columns: [
      text('model', 'Model', ({ model }) => labelOf(scored, model)),
      text('level', 'VaR', ({ level }) => `${level}%`),
      number('breaches', 'Breaches', ({ breaches }) => breaches, AS_INTEGER),
      number('breach_rate', 'Rate', ({ breachRate }) => breachRate, { format: 'percent', decimals: 2 }),
      number('kupiec_p', 'Kupiec p', ({ kupiec }) => kupiec.p, AS_P_VALUE),
      number('christoffersen_p', 'Christoffersen p', ({ christoffersen }) => christoffersen.p, AS_P_VALUE),
      number('shortfall_ratio', 'Loss over ES', ({ shortfallRatio }) => shortfallRatio, { decimals: 2 }),
      number('shortfall_p', 'ES p', ({ shortfall }) => shortfall.p, AS_P_VALUE),
    ],
  };
}

/** At the highest level. */
function lossFigure(scored: ScoredBacktest, { name, label, risk }: ModelRecord): Figure {
  const { backtest, scores, timeline } = scored;
  const { level, horizon } = scores.risk[scores.risk.length - 1];
  const { valueAtRisk } = risk[risk.length - 1];
  const rows = rowsAhead(scored, horizon);
  const count = rows.length - Math.max(0, horizon - backtest.plan.horizons[0]);
  const loss = backtest.loss.slice(0, count);
  const series: FigureSeries[] = [
    { mark: 'line', name: 'Loss', tone: 'neutral', values: loss },
    { mark: 'line', name: `${level}% VaR`, tone: 'accent', values: valueAtRisk.slice(0, count) },
    {
      mark: 'points',
      name: 'Breach',
      tone: 'alert',
      values: loss.map((value, i) => (value > valueAtRisk[i] ? value : NaN)),
    },
  ];
  return {
    kind: 'figure',
    id: `value-at-risk-${name}`,
    title: `${label}: losses and ${level}% value at risk`,
    x: timeAxis(timeline, rows.subarray(0, count)),
    panels: [{ label: 'Loss (% of the position)', series }],
  };
}

export function riskSection(scored: ScoredBacktest): Section {
  if (scored.scores.risk.length === 0) {
    const text = 'Value at risk was not tested: that needs prices or returns that reach past its horizon.';
    return { title: 'Risk', blocks: [{ kind: 'note', text }] };
  }
  const figures = rankedRecords(scored).map((record) => lossFigure(scored, record));
  return { title: 'Risk', blocks: [riskTable(scored), ...figures] };
}
