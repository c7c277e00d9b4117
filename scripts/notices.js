// The text of NOTICES.md, from the lock file, the installed packages and the last build.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './setup.js';

/**
 * @typedef {{ name: string, version: string, identifier?: string, text?: string }} Notice
 * @typedef {Record<string, string>} Ranges
 * @typedef {{ version: string, license?: string, dependencies?: Ranges, optionalDependencies?: Ranges }} Locked
 */

const LICENCE_FILE = /licen[cs]e|^copying|^notice/i;
/** @type {Record<string, string[]>} */
const DEEPER_LICENCE_FILES = {
  'pdfjs-dist': ['wasm/LICENSE_OPENJPEG', 'wasm/LICENSE_PDFJS_OPENJPEG'],
};

/** @param {string[]} path */
const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');

/**
 * The folder that Node would load `name` from, for the package in `folder`.
 * @param {Record<string, Locked>} lock
 * @param {string} folder
 * @param {string} name
 * @returns {string}
 */
function locate(lock, folder, name) {
  const nested = `${folder && `${folder}/`}node_modules/${name}`;
  if (nested in lock) return nested;
  if (!folder) throw new Error(`package-lock.json: it lacks ${name}`);
  return locate(lock, folder.slice(0, Math.max(0, folder.lastIndexOf('/node_modules/'))), name);
}

/**
 * What is installed with Zipleaf. The optional packages of its dependencies are left out: they are
 * sharp's binaries, which differ by system and are described apart, and a canvas that is not shipped.
 * @returns {Notice[]}
 */
function installedPackages() {
  /** @type {Record<string, Locked>} */
  const lock = JSON.parse(read('package-lock.json')).packages;
  const { dependencies, optionalDependencies } = lock[''] ?? {};
  const direct = [...Object.keys({ ...dependencies, ...optionalDependencies }), 'electron'];
  const folders = new Set(direct.map((name) => locate(lock, '', name)));
  for (const folder of folders) {
    // What Electron's package depends on only downloads its binary.
    if (folder === 'node_modules/electron') continue;
    for (const name of Object.keys(lock[folder]?.dependencies ?? {}))
      folders.add(locate(lock, folder, name));
  }
  return [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(read(folder, 'package.json'));
    const files = readdirSync(join(ROOT, folder)).filter((file) => LICENCE_FILE.test(file));
    const texts = [...files.sort(), ...(DEEPER_LICENCE_FILES[name] ?? [])].map((file) =>
      read(folder, file).trimEnd(),
    );
    return { name, version, identifier: license, text: texts.join('\n\n') };
  });
}

/** @returns {Notice[]} */
function bundledPackages() {
  return ['main', 'preload', 'renderer'].flatMap((part) =>
    readdirSync(join(ROOT, 'out', part))
      .filter((name) => name.startsWith('.bundled'))
      .flatMap((name) => JSON.parse(read('out', part, name))),
  );
}

/** @returns {Notice[]} */
export function shippedPackages() {
  const all = [...bundledPackages(), ...installedPackages()];
  const byTitle = new Map(all.map((notice) => [`${notice.name} ${notice.version}`, notice]));
  return [...byTitle].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, notice]) => notice);
}

/**
 * @param {Notice} notice
 * @returns {string}
 */
function section({ name, version, identifier, text }) {
  if (!identifier && !text) throw new Error(`${name}: it states no licence`);
  const body = text
    ? `~~~~~~~~text\n${text.replace(/[ \t\r]+$/gm, '').replace(/^\n+/, '')}\n~~~~~~~~`
    : 'The package names this licence, and carries no text of it.';
  return [`### ${name} ${version}`, identifier, body].filter(Boolean).join('\n\n');
}

/** @returns {string} */
export function noticesText() {
  return [
    '# Notices',
    'Zipleaf is under the [MIT licence](LICENSE). It comes with the work of others, under the\n' +
      'licences below. `npm run notices` writes this file.',
    read('packaging/inside-binaries.md').trim(),
    '## Packages',
    `${shippedPackages().map(section).join('\n\n')}\n`,
  ].join('\n\n');
}
