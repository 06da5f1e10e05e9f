import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { ApiEvent, Bridge } from '../../api/contract.ts';
import { CHANNELS } from './channels.ts';

type DroppedFile = Parameters<typeof webUtils.getPathForFile>[0];

/** Only a file that the user really dropped has a path. Before Electron 29 it was a property of File. */
function pathOf(file: DroppedFile): string {
  if (webUtils) return webUtils.getPathForFile(file);
  return String(Reflect.get(File.prototype, 'path', file));
}

const bridge: Bridge<DroppedFile> = {
  host: 'electron',
  call: (method, request) => ipcRenderer.invoke(CHANNELS.call, method, request),
  subscribe: (listener) => void ipcRenderer.on(CHANNELS.event, (_, event: ApiEvent) => listener(event)),
  chooseFiles: () => ipcRenderer.invoke(CHANNELS.chooseFiles),
  acceptFiles: (files) => ipcRenderer.invoke(CHANNELS.acceptPaths, files.map(pathOf)),
  saveExport: (request) => ipcRenderer.invoke(CHANNELS.saveExport, request),
  saveBytes: (fileName, bytes) => ipcRenderer.invoke(CHANNELS.saveBytes, fileName, bytes),
};

contextBridge.exposeInMainWorld('volscope', bridge);
