// Loaded into Electron before the app. It answers native dialogs, which no test can reach, and
// records what is handed to the system. Everything else is the real thing.
const { dialog, Menu, powerSaveBlocker, shell } = require('electron');

const hooks = (globalThis.hooks = { answers: [], dialogs: [], handedOver: [], blockers: [] });

function answer(options) {
  hooks.dialogs.push(options);
  return hooks.answers.shift();
}
dialog.showOpenDialog = async (_window, options) => ({ filePaths: [answer(options) ?? []].flat() });
dialog.showSaveDialog = async (...args) => ({ filePath: answer(args.at(-1)) });
dialog.showMessageBox = async (...args) => ({ response: answer(args.at(-1)) });
dialog.showErrorBox = (title, text) => console.log(`${title}: ${text}`);
shell.openExternal = shell.showItemInFolder = async (target) => void hooks.handedOver.push(target);

const { start } = powerSaveBlocker;
powerSaveBlocker.start = (type) =>
  (hooks.blockers[hooks.blockers.length] = start.call(powerSaveBlocker, type));

const { popup } = Menu.prototype;
Menu.prototype.popup = function (options) {
  hooks.popup = this;
  return popup.call(this, options);
};

process.on('worker', (worker) => (hooks.engine = worker));
