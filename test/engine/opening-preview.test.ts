import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { tar, zip } from '../support/files.ts';
import { jpeg, numberOf, pixelOf } from '../support/pictures.ts';

const BOX = { width: 100, height: 100 };
/** Its second half lies past what a preview reads. */
const files = () => ({
  '2.jpg': jpeg(2),
  '1.jpg': jpeg(1),
  pad: Buffer.alloc(20e6, randomBytes(99)),
  '0.jpg': jpeg(9),
});

async function openWithPreview(library, path) {
  const handlers = library.handlers({});
  const opening = handlers['items.open']({ paths: [path] });
  const url = await handlers['items.preview'](BOX);
  const { id } = await opening;
  const pixel = url && (await pixelOf(Buffer.from(url.split(',')[1], 'base64')));
  return [pixel && numberOf(pixel), library.item(id).item.pages.length];
}

test.for([
  ['a compressed tar', async () => gzipSync(await tar(files())), [1, 3]],
  [
    'deflated inner ZIPs',
    () => zip({ 'b.zip': zip({ 'b.jpg': jpeg(5) }), 'a.zip': zip(files(), { compress: false }) }),
    [1, 4],
  ],
  [
    'a CB7 among others',
    () =>
      zip({ 'a.cb7': sevenZip('7z', { 'a.jpg': jpeg(4) }), 'b.cb7': 'bad' }, { compress: false }),
    [4, 1],
  ],
  ['a plain ZIP, which needs none', () => zip({ '1.jpg': jpeg(1) }), [null, 1]],
])(
  'the preview of %s comes from its start',
  async ([, pack, expected], { workspace, openEngine }) => {
    expect(await openWithPreview(openEngine(), await workspace.file('a.bin', pack()))).toEqual(
      expected,
    );
  },
);
