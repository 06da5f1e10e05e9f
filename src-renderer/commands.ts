/** What the native menu, the rail and the Start view can all ask for. */
import type { ApiEvent, ExportRequest, MenuCommand, RunRecord } from '../src-main/api/contract.ts';
import { call, host, saveExport } from './api/client.ts';
import { useDialog } from './stores/dialog.ts';
import { useImporting } from './stores/importing.ts';
import { useNotices } from './stores/notices.ts';
import { useUnstored } from './stores/unstored.ts';
import { useWatchlist } from './stores/watchlist.ts';
import { useWorkspace } from './stores/workspace.ts';
import type { ViewName } from './vocabulary.ts';

export const REPORT_KINDS = host === 'electron' ? (['html', 'pdf'] as const) : (['html'] as const);

export async function exportFile(request: ExportRequest): Promise<void> {
  if (await saveExport(request)) useNotices().confirm(`Saved as ${request.kind.toUpperCase()}.`);
}

export async function copyText(text: string, confirmation: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  useNotices().confirm(confirmation);
}

export async function copyCommand({ id }: RunRecord): Promise<void> {
  await copyText(await call('run.command', { id }), 'Copied. Paste it into a terminal or a script.');
}

async function showProject(opening: Promise<boolean | null>): Promise<void> {
  const workspace = useWorkspace();
  const viewBefore = workspace.view;
  if ((await opening) === false) return;
  await workspace.refresh();
  // The example takes a few seconds to make, in which the user may have gone elsewhere.
  if (workspace.view !== viewBefore && workspace.view !== 'import') return;
  workspace.view = workspace.dataset ? workspace.homeView : 'import';
}

/** The example's first data set is its stock, which has the bars, reports and options to look around in. */
async function openExample(): Promise<void> {
  await showProject(call('project.example', {}));
  const workspace = useWorkspace();
  workspace.chosenDatasetId ??= workspace.datasets[0]?.id ?? null;
}

export function openProject(path?: string): Promise<void> {
  return showProject(call('project.open', { path }));
}

async function createProject(): Promise<void> {
  if (host === 'electron') return showProject(call('project.create', {}));
  const place = `It is kept in ${useWorkspace().state.projectsFolder}.`;
  const name = await useDialog().askName('New project', 'Create', '', place);
  if (name) await showProject(call('project.create', { name }));
}

export async function carryOut(command: MenuCommand): Promise<void> {
  switch (command) {
    case 'new-project':
      return createProject();
    case 'open-project':
      return openProject();
    case 'open-example':
      return openExample();
    case 'import':
      return useImporting().choose();
    case 'append':
      return useWorkspace().view === 'watchlist'
        ? useWatchlist().appendAndRefresh()
        : useImporting().appendAndForecast();
    case 'report-html':
      return exportFile({ kind: 'html' });
    case 'report-pdf':
      return exportFile({ kind: 'pdf' });
    default:
      useWorkspace().view = command.slice('view:'.length) as ViewName;
  }
}

export function handleEvent(event: ApiEvent): void {
  if (event.type === 'workspace') useWorkspace().update(event.workspace);
  else if (event.type === 'jobs') useWorkspace().jobs = event.jobs;
  else if (event.type === 'unstored') useUnstored().update(event.results);
  else if (event.type === 'waiting') useNotices().confirm(event.text);
  else if (event.type === 'failure') useNotices().show(event.failure);
  else void carryOut(event.command);
}
