import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expect } from 'vitest';
import { ROOT, zipleaf } from '../support/cli.ts';
import { test as anywhere } from '../support/engine-test.ts';
import { contentsOf } from '../support/files.ts';
import { mossesWithText, printed } from '../support/ocr.ts';
import { jpeg } from '../support/pictures.ts';

const test = anywhere.skipIf(process.platform === 'win32');

/** With a size limit of 0, files can be made and emptied but not written, as on a full disk. */
function withNoRoom(workspace, args) {
  const command = [process.execPath, `${ROOT}/bin/zipleaf.js`, ...args];
  return spawnSync('sh', ['-c', 'ulimit -f 0; exec "$@"', 'sh', ...command], {
    cwd: workspace.path(),
    env: { ...process.env, ZIPLEAF_HOME: workspace.home, TMPDIR: workspace.root },
    encoding: 'utf8',
  });
}

test.for([
  ['page', ['page', 'mosses', '1', '--output', 'out/p.png']],
  ['text', ['text', 'mosses', '--output', 'out']],
])('%s --output keeps the old file if it cannot write the new', async ([, args], { workspace }) => {
  await workspace.folder('mosses', mossesWithText());
  // The third page is the first with text.
  const old = { 'p.png': 'old', '0003.txt': 'old' };
  const folder = await workspace.folder('out', old);
  const { status, stderr } = withNoRoom(workspace, args);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/out.*: .*too large/)]);
  const left = contentsOf(folder, 'utf8');
  expect(left).toMatchObject(old);
  expect(Object.keys(left).join()).not.toContain('.part');
});

test("--output writes through a link, and keeps the file's permissions", async ({ workspace }) => {
  await workspace.file('a/1.jpg', jpeg(1));
  const target = await workspace.file('target', 'old');
  chmodSync(target, 0o600);
  symlinkSync(target, workspace.path('p.png'));
  expect((await zipleaf(workspace, ['page', 'a', '1', '--output', 'p.png'])).status).toBe(0);
  expect(lstatSync(workspace.path('p.png')).isSymbolicLink()).toBe(true);
  expect(readFileSync(target, 'latin1').slice(1, 4)).toBe('PNG');
  expect(statSync(target).mode & 0o777).toBe(0o600);
});

test.for(['ocr', 'index', 'shelf add'])(
  '%s fails if the library cannot keep its work',
  async (command, { workspace, openEngine }) => {
    openEngine().close();
    await workspace.file('scans/1.png', printed('Peat'));
    const { status, stderr } = withNoRoom(workspace, [...command.split(' '), 'scans']);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/library\.db: .*, so the changes were not saved/),
    ]);
  },
);
