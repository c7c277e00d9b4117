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
import { flat, jpeg } from '../support/pictures.ts';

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
  const files = { ...photos(1), 'a; b.avi': 'film', 'b.sh': 'ls', 'c.avi': '#!/bin/sh' };
  const { id: item } = await library.open([await workspace.file('a.zip', zip(files))]);
  await handlers['others.open']({ item, index: 0 });
  for (const index of [1, 2])
    await expect(handlers['others.open']({ item, index })).rejects.toThrow('only media');

  const locked = await workspace.file('b.zip', sevenZip('zip', files, '-pheron'));
  const { id } = await library.open([locked], { password: 'heron' });
  await expect(handlers['others.open']({ item: id, index: 0 })).rejects.toThrow('only media');
  expect(handed.map((path) => [basename(path), readFileSync(path, 'utf8')])).toEqual([
    ['file.avi', 'film'],
  ]);
});

test.for([
  [
    ['Chapter 1', 'Chapter 2'],
    ['Chapter 1', 'Chapter 2'],
  ],
  [
    ['Owl Post 01', 'Owl Post 02', 'Extras'],
    ['Extras', 'Owl Post 01', 'Owl Post 02'],
  ],
  [
    ['01', '02'],
    ['01', '02'],
  ],
  [['Day 1', 'Part 2'], ['Owl Post']],
  [['Volume 1', 'Volume 2'], ['Owl Post'], 'IMG_0001'],
  [['01', '02'], ['Owl Post'], 'beach'],
])(
  'one picture beside %j gives the items %j',
  async ([folders, expected, page = '1'], { workspace }) => {
    const files = ['art.jpg', ...folders.map((folder) => `${folder}/${page}.jpg`)].map((name) => [
      name,
      '',
    ]);
    await workspace.folder('shelf/Owl Post', files);
    const { items } = await findItems(workspace.path('shelf'));
    expect(items.map(({ path }) => basename(path))).toEqual(expected);
  },
);

test('an album of camera photos is no issue, whatever it is called', async ({
  workspace,
  openEngine,
}) => {
  const exif = { IFD0: { Make: 'Ferry' }, IFD2: { DateTimeOriginal: '2019:06:30 12:00:00' } };
  await workspace.file(
    'shelf/Lake 02.zip',
    zip({ '1.jpg': flat(1).withExif(exif).jpeg().toBuffer() }),
  );
  await workspace.file('shelf/Pier 02.zip', zip({ 'DSC_0001.JPG': jpeg(2) }));
  await workspace.file('shelf/Tram 02.zip', zip({ '1.jpg': jpeg(3) }));
  const { shelf } = openEngine().services;
  await shelf.addFolder(workspace.path('shelf'));
  await shelf.scan();
  expect(shelf.items().flatMap(({ series }) => series?.name ?? [])).toEqual(['Tram']);
});
