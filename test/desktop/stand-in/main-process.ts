/** Runs the built main against the stand-in, and does what the test, its parent, tells it to. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { registerHooks } from 'node:module';
import { app, ipcMain, state } from './electron.ts';

registerHooks({
  resolve(specifier, context, next) {
    if (specifier === 'sharp') throw new Error("Electron's process must never load sharp");
    return next(
      specifier === 'electron' ? import.meta.resolve('./electron.ts') : specifier,
      context,
    );
  },
});
process.defaultApp = true;

/** Chromium cannot load the custom scheme, so loopback HTTP carries it to the protocol handler. */
const server = createServer(async (request, response) => {
  const answer = await state.protocolHandler(new Request(`${state.scheme}://app${request.url}`));
  response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.bytes());
});
await once(server.listen(0, '127.0.0.1'), 'listening');
process.send({ type: 'origin', data: `http://127.0.0.1:${server.address().port}` });

const sender = (url = `${state.scheme}://app/`) => ({ senderFrame: url && { url } });
const emitOnApp = (name, ...args) => app.emit(name, { preventDefault() {} }, ...args);
const menuItems = (items) => items.flatMap((item) => [item, ...menuItems(item.submenu ?? [])]);

const ACTIONS = {
  invoke: async (channel, args, url) =>
    structuredClone(await state.invokeHandlers.get(channel)(sender(url), ...args)),
  send: (channel, args) => ipcMain.emit(channel, sender(), ...args),
  emit: emitOnApp,
  loaded: () => state.windows.at(-1).webContents.emit('did-finish-load'),
  openWindow: (url) => state.windows.at(-1).onWindowOpen({ url }),
  resize: (bounds) => (state.windows.at(-1).bounds = bounds),
  answerDialog: (paths) => (state.dialogAnswer = paths),
  clickMenu: (label) =>
    menuItems(state.menu)
      .find((item) => item.label === label)
      .click(),
  quit: () => app.quit(),
};
process.on('message', async ({ id, action, args }) => {
  process.send({ type: `reply ${id}`, data: await ACTIONS[action](...args) });
});
process.on('disconnect', () => process.exit(1));

// As in Electron, `ready` waits for the entry to finish evaluating: awaiting it there would hang.
await import('../../../out/main/index.js');
if (process.env.STAND_IN_OPEN_FILE) emitOnApp('open-file', process.env.STAND_IN_OPEN_FILE);
state.becomeReady();
