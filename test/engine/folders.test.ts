import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { findItems } from '../../src/main/items/find-items.ts';
import { neighbourOf } from '../../src/main/items/neighbour.ts';
import { baseName } from '../../src/shared/files/names.ts';
import { sevenZip } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';

const FOLDER_MODULE = import.meta.resolve('../../src/main/containers/folder.ts');

test.skipIf(process.platform === 'win32')(
  'an unreadable subfolder costs a warning',
  async ({ workspace }) => {
    const folder = await workspace.folder('a', { '1.jpg': '', 'shut/2.jpg': '', 'z/3.jpg': '' });
    chmodSync(workspace.root, 0o755);
    chmodSync(`${folder}/shut`, 0);
    // Root can read anything, so the listing runs as nobody.
    const script = `const { listFolder } = await import('${FOLDER_MODULE}');
      if (process.getuid() === 0) process.setuid(65534);
      console.log(JSON.stringify(await listFolder(process.argv[1])));`;
    const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script, folder]);
    chmodSync(`${folder}/shut`, 0o755);
    expect(worded(JSON.parse(stdout))).toMatchObject({
      entries: [{ name: '1.jpg' }, { name: 'z/3.jpg' }],
      warnings: ['shut: permission was denied'],
    });
  },
);

test("programs' libraries are passed by, unless they are what is opened", async ({
  workspace,
  open,
}) => {
  const pictures = await workspace.folder('Pictures', {
    'Photos Library.photoslibrary/resources/derivatives/0/a.jpg': '',
    'Lightroom/Catalog Smart Previews.lrdata/1/b.dng': '',
    'Viewer.app/Contents/Resources/icon.png': '',
    'Mock-ups of cash.app/c.jpg': '',
  });
  const names = async (path) => (await open(path)).pages.map(({ entry }) => baseName(entry.name));
  expect((await findItems(pictures)).items.map(({ path }) => basename(path))).toEqual([
    'Mock-ups of cash.app',
  ]);
  expect(await names(pictures)).toEqual(['c.jpg']);
  expect(await neighbourOf(join(pictures, 'Mock-ups of cash.app'), 1)).toBeNull();
  expect(await names(`${pictures}/Photos Library.photoslibrary`)).toEqual(['a.jpg']);
});

test('only media and documents go to their own program, as a copy under our name', async ({
  workspace,
  openEngine,
}) => {
  const handed = [];
  const library = openEngine();
  const handlers = library.handlers({ openFile: async (path) => handed.push(path) });
  const files = { ...photos(1), 'a; b.mkv': 'film', 'b.sh': 'ls', 'c.mkv': '#!/bin/sh' };
  const { id: item } = await library.open([await workspace.file('a.zip', zip(files))]);
  await handlers['others.open']({ item, index: 0 });
  for (const index of [1, 2])
    await expect(handlers['others.open']({ item, index })).rejects.toThrow('only media');

  const locked = await workspace.file('b.zip', sevenZip('zip', files, '-pheron'));
  const { id } = await library.open([locked], { password: 'heron' });
  await expect(handlers['others.open']({ item: id, index: 0 })).rejects.toThrow('only media');
  expect(handed.map((path) => [basename(path), readFileSync(path, 'utf8')])).toEqual([
    ['file.mkv', 'film'],
  ]);
});
