import { contextBridge, ipcRenderer, type IpcRendererEvent, webUtils } from 'electron';
import { type Bridge, CHANNELS } from '../shared/contract/bridge.ts';

// Each part of the page that follows an event listens by itself.
ipcRenderer.setMaxListeners(0);

/** Passes on the payload alone: the event object would hand the page `ipcRenderer`. */
function subscribe<Payload>(channel: string, listener: (payload: Payload) => void): () => void {
  const forward = (_event: IpcRendererEvent, payload: Payload): void => listener(payload);
  ipcRenderer.on(channel, forward);
  return () => void ipcRenderer.removeListener(channel, forward);
}

const bridge: Bridge<File> = {
  send: (name, input) => ipcRenderer.invoke(CHANNELS.call, name, input),
  listen: (listener) => subscribe(CHANNELS.event, listener),
  request: (request) => ipcRenderer.send(CHANNELS.request, request),
  onNotice: (listener) => subscribe(CHANNELS.notice, listener),
  pathOf: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('zipleaf', bridge);
