import { dirname, isAbsolute } from 'node:path';
import { app, ipcMain } from 'electron';
import type { BrowserWindow } from 'electron';
import { z } from 'zod';
import { InputError } from '../../../src-engine/core/errors.ts';
import { exportSchema, type Reply } from '../../api/contract.ts';
import { createApi } from '../../api/handlers.ts';
import { replyOf, type Session } from '../../api/session.ts';
import { writeExportFile } from '../../project/atomic-file.ts';
import { safeNameWithExtension } from '../../project/names.ts';
import { CHANNELS } from './channels.ts';
import type { FileDialogs } from './dialogs.ts';
import { printPage } from './pdf.ts';
import { APP_ADDRESS } from './security.ts';

/** Connects the window's bridge to the session. Only the top frame of our own page is heard. */
export function connectWindow(window: BrowserWindow, session: Session, dialogs: FileDialogs): void {
  const { webContents } = window;

  function handle(channel: string, answer: (...values: unknown[]) => Promise<Reply<unknown>>): void {
    ipcMain.handle(channel, ({ senderFrame }, ...values: unknown[]) => {
      const isOurs = senderFrame === webContents.mainFrame && senderFrame.url.startsWith(APP_ADDRESS);
      if (!isOurs) throw new Error('Unknown sender.');
      return answer(...values);
    });
  }

  async function save(name: string, write: (path: string) => void | Promise<void>): Promise<boolean> {
    const { path: project } = session.project;
    const path = await dialogs.chooseDestination(name, project ? dirname(project) : app.getPath('home'));
    if (path) await write(path);
    return path !== null;
  }

  handle(CHANNELS.call, createApi(session));
  handle(CHANNELS.chooseFiles, () => replyOf(async () => session.acceptPaths(await dialogs.chooseDataFiles())));
  handle(CHANNELS.acceptPaths, (given) =>
    replyOf(() => {
      const paths = z.array(z.string()).parse(given);
      if (paths.every((path) => isAbsolute(path))) return session.acceptPaths(paths);
      throw new InputError('What was dropped is not a file on disk.', 'Save it first, then drop the saved file.');
    }),
  );
  handle(CHANNELS.saveExport, (given) =>
    replyOf(() => {
      const request = exportSchema.parse(given);
      const write = (path: string): Promise<void> => session.writeExport(request, path);
      const print = async (path: string): Promise<void> => writeExportFile(path, [await printPage(write)]);
      return save(session.exportName(request), request.kind === 'pdf' ? print : write);
    }),
  );
  handle(CHANNELS.saveBytes, (name, given) =>
    replyOf(() => {
      const bytes = z.instanceof(Uint8Array).parse(given);
      return save(safeNameWithExtension(z.string().parse(name)), (path) => writeExportFile(path, [bytes]));
    }),
  );

  const unsubscribe = session.subscribe((event) => webContents.send(CHANNELS.event, event));
  webContents.on('destroyed', unsubscribe);
}
