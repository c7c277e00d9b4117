// `npm start`: installs and builds if need be, tries once to get Electron, and runs Zipleaf.
import { downloadElectron, installAndBuild } from './setup.js';

installAndBuild();
// If this fails, Zipleaf says so in a line and opens the browser window.
if (!['--browser', '--no-open'].some((flag) => process.argv.includes(flag))) downloadElectron();

// npm runs scripts in the project, but a relative path is meant from where the user stood.
process.chdir(process.env.INIT_CWD ?? process.cwd());
await import('../bin/zipleaf.js');
