import { renameSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { toServedItem } from '../../src/main/hosts/serve/served-item.ts';
import { contentHashIn, namesHashIn } from '../../src/shared/contract/addresses.ts';
import { sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { tar, zip } from '../support/files.ts';

/** Like uncompressed scans, they differ only between their margins. */
const scans = (ink) => ({
  '1.bmp': Buffer.alloc(300_000, 255),
  '2.bmp': Buffer.alloc(300_000, 255).fill(ink, 100_000, 200_000),
});
const packed = (pack) => (workspace, name, files) => workspace.file(`${name}.cbz`, pack(files));

test.for([
  ['a folder', (workspace, name, files) => workspace.folder(name, files)],
  ['a ZIP', packed(zip)],
  ['a 7z', packed((files) => sevenZip('7z', files))],
  ['a tar', packed(tar)],
  ['a tar.gz', packed(async (files) => gzipSync(await tar(files)))],
])(
  "the key of a visitor's record of %s follows its content alone",
  async ([, make], { workspace, openEngine }) => {
    const engine = openEngine();
    const idOf = async (item, salt) => (await toServedItem(await item, { salt, addedAt: 0 })).id;
    const [one, other] = [
      await make(workspace, 'a/one', scans(1)),
      await make(workspace, 'other', scans(2)),
    ];
    const ids = [
      await idOf(engine.listInBackground(one), 'salt'),
      await idOf(engine.listInBackground(other), 'salt'),
    ];
    expect(namesHashIn(ids[0])).toBe(namesHashIn(ids[1]));
    expect(contentHashIn(ids[0])).not.toBe(contentHashIn(ids[1]));

    renameSync(workspace.path('a'), workspace.path('b'));
    const moved = engine.list(workspace.path('b', basename(one)));
    expect(contentHashIn(await idOf(moved, 'pepper'))).toBe(contentHashIn(ids[0]));
  },
);
