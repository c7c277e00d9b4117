/** What the decoders leave unread. Bytes are counted, as time and memory are for benchmarks. */
import { appendFile, open, truncate } from 'node:fs/promises';
import { expect, onTestFinished, vi } from 'vitest';
import { measure } from '../../src/main/imaging/measure.ts';
import { be, bmp, join, le, pngChunk, tiff, withLastChunks } from '../support/picture-files.ts';
import { test, thumbnailOf } from '../support/picture-test.ts';
import { jp2, noise } from '../support/pictures.ts';

const FILE_BYTES = 160 * 2 ** 20;

async function countReads() {
  const file = await open(import.meta.filename);
  const read = vi.spyOn(Object.getPrototypeOf(file), 'read');
  await file.close();
  onTestFinished(() => read.mockRestore());
  return () => read.mock.calls.reduce((total, [, , length]) => total + length, 0);
}

async function hugeJp2() {
  const file = await jp2(1);
  file.set(be(4, 60_000, 60_000), file.indexOf(join([0xff, 0x4f, 0xff, 0x51])) + 8);
  return file;
}

const directory = tiff({ 256: 60_000, 257: 60_000 }).subarray(8);

test.for([
  ['BMP', () => bmp({ width: 60_000, height: 60_000, depth: 24, rows: [] }), join()],
  ['JP2', hugeJp2, join()],
  [
    'TIFF that ends in its directory',
    () => join('II*\0', le(4, FILE_BYTES - directory.length)),
    directory,
  ],
])('a large %s past the pixel limit is refused unread', async ([, head, tail], { sourceOf }) => {
  const { span } = (await sourceOf(head())).location;
  await truncate(span.path, FILE_BYTES - tail.length);
  await appendFile(span.path, tail);
  const source = {
    size: FILE_BYTES,
    location: { format: 'plain', span: { ...span, size: FILE_BYTES } },
  };
  const bytesRead = await countReads();
  await expect(measure({ source })).rejects.toMatchObject({ code: 'too-large' });
  await expect(thumbnailOf(source)).rejects.toMatchObject({ code: 'too-large' });
  expect(bytesRead()).toBeLessThan(FILE_BYTES / 10);
});

test('a PNG is measured from its two ends', async ({ sourceOf }) => {
  const file = withLastChunks(
    await noise(700, 60).png({ compressionLevel: 0 }).toBuffer(),
    pngChunk('eXIf', tiff({ 272: 'Example 5' })),
  );
  const source = await sourceOf(file);
  const bytesRead = await countReads();
  expect(await measure({ source })).toMatchObject({
    width: 700,
    exif: { ifd0: { Model: 'Example 5' } },
  });
  expect(bytesRead()).toBeLessThan(file.length / 3);
});
