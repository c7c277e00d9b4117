/**
 * A small stand-in for the `electron` module in the main process. It enforces the rules of order
 * that Electron documents, and reports what is asked of it to the test, its parent process.
 */
import { EventEmitter } from 'node:events';

const report = (type, data?) => process.send({ type, data });
const ready = Promise.withResolvers();
const blockers = new Set();

export const state = {
  isReady: false,
  becomeReady() {
    state.isReady = true;
    ready.resolve();
  },
  scheme: undefined,
  protocolHandler: undefined,
  invokeHandlers: new Map(),
  windows: [],
  menu: [],
  dialogAnswer: [],
};

function assert(condition, rule) {
  if (!condition) throw new Error(`Electron requires that ${rule}`);
}

const afterReady = (name) => assert(state.isReady, `${name} comes after ready`);
const beforeReady = (name) => assert(!state.isReady, `${name} comes before ready`);
let userData;

export const app = Object.assign(new EventEmitter(), {
  whenReady: () => ready.promise,
  setPath: (_name, path) => (userData = path),
  requestSingleInstanceLock(data) {
    assert(userData, 'userData is set before the lock, which is scoped to it');
    report('lock', data);
    return !process.env.STAND_IN_IS_SECOND;
  },
  enableSandbox: () => beforeReady('enableSandbox'),
  commandLine: {
    appendSwitch: () => beforeReady('a switch'),
    hasSwitch: (name) => process.argv.includes(`--${name}`),
  },
  addRecentDocument: (path) => report('recent-document', path),
  quit() {
    for (const window of state.windows) window.close();
    app.emit('will-quit');
    app.exit(0);
  },
  exit: (status) => process.send({ type: 'exit' }, () => process.exit(status)),
});

export const protocol = {
  registerSchemesAsPrivileged([{ scheme, privileges }]) {
    beforeReady('registerSchemesAsPrivileged');
    assert(!state.scheme && privileges.standard, 'one standard scheme is registered, once');
    state.scheme = scheme;
  },
  handle(scheme, handler) {
    afterReady('protocol.handle');
    assert(scheme === state.scheme, 'the handled scheme is the registered one');
    state.protocolHandler = handler;
  },
};

export const ipcMain = Object.assign(new EventEmitter(), {
  handle: (channel, handler) => state.invokeHandlers.set(channel, handler),
});

export class BrowserWindow extends EventEmitter {
  webContents = Object.assign(new EventEmitter(), {
    send: (channel, payload) => report('to-page', { channel, payload: structuredClone(payload) }),
    setWindowOpenHandler: (handler) => (this.onWindowOpen = handler),
  });

  constructor(options) {
    super();
    afterReady('a window');
    this.options = options;
    this.bounds = { width: options.width, height: options.height };
    this.fullscreen = Boolean(options.fullscreen);
    state.windows.push(this);
  }

  async loadURL(url) {
    assert(state.protocolHandler && state.invokeHandlers.size, 'handlers exist before loadURL');
    report('window', { url, options: this.options });
  }

  setFullScreen(on) {
    if (on === this.fullscreen) return;
    this.fullscreen = on;
    report('fullscreen', on);
    setImmediate(() => this.emit(on ? 'enter-full-screen' : 'leave-full-screen'));
  }

  close() {
    if (this.closed) return;
    this.emit('close');
    this.closed = true;
    this.emit('closed');
  }

  isDestroyed = () => Boolean(this.closed);
  isFullScreen = () => this.fullscreen;
  getNormalBounds = () => this.bounds;
  isMaximized = () => false;
  isMinimized = () => false;
  focus = () => report('focus');
  setBackgroundColor = (colour) => report('background', colour);
  setMenuBarVisibility() {}
}

export const session = {
  get defaultSession() {
    afterReady('the session');
    return {
      setPermissionCheckHandler() {},
      setPermissionRequestHandler() {},
      setSpellCheckerEnabled() {},
    };
  },
};

export const screen = {
  getPrimaryDisplay() {
    afterReady('the screen');
    return { workAreaSize: { width: 1920, height: 1050 } };
  },
};

export const dialog = {
  async showOpenDialog(_window, options) {
    report('dialog', options);
    return { filePaths: state.dialogAnswer };
  },
  async showSaveDialog(_window, options) {
    report('dialog', options);
    return { canceled: state.dialogAnswer.length === 0, filePath: state.dialogAnswer[0] ?? '' };
  },
  showErrorBox: (_title, message) => report('error-box', message),
};

export const Menu = {
  buildFromTemplate: (template) => template,
  setApplicationMenu(menu) {
    state.menu = menu;
    report('menu', menu);
  },
};

export const powerSaveBlocker = {
  start() {
    report('awake', true);
    return blockers.add(blockers.size).size - 1;
  },
  stop: (id) => report('awake', !blockers.has(id)),
};

/** The system is dark. */
export const nativeTheme = new (class extends EventEmitter {
  shouldUseDarkColors = true;

  set themeSource(source) {
    this.shouldUseDarkColors = source !== 'light';
    this.emit('updated');
  }
})();

export const shell = {
  openExternal: async (url) => report('external', url),
  showItemInFolder: (path) => report('revealed', path),
};
