// npm's `prepare`: completes an install, and builds for `npm pack`, and for an install from a git URL.
import { relative } from 'node:path';
import { packageFolder } from '../bin/bundled-node.js';
import { build, completeInstall, ROOT } from './setup.js';

const { npm_command: command, npm_config_local_prefix: project = ROOT } = process.env;

// It also runs after each install in a checkout, where whatever comes next does its own build.
const isOwnInstall = command !== 'pack' && command !== 'publish' && relative(project, ROOT) === '';
// npm 10 runs it for `npm pack --ignore-scripts` too.
const isUnwanted = process.env.npm_config_ignore_scripts === 'true';

if (!isUnwanted) await completeInstall();
if (!isOwnInstall && !isUnwanted) {
  // For a git URL with --global, npm installs no tools in its clone. Installing them here would
  // only let it go on to link to that clone, delete it, and report success.
  if (!packageFolder(ROOT, 'electron-vite')) {
    console.error('Zipleaf cannot be built: its devDependencies are missing. Run npm ci first.');
    console.error('To install it with --global, give npm the tarball that npm pack then makes.');
    process.exit(1);
  }
  build();
}
