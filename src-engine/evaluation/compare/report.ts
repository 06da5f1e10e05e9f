import { formatCount, formatFixed } from '../../core/presentation/numbers.ts';
import type { Facts, Report, Section, Table } from '../../core/report.ts';
import type { Window } from '../backtest/plan.ts';
import { bandsSection, breachesSection } from './bands.ts';
import { AS_INTEGER, columnsOver } from './comparison.ts';
import type { Comparison } from './comparison.ts';
import { holdoutSection } from './holdout.ts';
import { rankingSection } from './ranking.ts';
import { riskSection } from './risk.ts';
import { cautions, verdict } from './verdict.ts';

function windowInWords(window: Window): Omit<Facts['items'][number], 'label'> {
  if (window.kind === 'train') return { value: `First ${formatFixed(100 * window.share)}%`, detail: 'fitted once' };
  return { value: formatCount(window.days, 'day'), detail: window.kind === 'rolling' ? 'rolling' : 'then expanding' };
}

function designFacts({ backtest: { plan, origins }, timeline }: Comparison): Facts {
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

function fitsTable({ backtest, timeline }: Comparison): Table {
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

function failureTables({ backtest, timeline }: Comparison): Table[] {
  const rows = backtest.records.flatMap(({ label, failures }) => failures.map((failure) => ({ label, ...failure })));
  if (rows.length === 0) return [];
  const { text, number } = columnsOver(rows);
  const columns = [
    text('model', 'Model', ({ label }) => label),
    timeline.column(
      'origin',
      Float64Array.from(rows, ({ time }) => timeline.rowAt(time)),
    ),
    number('origins', 'Origins lost', ({ origins }) => origins, AS_INTEGER),
    text('message', 'Cause', ({ message }) => message),
  ];
  return [{ kind: 'table', id: 'failures', title: 'Failed windows', zone: timeline.zone, columns }];
}

function windowsSection(comparison: Comparison): Section {
  const text = `Every model is scored against the same observed variance. ${comparison.history.proxy.description}`;
  return {
    title: 'Windows',
    blocks: [designFacts(comparison), fitsTable(comparison), ...failureTables(comparison), { kind: 'note', text }],
  };
}

export function comparisonReport(comparison: Comparison): Report {
  const sections = [rankingSection, bandsSection, breachesSection, riskSection, windowsSection];
  if (comparison.backtest.plan.window.kind === 'train') sections.unshift(holdoutSection);
  return {
    headline: verdict(comparison),
    warnings: cautions(comparison),
    sections: sections.map((sectionOf) => sectionOf(comparison)),
  };
}
