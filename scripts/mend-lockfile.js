// Runs whenever npm may have written package-lock.json.
//
// better-sqlite3 ships its binaries, and says `gypfile: false` so that nothing is compiled. npm
// leaves that out of the lockfile, and then runs node-gyp when it installs from there, which needs
// Python and a compiler. It does obey the field if it finds it. Newer npms obey `allowScripts`.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const path = new URL('../package-lock.json', import.meta.url);
const lock = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
const entry = lock?.packages['node_modules/better-sqlite3'];
if (entry && entry.gypfile !== false) {
  entry.gypfile = false;
  writeFileSync(path, `${JSON.stringify(lock, null, 2)}\n`);
}
