import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { rawZip } from '../support/archives.ts';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { contentsOf, patched, zip } from '../support/files.ts';

const FILES = Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((n) => [`${n}.jpg`, `page ${n}`]));

test('extract saves the pages asked for, and says what it renamed', async ({ workspace }) => {
  await workspace.file('a.zip', (await rawZip(FILES, { password: Buffer.from('moss') })).whole);
  const out = await workspace.folder('out', { '3.jpg': 'mine' });
  const args = ['extract', 'a.zip', '7-,1,3-4,4', '--into', 'out', '--password', 'moss'];
  const names = ['1.jpg', '3 (2).jpg', '4.jpg', '7.jpg'];
  expect(await zipleaf(workspace, args)).toEqual({
    status: 0,
    stdout: names.map((name) => `${join('out', name)}\n`).join(''),
    stderr: 'zipleaf: 3.jpg: saved as 3 (2).jpg\n',
  });
  expect(contentsOf(out, 'utf8')).toMatchObject({ '3.jpg': 'mine', '3 (2).jpg': 'page 3' });
});

test('a skipped page fails extract, but not the other pages', async ({ workspace }) => {
  await workspace.file('a.zip', patched(await zip(FILES, { compress: false }), 'page 2', 'page ?'));
  expect(await zipleaf(workspace, ['extract', 'a.zip', '--into', 'out'])).toMatchObject({
    status: 1,
    stderr: 'zipleaf: a.zip: skipped 2.jpg: it does not match its checksum\n',
  });
  expect(Object.keys(contentsOf(workspace.path('out')))).toHaveLength(6);
});

test.for([
  [['5-3', '--into', 'out'], 2, 'like 1,3,5-9,12-'],
  [['0', '--into', 'out'], 2, 'from 1 up'],
  [['1'], 2, '--into'],
  [['1,8-', '--into', 'out'], 1, 'a.zip: there is no page 8; the last is 7'],
  [['--into', 'a.zip'], 1, 'a.zip: it is not a folder'],
])('extract %j writes nothing', async ([args, status, message], { workspace }) => {
  await workspace.file('a.zip', zip(FILES));
  expect(await zipleaf(workspace, ['extract', 'a.zip', ...args])).toEqual({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(workspace.path('out'))).toBe(false);
});

test.for([['extract', '--into', 'out'], ['index']])(
  '%s says how to give a missing password',
  async (command, { workspace }) => {
    await workspace.file('a.zip', (await rawZip(FILES, { password: Buffer.from('moss') })).whole);
    const { status, stderr } = await zipleaf(workspace, [...command, 'a.zip']);
    expect(status).toBe(1);
    expect(stderr).toContain('a.zip: it needs a password; give it with --password');
  },
);
