import * as fc from 'fast-check';
import sharp from 'sharp';
import { expect } from 'vitest';
import { exifPreview } from '../../src/main/imaging/metadata/exif-preview.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { withExifPreview } from '../support/picture-files.ts';
import { jpeg, numberOf, pixelOf, quarters, sizeOf } from '../support/pictures.ts';

test("a camera's preview stands in, upright, until there is a thumbnail", async ({
  workspace,
  openEngine,
}) => {
  const preview = await (await quarters(40, 20)).jpeg().toBuffer();
  const files = {
    'a.jpg': withExifPreview(await jpeg(1, 400, 200), preview, 6),
    'b.jpg': jpeg(2),
    'c.jpg': 'x',
  };
  const { images } = await openEngine().open([await workspace.file('a.zip', zip(files))]);
  const [found, ...others] = await Promise.all(
    [0, 1, 2].map((index) => images.embeddedThumbnail(index)),
  );
  const upright = await sharp(Buffer.from(found.split(',')[1], 'base64'))
    .autoOrient()
    .toBuffer();
  expect([await sizeOf(upright), numberOf(await pixelOf(upright, 0.1, 0.1)), others]).toEqual([
    [20, 40],
    3,
    [null, null],
  ]);
  await images.thumbnail(0, 400);
  expect(await images.embeddedThumbnail(0)).toBeNull();
});

test('a damaged header gives a JPEG or nothing', async () => {
  const whole = withExifPreview(await jpeg(1), await jpeg(2));
  await fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(80), fc.nat(255))),
      fc.nat(whole.length),
      (changes, end) => {
        const bytes = Buffer.from(whole);
        for (const [at, value] of changes) bytes[at] = value;
        expect([0xffd8, undefined]).toContain(exifPreview(bytes.subarray(0, end))?.readUInt16BE(0));
      },
    ),
  );
});
