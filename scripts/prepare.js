// npm's `prepare`: builds for `npm pack`, and for an install from a git URL.
import { relative } from 'node:path';
import { build, ROOT } from './setup.js';

const { npm_command: command, npm_config_local_prefix: project = ROOT } = process.env;

// It also runs after each install in a checkout, where whatever comes next does its own build.
const isOwnInstall = command !== 'pack' && command !== 'publish' && relative(project, ROOT) === '';
// npm 10 runs it for `npm pack --ignore-scripts` too.
const isUnwanted = process.env.npm_config_ignore_scripts === 'true';

if (!isOwnInstall && !isUnwanted) build();
