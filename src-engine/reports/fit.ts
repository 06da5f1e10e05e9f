import type { Block, Facts, Section, Table } from '../core/report.ts';
import { AS_INTEGER, columnsOver } from '../core/table-columns.ts';
import { spaced } from '../core/wording/names.ts';
import { formatCount, formatFixed, formatNumber } from '../core/wording/numbers.ts';
import { Timeline } from '../evaluation/timeline.ts';
import { type MarketHistory, measuresAt, type Step } from '../market/history.ts';
import type { EventKind } from '../models/events/law.ts';
import type { FitSummary, Model } from '../models/model.ts';

/** A fitted model and the rows that it was fitted to. */
export interface FittedModel {
  model: Model;
  step: Step;
  history: MarketHistory;
  fit: unknown;
}

function sampleFacts({ model, step, history }: FittedModel): Facts {
  const timeline = new Timeline(history, step);
  const rowCount = measuresAt(history, step).time.length;
  const slots = step === 'day' ? undefined : `${timeline.span(rowCount)} of 15 minutes`;
  return {
    kind: 'facts',
    items: [
      { label: 'Model', value: model.label },
      {
        label: model.given ? 'Run over' : 'Fitted to',
        value: formatCount(history.days.time.length, 'day'),
        detail: slots,
      },
      { label: 'From', value: timeline.name(0) },
      { label: 'To', value: timeline.name(rowCount - 1) },
    ],
  };
}

export function parameterTable({ parameters }: FitSummary): Table {
  const estimates = Object.values(parameters);
  const column = (key: 'estimate' | 'lower' | 'upper', label: string) => ({
    key,
    label,
    values: Float64Array.from(estimates, (estimate) => estimate[key]),
  });
  return {
    kind: 'table',
    id: 'fit-parameters',
    title: 'Parameters',
    columns: [
      { key: 'parameter', label: 'Parameter', values: Object.keys(parameters).map(spaced) },
      column('estimate', 'Estimate'),
      column('lower', '95% lower'),
      column('upper', '95% upper'),
      { key: 'meaning', label: 'Meaning', values: estimates.map(({ meaning }) => meaning) },
    ],
  };
}

function diagnosticsTable({ diagnostics }: FitSummary): Table {
  const inWords = (name: string) => (name === 'rhat' ? 'R-hat' : name[0].toUpperCase() + spaced(name).slice(1));
  const shown = (value: number | string | boolean) => {
    if (typeof value === 'boolean') return value ? 'yes' : 'no';
    if (typeof value === 'string') return value;
    return Number.isInteger(value) ? formatFixed(value) : formatNumber(value, Math.abs(value) >= 100 ? 3 : 4);
  };
  return {
    kind: 'table',
    id: 'fit-diagnostics',
    title: 'Diagnostics',
    columns: [
      { key: 'name', label: 'Name', values: Object.keys(diagnostics).map(inWords) },
      { key: 'value', label: 'Value', values: Object.values(diagnostics).map(shown) },
    ],
  };
}

function membersTable(members: NonNullable<FitSummary['members']>): Table {
  const { text, number } = columnsOver(members);
  return {
    kind: 'table',
    id: 'fit-members',
    title: 'Members',
    caption:
      'These weights are for the variance of the open hours. The Combination section has those of every horizon.',
    columns: [
      text('model', 'Model', ({ label }) => label),
      number('weight', 'Weight, one step ahead', ({ weight }) => 100 * weight, { format: 'percent', decimals: 0 }),
      text('finding', 'What its fit says', ({ headline }) => headline),
    ],
  };
}

function eventKindsTable(kinds: EventKind[], step: Step): Table {
  const { text, number } = columnsOver(kinds);
  const phases =
    step === 'day' ? ['the day', 'the day after'] : ['the slot', 'the rest of the hour', 'the rest of the day'];
  return {
    kind: 'table',
    id: 'event-laws',
    title: 'What each kind of event does',
    caption:
      'Factors multiply the variance of the open hours. Each starts from what such events usually do, and a kind with no effect stays near 1.',
    columns: [
      text('kind', 'Kind', ({ kind }) => kind),
      number('count', 'Seen', ({ count }) => count, AS_INTEGER),
      ...phases.map((phase, i) =>
        number(`factor_${i + 1}`, `Factor, ${phase}`, ({ factors }) => factors[i], { decimals: 2 }),
      ),
      number('excess', 'Added move, in ordinary days', ({ own, excess }) => (own ? excess : NaN), { decimals: 1 }),
      number('night_share', 'Of that, overnight', ({ own, nightShare }) => (own ? 100 * nightShare : NaN), {
        format: 'percent',
        decimals: 0,
      }),
    ],
  };
}

/** The parameters, then whatever the model has to show. `introduction` opens the first section. */
export function fitSections(fitted: FittedModel, summary: FitSummary, introduction: Block[] = []): Section[] {
  const tables = [
    summary.members ? membersTable(summary.members) : parameterTable(summary),
    diagnosticsTable(summary),
    eventKindsTable(summary.events ?? [], fitted.step),
  ].filter(({ columns }) => columns[0].values.length > 0);
  const note: Block = { kind: 'note', text: fitted.model.description };
  return [
    { title: 'Model', blocks: [...introduction, sampleFacts(fitted), ...tables, note] },
    ...fitted.model.sections(fitted.fit, fitted.history),
  ];
}
