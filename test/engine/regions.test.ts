import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { readerOf } from '../../src/main/imaging/decoders/tiff/page.ts';
import { decodeTiles, levelsOf } from '../../src/main/imaging/regions/tiled-tiff.ts';
import { cellsUnder, rectOf, TILE_SIDE } from '../../src/shared/model/regions.ts';
import { rawZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { difference, patchwork, stripedPdf } from '../support/fine-detail.ts';
import { onePagePdf, stream } from '../support/pdf-files.ts';

/** Huge by its length, and so quick to make. */
const LONG = { width: 66_000, height: 140 };
const TILED = { tile: true, compression: 'deflate' } as const;
/** What a JPEG's loss comes to in a patchwork. One pixel out of place gives over 10. */
const LOSS = 4;

const openPage = async (engine, path, options?) => {
  const loaded = await engine.open([await path], options);
  await loaded.index.shape(0);
  return loaded;
};

/** Each of these tiles, against the same part of the whole picture scaled at once. */
async function expectTiles({ regions }, file, whole, cells) {
  const scaled = await sharp(file, { limitInputPixels: false })
    .autoOrient()
    .resize({ ...whole, fit: 'fill', fastShrinkOnLoad: false })
    .raw()
    .toBuffer({ resolveWithObject: true });
  for (const cell of cells ??
    cellsUnder({ left: 0, top: 0, ...whole }, whole, { width: TILE_SIDE, height: TILE_SIDE })) {
    const tile = { whole, ...cell };
    const { width, height, channels } = scaled.info;
    const expected = sharp(scaled.data, { raw: { width, height, channels } }).extract(rectOf(tile));
    expect(await difference(sharp((await regions.tile(0, tile)).bytes), expected)).toBeLessThan(
      LOSS,
    );
  }
}

const pyramidFiles = ({ home }) =>
  readdirSync(home, { recursive: true, encoding: 'utf8' })
    .filter((name) => /pyramid-.*\.tif$/.test(name))
    .map((name) => join(home, name));

describe('a tiled TIFF', () => {
  test('gives tiles that match the whole picture, in every orientation', async ({
    workspace,
    openEngine,
  }) => {
    const engine = openEngine();
    for (let orientation = 1; orientation <= 8; orientation++) {
      const file = await patchwork(1300, 700)
        .withMetadata({ orientation })
        .tiff({ ...TILED, tileWidth: 64, tileHeight: 32 })
        .toBuffer();
      const loaded = await openPage(engine, workspace.file(`${orientation}/map.tif`, file));
      const [width, height] = orientation > 4 ? [531, 987] : [987, 531];
      await expectTiles(loaded, file, { width, height });
    }
  });

  test('keeps its colour profile and its transparency, also when enlarged', async ({
    workspace,
    openEngine,
  }) => {
    const engine = openEngine();
    const kinds = {
      p3: patchwork(600, 300).withIccProfile('p3'),
      clear: patchwork(600, 300).ensureAlpha(0.5),
      deep: patchwork(600, 300).toColourspace('rgb16'),
    };
    for (const [name, image] of Object.entries(kinds)) {
      const file = await image.tiff(TILED).toBuffer();
      await expectTiles(await openPage(engine, workspace.file(`${name}/map.tif`, file)), file, {
        width: 1500,
        height: 750,
      });
    }
  });

  test('is read in place in a ZIP, from the level that suits', async ({
    workspace,
    openEngine,
  }) => {
    const file = await patchwork(LONG.width, 300)
      .tiff({ ...TILED, pyramid: true })
      .toBuffer();
    const loaded = await openPage(
      openEngine(),
      workspace.file('maps.zip', zip([['map.tif', file]], { compress: false })),
    );
    expect(loaded.index.known(0)).toMatchObject({ width: LONG.width, height: 300 });
    await expectTiles(loaded, file, { width: LONG.width, height: 300 }, [{ column: 128, row: 0 }]);

    const half = { width: LONG.width / 2, height: 150 };
    const tile = { whole: half, column: 40, row: 0 };
    const level = () => sharp(file, { page: 1 });
    expect(
      await difference(
        sharp((await loaded.regions.tile(0, tile)).bytes),
        level().extract(rectOf(tile)),
      ),
    ).toBeLessThan(LOSS);
    expect(
      await difference(sharp((await loaded.images.page(0, half)).bytes), level()),
    ).toBeLessThan(LOSS);
    expect(pyramidFiles(workspace)).toEqual([]);
  });

  test('is read by region when its tiles are JPEGs, also as a BigTIFF', async () => {
    for (const bigtiff of [false, true]) {
      const file = await patchwork(1000, 600)
        .tiff({ tile: true, pyramid: true, bigtiff })
        .toBuffer();
      const levels = await levelsOf(readerOf(file));
      expect(levels.map(({ layout }) => layout.width)).toEqual([1000, 500, 250]);
      const second = { left: 260, top: 4, width: 200, height: 200 };
      const image = await decodeTiles(levels[1], [1]);
      expect(
        await difference(image.extract(second), sharp(file, { page: 1 }).extract(second)),
      ).toBe(0);
    }
  });

  test('still has its metadata when it is huge', async ({ workspace, openEngine }) => {
    const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" photoshop:City="Lund"/></rdf:RDF></x:xmpmeta>`;
    const file = await patchwork(LONG.width, 32).withXmp(xmp).tiff(TILED).toBuffer();
    const loaded = await openPage(openEngine(), workspace.file('maps/map.tif', file));
    expect((await loaded.details(0)).iptc).toMatchObject({ city: ['Lund'] });
  });
});

describe('a huge picture that is read from its start', () => {
  const cells = [
    { column: 0, row: 0 },
    { column: 57, row: 0 },
  ];

  test.for(['png', 'tiff'] as const)(
    'is prepared once as %s, and removed at the end',
    async (format, { workspace, openEngine }) => {
      const file = await patchwork(LONG.width, LONG.height)
        .toFormat(format, { compression: 'deflate' })
        .toBuffer();
      const engine = openEngine();
      const loaded = await openPage(engine, workspace.file(`maps/map.${format}`, file));
      const tiles = expectTiles(loaded, file, LONG, cells);
      await expect
        .poll(() => loaded.regions.preparation(0), { interval: 5, timeout: 10_000 })
        .not.toBeNull();
      await tiles;
      expect(loaded.regions.preparation(0)).toBeNull();
      const files = pyramidFiles(workspace);
      expect(files).toHaveLength(2);
      await expectTiles(loaded, file, { width: 33_000, height: 70 }, cells);
      expect(pyramidFiles(workspace)).toEqual(files);
      engine.close();
      expect(pyramidFiles(workspace)).toEqual([]);
    },
  );

  test('is upright if it is a photo on its side', async ({ workspace, openEngine }) => {
    const file = await patchwork(9000, 7200)
      .withMetadata({ orientation: 6 })
      .jpeg({ optimiseCoding: false })
      .toBuffer();
    const { regions } = await openPage(openEngine(), workspace.file('maps/map.jpg', file));
    const { bytes } = await regions.render(
      0,
      { left: 6700, top: 100, width: 300, height: 200 },
      { width: 300, height: 200 },
    );
    const stored = await sharp(file, { ignoreIcc: true })
      .extract({ left: 100, top: 200, width: 200, height: 300 })
      .png()
      .toBuffer();
    expect(await difference(sharp(bytes), sharp(stored).rotate(90))).toBeLessThan(LOSS);
  });

  test('never reaches the disk in the clear if its archive is encrypted', async ({
    workspace,
    openEngine,
  }) => {
    const file = await patchwork(LONG.width, LONG.height).png().toBuffer();
    const archive = (await rawZip([['map.png', file]], { password: Buffer.from('moss') })).whole;
    const loaded = await openPage(openEngine(), workspace.file('maps.zip', archive), {
      password: 'moss',
    });
    await expectTiles(loaded, file, LONG, cells);
    await expectTiles(loaded, file, { width: 33_000, height: 70 }, cells);
    const row = await sharp(file)
      .extract({ left: 0, top: 0, width: 16, height: 1 })
      .raw()
      .toBuffer();
    expect(pyramidFiles(workspace).map((path) => readFileSync(path).includes(row))).toEqual([
      false,
      false,
    ]);
  });

  test('gives up its room to the next, and is prepared again if its files go', async ({
    workspace,
    openEngine,
  }) => {
    const whole = { width: LONG.width, height: 16 };
    const file = await patchwork(whole.width, whole.height).png().toBuffer();
    const engine = openEngine({ pyramidBytes: 100e6 });
    await expectTiles(
      await openPage(engine, workspace.file('a/map.png', file)),
      file,
      whole,
      cells,
    );
    const [first] = pyramidFiles(workspace);
    const second = await openPage(engine, workspace.file('b/map.png', file));
    await expectTiles(second, file, whole, cells);
    await expect.poll(() => pyramidFiles(workspace)).toHaveLength(1);
    expect(pyramidFiles(workspace)).not.toContain(first);

    rmSync(pyramidFiles(workspace)[0]);
    await expect(second.regions.tile(0, { whole, ...cells[0] })).rejects.toThrow('map.png');
    expect(second.index.known(0).problem).toBeNull();
    await expectTiles(second, file, whole, cells);
  });

  test('is no longer prepared once its page has been left', async ({ workspace, openEngine }) => {
    const file = await patchwork(LONG.width, LONG.height).png().toBuffer();
    const loaded = await openPage(openEngine(), workspace.file('maps/map.png', file));
    await loaded.wantPages([0], []);
    const tile = loaded.regions.tile(0, { whole: LONG, ...cells[0] });
    await expect
      .poll(() => loaded.regions.preparation(0), { interval: 5, timeout: 10_000 })
      .not.toBeNull();
    loaded.pause();
    await expect(tile).rejects.toMatchObject({ code: 'cancelled' });
    await expect.poll(() => pyramidFiles(workspace)).toEqual([]);
  });
});

test('draws a region of a PDF sharply, far beyond its own size', async ({
  workspace,
  openEngine,
}) => {
  const loaded = await openPage(
    openEngine(),
    workspace.file('tall.pdf', stripedPdf(100, 14_400, 0.1)),
  );
  expect(loaded.entries()[0]).toMatchObject({ height: 8000, isScalable: true });
  // Twenty pixels to a point, so each stripe is two pixels wide.
  for (const row of [0, 300]) {
    const { bytes } = await loaded.regions.tile(0, {
      whole: { width: 2000, height: 288_000 },
      column: 1,
      row,
    });
    const line = await sharp(bytes)
      .greyscale()
      .extract({ left: 0, top: 9, width: 512, height: 1 })
      .raw()
      .toBuffer();
    expect([...line].map((grey) => Math.round(grey / 64))).toEqual(
      Array(128).fill([0, 0, 4, 4]).flat(),
    );
  }
});

test('shows the own pixels of a large scan in a PDF, on a page that is turned', async ({
  workspace,
  openEngine,
}) => {
  const scan = await patchwork(5000, 4200).jpeg({ optimiseCoding: false }).toBuffer();
  const image =
    '/Subtype /Image /Width 5000 /Height 4200 /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode';
  const file = onePagePdf({
    page: '/Rotate 90 /Resources << /XObject << /I 5 0 R >> >>',
    drawing: '100 0 0 100 0 0 cm /I Do',
    objects: [stream(image, scan)],
  });
  const { regions } = await openPage(openEngine(), workspace.file('scan.pdf', file));
  const tile = { whole: { width: 4200, height: 5000 }, column: 2, row: 1 };
  const expected = sharp(scan).rotate(90).extract(rectOf(tile));
  expect(await difference(sharp((await regions.tile(0, tile)).bytes), expected)).toBeLessThan(LOSS);
  expect(pyramidFiles(workspace)).not.toEqual([]);
});

test('renders any region of an ordinary picture, within bounds', async ({
  workspace,
  openEngine,
}) => {
  const file = await patchwork(800, 600).png().toBuffer();
  const { regions } = await openPage(openEngine(), workspace.file('maps/map.png', file));
  const rect = { left: 200, top: 100, width: 400, height: 300 };
  const { bytes } = await regions.render(0, rect, { width: 200, height: 150 });
  expect(await difference(sharp(bytes), sharp(file).extract(rect).resize(200))).toBeLessThan(LOSS);
  expect(pyramidFiles(workspace)).toEqual([]);

  const turned = await patchwork(800, 600).withMetadata({ orientation: 6 }).png().toBuffer();
  const other = await openPage(openEngine(), workspace.file('turned/map.png', turned));
  const corner = await other.regions.tile(0, {
    whole: { width: 307_200, height: 409_600 },
    column: 599,
    row: 0,
  });
  const first = sharp(file).extract({ left: 0, top: 0, width: 1, height: 1 }).resize(512, 512);
  expect(await difference(sharp(corner.bytes), first)).toBeLessThan(LOSS);

  const refusal = (asking) => asking.catch(({ code, message }) => [code, message.split(':')[0]]);
  const whole = { width: 800, height: 600 };
  expect(await refusal(regions.tile(0, { whole, column: 2, row: 0 }))).toEqual([
    'bad-request',
    'map.png',
  ]);
  expect(await refusal(regions.render(0, { ...rect, left: 500 }, rect))).toEqual([
    'bad-request',
    'map.png',
  ]);
  expect(await refusal(regions.render(0, rect, { width: 8000, height: 6000 }))).toEqual([
    'too-large',
    'map.png',
  ]);
});
