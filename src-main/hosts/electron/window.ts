import { join } from 'node:path';
import { BrowserWindow, dialog, nativeTheme, screen } from 'electron';
import { z } from 'zod';
import icon from '../../../resources/icon.png?asset';
import type { Session } from '../../api/session.ts';
import { type Folders, readSetting, writeSetting } from '../../api/settings.ts';
import { BUILD_FOLDER } from '../assets.ts';
import { APP_ADDRESS } from './security.ts';

const placeShape = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximized: z.boolean() });

/** The remembered place, unless its screen is gone. */
function rememberedPlace(folders: Folders): Partial<z.infer<typeof placeShape>> {
  const place = readSetting(folders, 'window', placeShape);
  if (!place) return {};
  const area = screen.getDisplayMatching(place).workArea;
  const centre = { x: place.x + place.width / 2 - area.x, y: place.y + place.height / 2 - area.y };
  return centre.x > 0 && centre.x < area.width && centre.y > 0 && centre.y < area.height ? place : {};
}

const STOPPING_JOBS = {
  message: 'Stop the running jobs and close?',
  detail: 'Finished work is already in the project. A stopped run can be repeated from History.',
  buttons: ['Stop and close', 'Keep working'],
};
const LOSING_RESULTS = {
  message: 'Close and lose the results that are not stored?',
  detail: 'History shows them, and can store them again.',
  buttons: ['Discard and close', 'Keep working'],
};

function mayClose(window: BrowserWindow, { jobs, unstored }: Session): boolean {
  const question = unstored.list().length > 0 ? LOSING_RESULTS : jobs.list().length > 0 && STOPPING_JOBS;
  return (
    !question || dialog.showMessageBoxSync(window, { ...question, type: 'question', defaultId: 1, cancelId: 1 }) === 0
  );
}

/** Jobs and the project live outside the page, so a reload loses nothing. The user is asked, lest it fail for ever. */
async function offerReload(window: BrowserWindow, session: Session, reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window has stopped (${reason}).`,
    detail: 'Your work is in the project, and running jobs go on.',
    buttons: ['Reload', 'Close the project and reload'],
    cancelId: 0,
  });
  if (window.isDestroyed()) return;
  if (response === 1) session.project.close();
  window.reload();
}

export function createWindow(session: Session, folders: Folders): BrowserWindow {
  const { maximized, ...place } = rememberedPlace(folders);
  const window = new BrowserWindow({
    width: 1360,
    height: 860,
    ...place,
    minWidth: 1000,
    minHeight: 640,
    title: 'Volscope',
    icon,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: join(BUILD_FOLDER, 'preload', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', (event) => {
    if (!mayClose(window, session)) return event.preventDefault();
    writeSetting(folders, 'window', { ...window.getNormalBounds(), maximized: window.isMaximized() });
  });
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason !== 'clean-exit' && !window.isDestroyed()) void offerReload(window, session, reason);
  });
  void window.loadURL(APP_ADDRESS);
  return window;
}
