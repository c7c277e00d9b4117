// `npm run dev`: runs Zipleaf in Electron, and follows every edit to its source.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { bundledNode } from '../bin/bundled-node.js';
import { electronBinary } from '../bin/electron-binary.js';
import { downloadElectron, install, ROOT, run } from './setup.js';

install();
downloadElectron();

const env = {
  ...process.env,
  // Whatever the shell has set: an unfinished migration must never meet a real library.
  ZIPLEAF_HOME: join(ROOT, '.dev-home'),
  ELECTRON_EXEC_PATH: electronBinary(ROOT),
  // Editors built on Electron set this in their terminals.
  ELECTRON_RUN_AS_NODE: undefined,
};

// npm runs scripts in the project, but a relative path is meant from where the user stood.
const given = process.argv.slice(2).map((argument) => {
  const path = resolve(process.env.INIT_CWD ?? '', argument);
  return existsSync(path) ? path : argument;
});
// Chromium will not start as root with its sandbox on.
const sandbox = process.getuid?.() === 0 ? ['--noSandbox'] : [];
const command = ['node_modules/electron-vite/bin/electron-vite.js', 'dev', '--watch', ...sandbox];
const node = bundledNode(ROOT) ?? process.execPath;
if (!run(node, [...command, '--', ...given], { env, stdio: 'inherit' })) process.exit(1);
