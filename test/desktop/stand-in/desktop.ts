/** Joins the built main, the built preload and the built renderer, in Chromium. */
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { ROOT } from '../../support/cli.ts';

/** Runs in the page, and gives the preload no more than a sandboxed one has. */
function runPreload(preload, dropFolder) {
  const listeners = new EventTarget();
  const adapters = new Map();
  const electron = {
    contextBridge: { exposeInMainWorld: (name, api) => (window[name] = Object.freeze(api)) },
    webUtils: { getPathForFile: (file) => `${dropFolder}/${file.name}` },
    ipcRenderer: {
      invoke: (channel, ...args) => window.standInAsk('invoke', channel, structuredClone(args)),
      send: (channel, ...args) => void window.standInAsk('send', channel, structuredClone(args)),
      on(channel, listener) {
        adapters.set(listener, ({ detail }) => listener({}, detail));
        listeners.addEventListener(channel, adapters.get(listener));
      },
      removeListener: (channel, listener) =>
        listeners.removeEventListener(channel, adapters.get(listener)),
    },
  };
  window.standInDeliver = ({ channel, payload }) =>
    listeners.dispatchEvent(new CustomEvent(channel, { detail: payload }));
  preload((name) => (name === 'electron' ? electron : undefined));
}

export function startMain(workspace, args = [], env = {}) {
  const child = fork(`${ROOT}/test/desktop/stand-in/main-process.ts`, args, {
    cwd: workspace.path(),
    execArgv: [],
    env: { ...process.env, ZIPLEAF_HOME: workspace.home, ...env },
  });
  const [messages, reports] = [new EventEmitter(), []];
  const exit = once(child, 'exit').then(([status]) => status);
  child.on('message', ({ type, data }) => {
    reports.push({ type, data });
    messages.emit(type, data);
  });
  let lastId = 0;
  const ask = async (action, ...args) => {
    const reply = once(messages, `reply ${++lastId}`);
    child.send({ id: lastId, action, args }, () => {});
    return (await Promise.race([reply, exit.then(() => [])]))[0];
  };
  const reported = (wanted) =>
    reports.filter(({ type }) => type === wanted).map(({ data }) => data);
  return { ask, reported, messages, exit };
}

export async function openWindow(main, page, workspace) {
  const failed = main.exit.then(() =>
    Promise.reject(new Error(`main ended: ${main.reported('error-box')}`)),
  );
  const [{ options }] = await Promise.race([once(main.messages, 'window'), failed]);
  const preload = readFileSync(options.webPreferences.preload, 'utf8');
  const deliver = (message) =>
    page.evaluate((each) => window.standInDeliver?.(each), message).catch(() => {});
  main.messages.on('to-page', deliver);
  // Chromium tells a page only the name of a dropped file; tests drop from the workspace's top.
  const folder = JSON.stringify(workspace.path());
  await page.addInitScript(`(${runPreload})((require) => {${preload}\n}, ${folder})`);
  await page.goto(main.reported('origin')[0]);
  await main.ask('loaded');
  await page.locator('main').waitFor();
}
