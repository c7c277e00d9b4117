import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { ENTRY_NAME, entryText } from '../../src/main/system/desktop-entry/entry.ts';
import { register, unregister } from '../../src/main/system/desktop-entry/registration.ts';
import { ROOT, zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';

const LIST = '.config/mimeapps.list';
const CBZ = 'application/vnd.comicbook+zip';

/** A home of its own, on a desktop whose archive manager opens ZIP files. */
async function desktopOf(workspace) {
  const tool = await workspace.file('tools/xdg-mime', '#!/bin/sh\necho archiver.desktop\n');
  fs.chmodSync(tool, 0o755);
  const env = {
    HOME: workspace.path(),
    PATH: workspace.path('tools'),
    XDG_DATA_HOME: workspace.path('my data'),
    XDG_CONFIG_HOME: 'relative, so ignored',
  };
  const list = () => fs.readFileSync(workspace.path(LIST), 'latin1');
  return { env, appFolder: ROOT, list };
}

describe.runIf(process.platform === 'linux')('zipleaf desktop', () => {
  test('takes comics, leaves ZIP where it was, and leaves nothing behind', async ({
    workspace,
  }) => {
    const { env, list } = await desktopOf(workspace);
    const entry = workspace.path('my data/applications', ENTRY_NAME);
    expect(await zipleaf(workspace, ['desktop', 'install'], env)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(entry),
    });
    expect(fs.readFileSync(entry, 'utf8')).toMatch(/^Exec=.*node.*bin\/zipleaf\.js"? %F$/m);
    expect(list()).toContain(`${CBZ}=${ENTRY_NAME};\n`);
    expect(list()).toContain('application/zip=archiver.desktop;\n');

    expect((await zipleaf(workspace, ['desktop', 'uninstall'], env)).status).toBe(0);
    expect(fs.readdirSync(workspace.path('my data'))).toEqual([]);
    expect(fs.readdirSync(workspace.path('.config'))).toEqual([]);
  });

  test("gives the user's own choices back, byte for byte, through a link", async ({
    workspace,
  }) => {
    const desktop = await desktopOf(workspace);
    const own = `# caf\xe9\n[Default Applications]\napplication/zip=mine.desktop\n${CBZ}=a.desktop;b.desktop;\n\n[Added Associations]\n${CBZ}=a.desktop;\n`;
    const kept = await workspace.file('dotfiles/list', Buffer.from(own, 'latin1'));
    fs.mkdirSync(workspace.path('.config'));
    fs.symlinkSync(kept, workspace.path(LIST));

    register(desktop, true);
    expect(desktop.list()).toContain(`application/zip=${ENTRY_NAME};mine.desktop\n`);
    register(desktop, false);
    expect(desktop.list()).toContain('application/zip=mine.desktop\n');
    expect(desktop.list()).toContain(`${CBZ}=${ENTRY_NAME};a.desktop;b.desktop;\n`);

    expect([unregister(desktop), unregister(desktop)]).toEqual([true, false]);
    expect(desktop.list()).toBe(own);
    expect(fs.readlinkSync(workspace.path(LIST))).toBe(kept);
  });

  test('keeps a choice that was made since', async ({ workspace }) => {
    const desktop = await desktopOf(workspace);
    register(desktop, false);
    const changed = desktop.list().replace('archiver', 'other');
    await workspace.file(
      LIST,
      `${changed}[Added Associations]\nimage/png=${ENTRY_NAME};c.desktop;`,
    );
    unregister(desktop);
    expect(desktop.list()).toBe(
      '[Default Applications]\napplication/zip=other.desktop;\n[Added Associations]\nimage/png=c.desktop;\n',
    );
  });

  test('names the file that it cannot write', async ({ workspace }) => {
    const desktop = await desktopOf(workspace);
    await workspace.file('my data/applications', 'not a folder');
    expect(() => register(desktop, false)).toThrow(join('my data/applications', ENTRY_NAME));
  });
});

test.for([
  ['/bin/node', '/a/z.js', '/bin/node /a/z.js'],
  ['/bin/node', '/a b/100%f', '/bin/node "/a b/100%%f"'],
  ['/5%/node', '/z', 'env /5%%/node /z'],
  ['/bin/node', '/$a"b\\c', String.raw`/bin/node "/\\$a\\"b\\\\c"`],
])('Exec spells %s %s', ([node, script, spelled]) => {
  expect(entryText([node, script])).toContain(`\nExec=${spelled} %F\n`);
});

test('a path cannot add a line to the entry', () => {
  expect(() => entryText(['/bin/node', '/a\nExec=b'])).toThrow('cannot run a path like this');
});
