// `npm start`: installs and builds if need be, tries once to get Electron, and runs Zipleaf.
import { join } from 'node:path';
import { bundledNode } from '../bin/bundled-node.js';
import { electronBinary } from '../bin/electron-binary.js';
import { installAndBuild, ROOT, run, whenChanged } from './setup.js';

const DOWNLOAD_TIMEOUT_MS = 10 * 60_000;

installAndBuild();

const wantsElectron = !['--browser', '--no-open'].some((flag) => process.argv.includes(flag));
if (wantsElectron && !electronBinary(ROOT)) {
  whenChanged(
    'node_modules/.zipleaf-electron-tried',
    ['node_modules/electron/package.json'],
    () => {
      console.error('Getting Electron…');
      // If this fails, Zipleaf says so in a line and opens the browser window.
      run(bundledNode(ROOT) ?? process.execPath, [join(ROOT, 'node_modules/electron/install.js')], {
        stdio: 'ignore',
        timeout: DOWNLOAD_TIMEOUT_MS,
      });
    },
  );
}

// npm runs scripts in the project, but a relative path is meant from where the user stood.
process.chdir(process.env.INIT_CWD ?? process.cwd());
await import('../bin/zipleaf.js');
