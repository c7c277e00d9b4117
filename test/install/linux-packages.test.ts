/** The packages of a small app that has the real one's layout. test/desktop runs the real one. */
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { writeLinuxPackages } from '../../scripts/linux-packages.js';
import { test } from '../support/engine-test.ts';

async function packagesIn(workspace) {
  const app = await workspace.folder('app', {
    zipleaf: '',
    'chrome-sandbox': '',
    'resources/app.asar': '',
  });
  chmodSync(`${app}/zipleaf`, 0o700);
  chmodSync(`${app}/resources/app.asar`, 0o600);
  const icons = await workspace.folder('icons', { '48x48.png': '' });
  return writeLinuxPackages({ app, icons, output: workspace.path() });
}

const output = (command, args, env?) => execFileSync(command, args, { encoding: 'utf8', env });

const isDebian = process.platform === 'linux' && existsSync('/usr/bin/dpkg-deb');

describe.runIf(isDebian)('the Linux packages', () => {
  test('belong to root, can be read by all, and need no homepage', async ({ workspace }) => {
    const [deb, tarball] = await packagesIn(workspace);
    const held = output('dpkg-deb', ['--contents', deb]);
    expect(held).toMatch(/^-rwsr-xr-x root\/root .*opt\/Zipleaf\/chrome-sandbox$/m);
    expect(held).toMatch(/^-rw-r--r-- root\/root .*app\.asar$/m);
    expect(held).toContain('./usr/bin/zipleaf -> /opt/Zipleaf/zipleaf');
    expect(held).toContain('hicolor/48x48/apps/app.zipleaf.Zipleaf.png');
    expect(output('dpkg-deb', ['--field', deb, 'Package'])).toBe('zipleaf\n');
    expect(output('tar', ['-tvf', tarball])).toMatch(
      /^-rwxr-xr-x root\/root .* Zipleaf\/zipleaf$/m,
    );
  });

  test.for(['xarchiver', 'org.gnome.FileRoller', 'engrampa'])(
    'leave ZIP files with %s, and are offered for them',
    async (archiver, { workspace }) => {
      const [deb] = await packagesIn(workspace);
      output('dpkg-deb', ['--extract', deb, workspace.path('root')]);
      const share = workspace.path('root/usr/share');
      await workspace.file(
        `root/usr/share/applications/${archiver}.desktop`,
        '[Desktop Entry]\nType=Application\nName=Archiver\nExec=true\nMimeType=application/zip;\n',
      );
      output('update-desktop-database', [`${share}/applications`]);
      const env = { PATH: process.env.PATH, HOME: workspace.path(), XDG_DATA_DIRS: share };
      const opener = (type) => output('xdg-mime', ['query', 'default', type], env).trim();

      expect(opener('application/zip')).toBe(`${archiver}.desktop`);
      expect(opener('application/vnd.comicbook+zip')).toBe('app.zipleaf.Zipleaf.desktop');
      expect(
        output('grep', ['^application/zip=', `${share}/applications/mimeinfo.cache`]),
      ).toContain('zipleaf-zip.desktop');
    },
  );
});
