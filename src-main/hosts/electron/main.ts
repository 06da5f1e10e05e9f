import { mkdirSync } from 'node:fs';
import { app, dialog } from 'electron';
import type { BrowserWindow } from 'electron';
import { Session } from '../../api/session.ts';
import { findFolders, type Folders } from '../../api/settings.ts';
import { toFailure } from '../../jobs/failure.ts';
import { Pool } from '../../jobs/pool.ts';
import { VERSION } from '../../project/version.ts';
import { FileDialogs } from './dialogs.ts';
import { connectWindow } from './ipc.ts';
import { projectAmong } from './launch-words.ts';
import { type MenuActions, showMenu } from './menu.ts';
import { restrictApp, serveWindow } from './security.ts';
import { startUtilityWorker } from './utility-worker.ts';
import { createWindow } from './window.ts';

/** Gives the function that brings the window forward, on a project if one is named. */
function start(folders: Folders): (project?: string) => void {
  const session: Session = new Session(new Pool(startUtilityWorker), folders, {
    chooseProject: () => dialogs.chooseProject(),
    chooseNewProject: () => dialogs.chooseNewProject(session.project.unusedPathFor('Untitled')),
  });
  serveWindow();
  const window: BrowserWindow = createWindow(session, folders);
  const dialogs: FileDialogs = new FileDialogs(window, folders);
  connectWindow(window, session, dialogs);

  const actions: MenuActions = {
    send: (command) => session.emit({ type: 'menu', command }),
    closeProject: () => session.project.close(),
    openProject: (path) =>
      void session.project.open(path).catch((error: unknown) => {
        // A native box, as the page may not be listening yet.
        const { problem, remedy } = toFailure(error);
        if (!window.isDestroyed())
          void dialog.showMessageBox(window, { type: 'error', message: problem, detail: remedy });
      }),
  };
  let shownPath: string | undefined;
  showMenu(session.project.workspace(), actions);
  session.subscribe((event) => {
    if (event.type !== 'workspace') return;
    showMenu(event.workspace, actions);
    const path = event.workspace.project?.path;
    if (path && path !== shownPath) app.addRecentDocument(path);
    shownPath = path;
  });
  app.on('will-quit', () => session.close());

  return (project) => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    if (project) actions.openProject(project);
  };
}

function documentsFolder(): string | undefined {
  try {
    return app.getPath('documents');
  } catch {
    return undefined;
  }
}

/** Electron takes only a folder that exists. If ours cannot be made, its own choice stands. */
function keepUserDataIn(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    app.setPath('userData', folder);
  } catch {
    // See above.
  }
}

const folders = findFolders(documentsFolder());
keepUserDataIn(folders.settings);
if (app.requestSingleInstanceLock()) {
  restrictApp();
  // The installer's shortcut carries the appId of electron-builder.yml; the task bar and its recent projects go by it.
  if (process.platform === 'win32' && app.isPackaged) app.setAppUserModelId('app.volscope.desktop');
  app.setAboutPanelOptions({ applicationName: 'Volscope', applicationVersion: VERSION });
  const started = app.whenReady().then(() => start(folders));
  const show = (project?: string): void => void started.then((bringForward) => bringForward(project));
  app.on('second-instance', (_, words, folder) => show(projectAmong(words, folder)));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    show(path);
  });
  app.on('window-all-closed', () => app.quit());
  show(projectAmong(process.argv, process.cwd()));
} else {
  app.quit();
}
