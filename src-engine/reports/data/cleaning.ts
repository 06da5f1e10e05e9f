import { formatInstant } from '../../core/wording/instants.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import type { Block, Section, Table } from '../../core/report.ts';
import type { CleaningLog } from '../../market/measuring/cleaning-log.ts';
import type { DataView } from './view.ts';

const RULES: Record<keyof CleaningLog, { name: string; unit: string; action: string }> = {
  outsideHours: { name: 'Outside the trading hours', unit: 'rows', action: 'Left out' },
  repeatedTimes: { name: 'Repeated time stamp', unit: 'rows', action: 'Merged into their median' },
  unusable: { name: 'Missing, zero or negative price', unit: 'rows', action: 'Left out' },
  grossErrors: { name: 'Over 50 times off the level', unit: 'prices', action: 'Replaced by the price before' },
  outliers: { name: 'Far from the rolling median', unit: 'prices', action: 'Replaced by that median' },
  closedDays: { name: 'Closed day with rows', unit: 'days', action: 'Left out' },
  shortDays: { name: 'Half day or part of a day', unit: 'days', action: 'Scaled up, or missing if very short' },
  emptySlots: { name: 'No move in 15 minutes', unit: 'slots', action: 'Missing, not zero' },
};
const DAILY_RULES: Partial<typeof RULES> = {
  unusable: RULES.unusable,
  outliers: { name: 'Open, high or low far from the closes', unit: 'prices', action: 'Replaced by the nearer close' },
  closedDays: RULES.closedDays,
};
const LISTED_PRICES = 200;
const LISTED_DATES = 30;

export function cleaningCounts(log: CleaningLog): Record<string, number> {
  const entries = Object.entries(log).map(([rule, value]) => [rule, Array.isArray(value) ? value.length : value]);
  return Object.fromEntries(entries);
}

function ruleTable({ cleaning, prices, series }: DataView): Table {
  const rules = Object.entries(prices ? RULES : DAILY_RULES);
  const counts = cleaningCounts(cleaning);
  return {
    kind: 'table',
    id: 'cleaning',
    title: 'What each rule changed',
    caption: `Out of ${formatCount(series.time.length, 'row')}. The stored data stay as they were imported.`,
    columns: [
      { key: 'rule', label: 'Rule', values: rules.map(([, { name }]) => name) },
      { key: 'count', label: 'Found', format: 'integer', values: Float64Array.from(rules, ([rule]) => counts[rule]) },
      { key: 'unit', label: 'Unit', values: rules.map(([, { unit }]) => unit) },
      { key: 'action', label: 'What is done', values: rules.map(([, { action }]) => action) },
    ],
  };
}

function replacementTables({ cleaning, prices, history }: DataView): Table[] {
  const all = [...cleaning.grossErrors, ...cleaning.outliers];
  if (all.length === 0) return [];
  const changes = all.map((change) => ({ ...change, away: 100 * (change.was / change.now - 1) }));
  const listed = changes.sort((a, b) => Math.abs(b.away) - Math.abs(a.away)).slice(0, LISTED_PRICES);
  const column = (name: keyof (typeof listed)[number]): Float64Array => Float64Array.from(listed, (row) => row[name]);
  const table: Table = {
    kind: 'table',
    id: 'replaced-prices',
    title: all.length > LISTED_PRICES ? `The ${LISTED_PRICES} largest replacements` : 'Replaced prices',
    zone: prices ? history.market.zone : 'UTC',
    columns: [
      { key: 'time', label: 'Time', format: prices ? 'dateTime' : 'date', values: column('time') },
      { key: 'was', label: 'In the file', values: column('was') },
      { key: 'now', label: 'Used', values: column('now') },
      { key: 'away', label: 'Difference', format: 'percent', decimals: 2, values: column('away') },
    ],
  };
  return [table];
}

function dateNotes(title: string, dates: number[]): Block[] {
  if (dates.length === 0) return [];
  const latest = dates.slice(-LISTED_DATES).map((date) => formatInstant(date, 'date'));
  const heading = dates.length > LISTED_DATES ? `${title}, the latest ${LISTED_DATES}` : title;
  return [{ kind: 'note', text: `${heading}: ${latest.join(', ')}.` }];
}

export function cleaningSection(view: DataView): Section {
  const { series, cleaning } = view;
  if (series.kind === 'realized' || series.kind === 'returns') {
    return {
      title: 'Cleaning',
      blocks: [{ kind: 'note', text: 'No value is replaced. Quality lists the rows that are left out.' }],
    };
  }
  const dates = [...dateNotes('Short days', cleaning.shortDays), ...dateNotes('Closed days', cleaning.closedDays)];
  return { title: 'Cleaning', blocks: [ruleTable(view), ...dates, ...replacementTables(view)] };
}
