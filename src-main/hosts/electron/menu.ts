import { app, Menu } from 'electron';
import type { MenuItemConstructorOptions } from 'electron';
import { type MenuCommand, VIEWS, type Workspace } from '../../api/contract.ts';

export interface MenuActions {
  send(command: MenuCommand): void;
  openProject(path: string): void;
  closeProject(): void;
}

const isMac = process.platform === 'darwin';
const separator: MenuItemConstructorOptions = { type: 'separator' };

let shownState = '';

export function showMenu({ project, recent }: Workspace, actions: MenuActions): void {
  const item = (label: string, command: MenuCommand, key?: string, enabled = true): MenuItemConstructorOptions => ({
    label,
    enabled,
    accelerator: key && `CommandOrControl+${key}`,
    click: () => actions.send(command),
  });
  const hasData = Boolean(project?.datasets.length);
  const hasRuns = Boolean(project?.runs.length);
  // Replacing the menu closes it under the pointer, and the project changes with every run.
  const state = JSON.stringify([project !== null, hasData, hasRuns, recent]);
  if (state === shownState) return;
  shownState = state;
  // In a label, & marks the access key.
  const recentItems = recent.slice(0, 12).map(({ name, path }) => ({
    label: name.replaceAll('&', '&&'),
    click: () => actions.openProject(path),
  }));
  const file: MenuItemConstructorOptions[] = [
    item('&New Project…', 'new-project', 'N'),
    item('&Open Project…', 'open-project', 'O'),
    { label: 'Open &Recent', enabled: recentItems.length > 0, submenu: recentItems },
    item('Open the E&xample', 'open-example'),
    { label: '&Close Project', enabled: project !== null, click: actions.closeProject },
    separator,
    item('&Import Data…', 'import', 'I'),
    item('&Append Data and Refresh Forecast…', 'append', 'Shift+A', hasData),
    separator,
    item('Export Report as &HTML…', 'report-html', 'E', hasRuns),
    item('Export Report as &PDF…', 'report-pdf', 'P', hasRuns),
    separator,
    { role: isMac ? 'close' : 'quit' },
  ];
  const view: MenuItemConstructorOptions[] = [
    ...VIEWS.map((name, index) =>
      item(name[0].toUpperCase() + name.slice(1), `view:${name}`, index < 9 ? String(index + 1) : undefined),
    ),
    separator,
    ...(['zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'] as const).map((role) => ({ role })),
    ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' } as const]),
  ];
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: view },
    isMac ? { role: 'windowMenu' } : { role: 'help', submenu: [{ role: 'about' }] },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
