/** The window's words for views, data sets and times. */
import { formatInstant } from '../src-engine/core/wording/instants.ts';
import { formatCount } from '../src-engine/core/wording/numbers.ts';
import type { DatasetRecord, VIEWS } from '../src-main/api/contract.ts';

export type ViewName = (typeof VIEWS)[number];

/** `icon` is a stroked path on a 16 by 16 grid. */
export const VIEW_NOTES: Record<ViewName, { label: string; question: string; icon: string }> = {
  start: { label: 'Start', question: '', icon: 'M2.5 7.5 8 2.5l5.5 5v6h-4v-4h-3v4h-4z' },
  import: { label: 'Import', question: 'Was the file read rightly?', icon: 'M8 2v8M5 7l3 3 3-3M2.5 10.5v3h11v-3' },
  watchlist: {
    label: 'Watchlist',
    question: 'What needs my attention today?',
    icon: 'M2.5 4h.1M2.5 8h.1M2.5 12h.1M5.5 4h8M5.5 8h8M5.5 12h8',
  },
  data: { label: 'Data', question: 'What happened in this market?', icon: 'm1.5 11 3-5 3 6 3-9 2 5h2' },
  forecast: { label: 'Forecast', question: 'What comes next?', icon: 'm1.5 10 2-3 2 2 2-1 7-5M7.5 8h7M7.5 8l7 5' },
  portfolio: {
    label: 'Portfolio',
    question: 'How much can I lose, and from what?',
    icon: 'M8 2a6 6 0 1 0 6 6H8zM10.5 1.8v3.7h3.7a4.5 4.5 0 0 0-3.7-3.7',
  },
  options: {
    label: 'Options',
    question: 'Are options dear or cheap?',
    icon: 'M1.5 3c2 6 4.5 9.5 8 9.5 2 0 3.5-1.5 5-4.5',
  },
  fit: { label: 'Fit', question: 'Which model, and does it fit?', icon: 'M1.5 13c4 0 3.5-10 6.5-10s2.5 10 6.5 10' },
  compare: { label: 'Compare', question: 'Should I believe it?', icon: 'M2.5 3.5h11M2.5 8h8M2.5 12.5h5' },
  simulate: {
    label: 'Simulate',
    question: 'What does this model do?',
    icon: 'M2.5 2.5h11v11h-11zM5.5 5.5h.1M8 8h.1M10.5 10.5h.1',
  },
  studies: {
    label: 'Studies',
    question: 'Does the engine agree with the literature?',
    icon: 'M8 4C6.5 3 4 3 2 3v9.5c2 0 4.5 0 6 1 1.5-1 4-1 6-1V3c-2 0-4.5 0-6 1zv9.5',
  },
  history: { label: 'History', question: 'What was run, and how?', icon: 'M8 2a6 6 0 1 0 .01 0M8 5v3.5l2.5 1.5' },
};

/** The rail's headings, in order. The first group has none. */
export const VIEW_GROUPS: { title: string; views: ViewName[] }[] = [
  { title: '', views: ['start', 'import'] },
  { title: 'Markets', views: ['watchlist', 'data', 'forecast', 'portfolio', 'options'] },
  { title: 'Models', views: ['fit', 'compare'] },
  { title: 'Research', views: ['simulate', 'studies', 'history'] },
];

export function describeDataset({ rows, holds, frequency, first, last, zone }: DatasetRecord): string {
  const size = formatCount(rows, holds === 'series' ? `${frequency} row` : 'row');
  if (first === null || last === null) return `${size}, undated`;
  return `${size}, ${formatInstant(first, 'date', zone)} to ${formatInstant(last, 'date', zone)}`;
}

export function describeDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** When something was run, on the user's own clock. */
export function describeMoment(instant: number): string {
  return formatInstant(instant - new Date(instant).getTimezoneOffset() * 60_000, 'dateTime');
}
