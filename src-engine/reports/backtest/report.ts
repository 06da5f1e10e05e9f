import type { Facts, Report, Section, Table } from '../../core/report.ts';
import { AS_INTEGER, columnsOver } from '../../core/table-columns.ts';
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import type { Window } from '../../evaluation/backtest/plan.ts';
import { timeColumn } from '../time-axis.ts';
import { bandsSection, breachesSection } from './bands.ts';
import { holdoutSection } from './holdout.ts';
import { rankingSection } from './ranking.ts';
import { riskSection } from './risk.ts';
import type { ScoredBacktest } from './scored-backtest.ts';
import { cautions, verdict } from './verdict.ts';

function windowInWords(window: Window): Omit<Facts['items'][number], 'label'> {
  if (window.kind === 'train') return { value: `First ${formatFixed(100 * window.share)}%`, detail: 'fitted once' };
  return { value: formatCount(window.days, 'day'), detail: window.kind === 'rolling' ? 'rolling' : 'then expanding' };
}

function designFacts({ backtest: { plan, origins }, timeline }: ScoredBacktest): Facts {
  return {
    kind: 'facts',
    items: [
      { label: 'Window', ...windowInWords(plan.window) },
      { label: 'Origins', value: formatFixed(origins.end - origins.first), detail: `one a ${timeline.unit}` },
      { label: 'First origin', value: timeline.name(origins.first - 1) },
      { label: 'Last origin', value: timeline.name(origins.end - 2) },
    ],
  };
}

function fitsTable({ backtest, timeline }: ScoredBacktest): Table {
  const { text, number } = columnsOver(backtest.records);
  return {
    kind: 'table',
    id: 'fits',
    title: 'Fits',
    caption: 'Between fits a model keeps its parameters and goes on reading the data.',
    columns: [
      text('model', 'Model', ({ label }) => label),
      number('refit_every', `Refitted every (${timeline.unit}s)`, ({ refitEvery }) => refitEvery, AS_INTEGER),
      number('fits', 'Windows', ({ fitCount }) => fitCount, AS_INTEGER),
      number('failures', 'Failed', ({ failures }) => failures.length, AS_INTEGER),
    ],
  };
}

function failureTables({ backtest, timeline }: ScoredBacktest): Table[] {
  const rows = backtest.records.flatMap(({ label, failures }) => failures.map((failure) => ({ label, ...failure })));
  if (rows.length === 0) return [];
  const { text, number } = columnsOver(rows);
  const columns = [
    text('model', 'Model', ({ label }) => label),
    timeColumn(
      timeline,
      'origin',
      Float64Array.from(rows, ({ time }) => timeline.rowAt(time)),
    ),
    number('origins', 'Origins lost', ({ origins }) => origins, AS_INTEGER),
    text('message', 'Cause', ({ message }) => message),
  ];
  return [{ kind: 'table', id: 'failures', title: 'Failed windows', zone: timeline.zone, columns }];
}

function windowsSection(scored: ScoredBacktest): Section {
  const text =
    scored.backtest.plan.target === 'close-to-close'
      ? 'Every model is scored against the mean squared close-to-close return of the days ahead, nights and weekends included.'
      : `Every model is scored against the same observed variance. ${scored.history.proxy.description}`;
  return {
    title: 'Windows',
    blocks: [designFacts(scored), fitsTable(scored), ...failureTables(scored), { kind: 'note', text }],
  };
}

export function backtestReport(scored: ScoredBacktest): Report {
  const sections = [rankingSection, bandsSection, breachesSection, riskSection, windowsSection];
  if (scored.backtest.plan.window.kind === 'train') sections.unshift(holdoutSection);
  return {
    headline: verdict(scored),
    warnings: cautions(scored),
    sections: sections.map((sectionOf) => sectionOf(scored)),
  };
}
