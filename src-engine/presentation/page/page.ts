import type { Report } from '../../core/report.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { escapeHtml } from '../html.ts';
import { describeSettings } from '../settings.ts';
import { blockHtml, element } from './blocks.ts';
import { PAGE_STYLE } from './style.ts';

export interface ReportedRun {
  title: string;
  task: string;
  /** Runs of a lower rank come first, and those without one last. */
  rank?: number;
  dataset: string | null;
  /** Its data set came from a model, not a market. */
  simulated?: boolean;
  input: Record<string, unknown>;
  seed: number;
  engineVersion: string;
  finishedAt: number;
  outOfDate: boolean;
  report: Report;
}

const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** What it takes to get the same numbers again. */
function provenanceOf({ task, dataset, input, seed, engineVersion, finishedAt }: ReportedRun): string {
  return [
    `Task: ${task}${dataset === null ? '' : `, on ${dataset}`}.`,
    `Settings: ${describeSettings(input)}.`,
    `Seed ${seed}, Volscope ${engineVersion}, finished ${formatInstant(finishedAt, 'dateTime')} UTC.`,
  ].join(' ');
}

function runHtml(run: ReportedRun, index: number): string {
  const { headline, warnings, sections } = run.report;
  const cautions = [
    ...(run.simulated ? ['The data are simulated: they come from a model, not from a market.'] : []),
    ...(run.outOfDate ? ['Out of date: rows have been added to the data set since this was run.'] : []),
    ...warnings,
  ];
  return [
    `<article id="run-${index + 1}">`,
    element('h2', run.title),
    element('p', headline, 'headline'),
    ...cautions.map((caution) => element('p', caution, 'warning')),
    ...sections.map(
      ({ title, blocks }) => `<section>${element('h3', title)}${blocks.map(blockHtml).join('')}</section>`,
    ),
    element('p', provenanceOf(run), 'muted'),
    '</article>',
  ].join('\n');
}

function contentsHtml(runs: ReportedRun[]): string {
  const entries = runs.map(
    ({ title, report }, index) =>
      `<li><a href="#run-${index + 1}">${escapeHtml(title)}</a>${element('p', report.headline)}</li>`,
  );
  return runs.length > 1 ? `<nav aria-label="Contents"><ol>${entries.join('\n')}</ol></nav>` : '';
}

/** A forecast that is refreshed every day would otherwise fill the page with its past. */
function withoutRepeats(runs: ReportedRun[]): ReportedRun[] {
  const keys = runs.map(({ task, dataset, title, input, seed }) => JSON.stringify([task, dataset, title, input, seed]));
  return runs.filter((_, index) => keys.lastIndexOf(keys[index]) === index);
}

/** One printable page that needs no script, no other file and no network. Give the runs oldest first. */
export function renderReportPage(page: { title: string; version: string; runs: ReportedRun[] }): string {
  const { title, version } = page;
  const runs = withoutRepeats(page.runs).sort(
    (first, second) => (first.rank ?? Infinity) - (second.rank ?? Infinity) || 0,
  );
  const repeats = runs.length < page.runs.length ? ' Where a run was repeated, only the latest is shown.' : '';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${element('title', `${title}: Volscope report`)}
<style>${PAGE_STYLE}</style>
</head>
<body>
<header>${element('h1', title)}${element('p', `A report by Volscope ${version}.${repeats}`, 'muted')}</header>
${contentsHtml(runs)}
<main>${runs.map(runHtml).join('\n')}</main>
</body>
</html>
`;
}
