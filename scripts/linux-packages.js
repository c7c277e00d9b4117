// Makes the .deb and the .tar.gz of an unpacked app, with the system's own dpkg-deb and tar.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import manifest from '../package.json' with { type: 'json' };
import { systemEntries } from '../src/main/system/desktop-entry/entry.ts';
import { APP_ID } from '../src/shared/files/associations.ts';
import { ROOT } from './setup.js';

const INSTALLED_AT = 'opt/Zipleaf';
/** @type {Partial<Record<NodeJS.Architecture, string>>} */
const DEBIAN_ARCHITECTURES = { x64: 'amd64', arm64: 'arm64' };

/**
 * The packages of every library that the app's binaries link. Debian 13 and Ubuntu 24.04 renamed
 * some with `t64`. A test compares this list with the binaries.
 */
export const DEPENDS = [
  'libasound2t64 | libasound2',
  'libatk-bridge2.0-0t64 | libatk-bridge2.0-0',
  'libatk1.0-0t64 | libatk1.0-0',
  'libatspi2.0-0t64 | libatspi2.0-0',
  'libc6 (>= 2.34)',
  'libcairo2',
  'libcups2t64 | libcups2',
  'libdbus-1-3',
  'libexpat1',
  'libgbm1',
  'libgcc-s1',
  'libglib2.0-0t64 | libglib2.0-0',
  'libgtk-3-0t64 | libgtk-3-0',
  'libnspr4',
  'libnss3',
  'libpango-1.0-0',
  'libstdc++6',
  'libudev1',
  'libx11-6',
  'libxcb1',
  'libxcomposite1',
  'libxdamage1',
  'libxext6',
  'libxfixes3',
  'libxkbcommon0',
  'libxrandr2',
  'xdg-utils',
];

/**
 * @param {string} folder
 * @returns {number}
 */
function kibibytesIn(folder) {
  return parseInt(execFileSync('du', ['-sk', folder], { encoding: 'utf8' }), 10);
}

/**
 * @param {string} architecture
 * @param {number} kibibytes
 * @returns {string}
 */
function controlText(architecture, kibibytes) {
  const homepage = process.env.ZIPLEAF_HOMEPAGE;
  return [
    `Package: ${manifest.name}`,
    `Version: ${manifest.version.replace('-', '~')}`,
    `Architecture: ${architecture}`,
    `Maintainer: ${process.env.ZIPLEAF_MAINTAINER || 'The Zipleaf authors'}`,
    `Installed-Size: ${kibibytes}`,
    `Depends: ${DEPENDS.join(', ')}`,
    'Recommends: desktop-file-utils, djvulibre-bin',
    'Suggests: speech-dispatcher, speech-dispatcher-espeak-ng',
    'Section: graphics',
    'Priority: optional',
    ...(homepage ? [`Homepage: ${homepage}`] : []),
    `Description: ${manifest.description.replace(/^A /, '')}`,
    ' Zipleaf opens ZIP, RAR, 7z and PDF files, folders of photos and Internet',
    ' Archive items in place. It works offline, and never changes a file.',
    '',
  ].join('\n');
}

/**
 * Lays out the installed system under `stage`.
 * @param {string} stage
 * @param {string} app
 * @param {string} icons
 */
function stageFiles(stage, app, icons) {
  /** @param {string[]} parts */
  const place = (...parts) => {
    const path = join(stage, ...parts);
    fs.mkdirSync(dirname(path), { recursive: true });
    return path;
  };
  fs.cpSync(app, place(INSTALLED_AT), { recursive: true, verbatimSymlinks: true });
  fs.symlinkSync(`/${INSTALLED_AT}/zipleaf`, place('usr/bin/zipleaf'));
  fs.copyFileSync(join(ROOT, 'LICENSE'), place('usr/share/doc/zipleaf/copyright'));
  for (const [name, text] of Object.entries(systemEntries(`/${INSTALLED_AT}/zipleaf`)))
    fs.writeFileSync(place('usr/share/applications', name), text);

  const theme = 'usr/share/icons/hicolor';
  fs.copyFileSync(join(ROOT, 'resources/icon.svg'), place(theme, `scalable/apps/${APP_ID}.svg`));
  for (const name of fs.readdirSync(icons))
    fs.copyFileSync(join(icons, name), place(theme, basename(name, '.png'), `apps/${APP_ID}.png`));
}

/**
 * Returns the paths of the packages. With no dpkg-deb, there is only the .tar.gz.
 * @param {{ app: string, icons: string, output: string }} folders
 * @returns {string[]}
 */
export function writeLinuxPackages({ app, icons, output }) {
  const { name, productName, version } = manifest;
  const architecture = DEBIAN_ARCHITECTURES[process.arch] ?? process.arch;
  const tarball = join(output, `${productName}-${version}-linux-${process.arch}.tar.gz`);
  const deb = join(output, `${name}_${version}_${architecture}.deb`);
  const stage = fs.mkdtempSync(join(output, 'stage-'));
  /** @type {(command: string, ...args: string[]) => unknown} */
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd: stage, stdio: ['ignore', 'ignore', 2] });
  try {
    stageFiles(stage, app, icons);
    fs.mkdirSync(join(stage, 'DEBIAN'));
    fs.writeFileSync(join(stage, 'DEBIAN/control'), controlText(architecture, kibibytesIn(stage)));
    // Whatever the builder's umask, every user can read it and only root can change it.
    run('chmod', '-R', 'u=rwX,go=rX,a-s', '.');
    run('tar', '-czf', tarball, '--owner=0', '--group=0', '-C', 'opt', productName);

    if (!fs.existsSync('/usr/bin/dpkg-deb')) return [tarball];
    // Chromium's sandbox uses this helper where user namespaces are restricted, as on Ubuntu 24.04.
    fs.chmodSync(join(stage, INSTALLED_AT, 'chrome-sandbox'), 0o4755);
    run('dpkg-deb', '--root-owner-group', '-Zxz', '-z9', '--build', '.', deb);
    return [deb, tarball];
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}
