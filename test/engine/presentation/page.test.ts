import { expect, test } from 'vitest';
import type { Block } from '../../../src-engine/core/report.ts';
import { renderReportPage, type ReportedRun } from '../../../src-engine/presentation/page/page.ts';
import { dailyFigure, lineOf, wave } from '../../support/figures.ts';

function runOf(text: string, changes: Partial<ReportedRun> = {}, rows = 1): ReportedRun {
  const column = { key: 'key', label: text, values: Array.from({ length: rows }, () => text) };
  const blocks: Block[] = [
    { kind: 'note', text },
    { kind: 'facts', items: [{ label: text, value: text, detail: text }] },
    { kind: 'table', id: 'table', title: text, caption: text, columns: [column] },
    { ...dailyFigure(lineOf(wave(30), text), lineOf(wave(30))), title: text },
  ];
  return {
    title: text,
    task: 'forecast',
    dataset: text,
    input: { model: text },
    seed: 42,
    engineVersion: '1.2.3',
    finishedAt: Date.UTC(2024, 4, 6, 7, 8),
    outOfDate: false,
    report: { headline: text, warnings: [text], sections: [{ title: text, blocks }] },
    ...changes,
  };
}
const pageOf = (...runs: ReportedRun[]) => renderReportPage({ title: runs[0].title, version: '2.0.0', runs });

test('the page holds its charts, and the seed and version of each run', () => {
  const page = pageOf(runOf('Forecast'));
  expect(page).toContain('<svg');
  expect(page).toContain('Seed 42, Volscope 1.2.3, finished 2024-05-06 07:08 UTC.');
  expect(page).not.toMatch(/<script|<link|src=|url\((?!#)|Out of date|simulated/);
});

test('names stay text wherever they appear', () => {
  const page = pageOf(runOf('"><script>alert(1)</script>'), runOf('<iframe>'));
  expect(page).not.toMatch(/<script|<iframe/);
  expect(page).toContain('&quot;&gt;&lt;script&gt;');
});

test('simulated data and stale runs are marked', () => {
  expect(pageOf(runOf('Forecast', { simulated: true, outOfDate: true }))).toMatch(/data are simulated[^]*Out of date/);
});

test('a repeated run appears once, as its latest', () => {
  const page = pageOf(runOf('Daily', { outOfDate: true }), runOf('Daily', { seed: 7 }), runOf('Daily'));
  expect(page.match(/<article/g)).toHaveLength(2);
  expect(page).not.toContain('Out of date');
});

test('the forecast comes before the data that it was made from', () => {
  const page = pageOf(runOf('Imported', { task: 'import' }), runOf('Outlook', { rank: 1 }));
  expect(page).toMatch(/<h2>Outlook[^]*<h2>Imported/);
});

test('a long table is cut, and says so', () => {
  expect(pageOf(runOf('Row', {}, 1500))).toContain('The first 120 of 1,500 rows');
});
