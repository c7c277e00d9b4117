import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { exportParts } from '../../src/main/items/export-parts.ts';
import { readAll } from '../../src/main/items/sidecars/sidecar.ts';
import { parseTakeout } from '../../src/main/items/sidecars/takeout.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { tar, zip } from '../support/files.ts';
import { jpeg } from '../support/pictures.ts';

const EXPORT = 'takeout-20240105T101500Z';
const TRIP = 'Takeout/Google Photos/Trip';

const picture = (name = 'a') => ({ [`${TRIP}/${name}.jpg`]: jpeg(1) });
const sidecar = (description, name = 'a', folder = TRIP) => ({
  [`${folder}/${name}.jpg.supplemental-metadata.json`]: JSON.stringify({ description }),
});
const tgz = async (files) => gzipSync(await tar(files));
const captions = (loaded) =>
  Promise.all(loaded.item.pages.map(async (_, at) => (await loaded.details(at)).iptc.caption?.[0]));

describe("a sidecar's", () => {
  const WHOLE = {
    description: ' Pier ',
    photoTakenTime: { timestamp: '1561937400' },
    people: [{ name: 'Ann' }],
    geoData: { latitude: 1.5, longitude: -2 },
  };
  const read = (fields) => parseTakeout(JSON.stringify({ ...WHOLE, ...fields }));
  const READ = {
    taken: '2019-06-30T23:30:00',
    utcOffset: 0,
    status: 'shown',
    iptc: { caption: ['Pier'] },
    people: ['Ann'],
    position: { latitude: 1.5, longitude: -2 },
  };

  test.for([[null], [7], [[]], [{ timestamp: null }], [{ timestamp: '' }], [{ timestamp: 1e30 }]])(
    'field of %j costs only that field',
    ([odd]) => {
      expect(read({ description: odd })).toEqual({ ...READ, iptc: {} });
      expect(read({ people: odd })).toEqual({ ...READ, people: [] });
      expect(read({ people: [odd, { name: 'Ann' }] })).toEqual(READ);
      expect(read({ geoData: odd })).toEqual({ ...READ, position: undefined });
      expect(read({ photoTakenTime: odd })).toEqual({ ...READ, taken: null, utcOffset: undefined });
    },
  );

  test('NaN, last comma or padding costs nothing else', () => {
    const json = '{"description": "NaN,}\\u0000", "geoData": {"latitude": NaN, "x": -Infinity},}';
    expect(parseTakeout(json)).toEqual({
      taken: null,
      status: 'shown',
      people: [],
      iptc: { caption: ['NaN,}'] },
    });
  });

  test('geoDataExif stands in for a place of zeros', () => {
    const zeros = { latitude: 0, longitude: 0 };
    expect(read({ geoData: zeros, geoDataExif: WHOLE.geoData })).toEqual(READ);
  });

  test.for(['utf8', 'utf16le'])(
    'text may have been saved again as %s, with a mark',
    async (encoding, { workspace, openEngine }) => {
      const json = Buffer.from('\ufeff{"description": "Café"}', encoding);
      const path = await workspace.folder('a', { 'a.jpg': jpeg(1), 'a.jpg.json': json });
      expect(await captions(await openEngine().open([path]))).toEqual(['Café']);
    },
  );
});

test.for([
  ['a.jpg.json', '{"description": "Moss"}'],
  ['a.jpg.xmp', '<x:xmpmeta xmlns:x="adobe:ns:meta/"/>'],
])(
  '%s in UTF-16 that does not say so gets a warning',
  async ([name, text], { workspace, openEngine }) => {
    const files = { 'a.jpg': jpeg(1), [name]: Buffer.from(text, 'utf16le') };
    const loaded = await openEngine().open([await workspace.folder('Trip', files)]);
    await loaded.details(0);
    expect(loaded.summary().warnings.slice(0, 1)).toEqual([
      { key: 'captionEncoding', files: ['Trip', 'a.jpg'] },
    ]);
  },
);

test('sidecars in a code page get one warning between them', async ({ workspace, openEngine }) => {
  const sidecar = Buffer.from('{"description": "Café"}', 'latin1');
  const files = {
    'a.jpg': jpeg(1),
    'a.jpg.json': sidecar,
    'b.jpg': jpeg(2),
    'b.jpg.json': sidecar,
  };
  const loaded = await openEngine().open([await workspace.folder('Trip', files)]);
  for (const index of [0, 1])
    expect((await loaded.details(index)).iptc.caption).toEqual(['Caf\ufffd']);
  expect(loaded.summary().warnings).toEqual([{ key: 'captionEncoding', files: ['Trip', 'a.jpg'] }]);
});

test.for([
  ['ZIP', '-001.zip', '-003.zip', zip],
  ['numbered twice', '-1-001.zip', '-2-001.zip', zip],
  ['downloaded again', '-001 (1).zip', '-002(1).zip', zip],
  ['tgz', '-002.tgz', '-001.tgz', tgz],
])(
  'a sidecar is found in another part: %s',
  async ([, own, other, pack], { workspace, openEngine }) => {
    const files = { ...picture('a'), ...picture('b'), ...picture('c'), ...picture('d') };
    const path = await workspace.file(EXPORT + own, pack({ ...files, ...sidecar('own', 'd') }));
    const sidecars = { ...sidecar('Pier'), ...sidecar('Quay', 'b'), ...sidecar('second', 'd') };
    await workspace.file(EXPORT + other, pack({ ...sidecars, ...sidecar('no', 'c', 'Takeout') }));
    await workspace.file('takeout-20230820T070000Z-002.zip', zip(sidecar('other export', 'c')));
    expect(await captions(await openEngine().open([path]))).toEqual([
      'Pier',
      'Quay',
      undefined,
      'own',
    ]);
  },
);

test('sidecars are matched across parts that are in one folder, or unpacked', async ({
  workspace,
  openEngine,
}) => {
  const contents = [
    { ...picture('a'), ...sidecar('Quay', 'b') },
    { ...picture('b'), ...sidecar('Pier', 'a') },
  ];
  const each = (make) =>
    Promise.all(contents.map((files, at) => make(`${EXPORT}-00${at + 1}`, files)));
  await each((name, files) => workspace.file(`zips/${name}.zip`, zip(files)));

  const folders = await each((name, files) => workspace.folder(`unpacked/${name}`, files));
  const library = openEngine();

  for (const folder of ['zips', 'unpacked'])
    expect(await captions(await library.open([workspace.path(folder)]))).toEqual(['Pier', 'Quay']);
  expect(await captions(await library.open([folders[0]]))).toEqual(['Pier']);
});

test('a part that is damaged, locked or refused costs nothing, and lends nothing', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.file(`${EXPORT}-001.zip`, zip(picture()));
  await workspace.file(`${EXPORT}-002.zip`, 'half a download');
  await workspace.file(`${EXPORT}-003.zip`, sevenZip('zip', sidecar('locked'), '-psecret'));
  const refused = await workspace.file(`${EXPORT}-004.zip`, zip(sidecar('refused')));
  await workspace.file(`${EXPORT}-005.zip`, zip(sidecar('Pier')));
  const mayRead = async (file) => file !== refused;
  const loaded = await openEngine().open([path], { mayRead, password: 'secret' });
  expect(await captions(loaded)).toEqual(['Pier']);
  expect(loaded.item).toMatchObject({ warnings: [], isEncrypted: false });
});

test('another part is unpacked only when a page needs it, once, and is not kept', async ({
  workspace,
  open,
  tools,
}) => {
  const path = await workspace.file(`${EXPORT}-001.zip`, zip({ ...picture(), ...picture('b') }));
  await workspace.file(`${EXPORT}-002.tgz`, tgz(sidecar('Pier')));
  const jobs = [];
  const { pages } = await open(path, { sevenZip: (job) => (jobs.push(job), tools.sevenZip(job)) });
  expect(jobs).toHaveLength(0);
  const found = await Promise.all(pages.map((page) => readAll(page.sidecars, () => undefined)));
  expect([found.map(({ length }) => length), jobs.length]).toEqual([[1, 0], 1]);
  expect(readdirSync(tools.scratch.folder.path())).toEqual([expect.stringMatching(/^sidecars/)]);
});

test('the captions in a part that arrives later can be searched', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.file(`${EXPORT}-001.zip`, zip(picture()));
  const library = openEngine();
  const { shelf } = library.services;
  const hits = async () => {
    await library.open([path], { viewing: true });
    await shelf.scan();
    return shelf.matching(parseQuery('pier'), 0, 9).found.length;
  };
  expect(await hits()).toBe(0);
  await workspace.file(`${EXPORT}-002.zip`, zip(sidecar('Pier')));
  expect(await hits()).toBe(1);
});

test("an export's parts are listed in order, each once", async ({ workspace }) => {
  const parts = ['-2-001.zip', '-2-002.tgz', '-10-001.zip'].map((ending) => EXPORT + ending);
  const others = ['-2-001 (1).zip', '-2-003.zip.crdownload', '-2-004'].map(
    (ending) => EXPORT + ending,
  );
  for (const name of [...parts, ...others, 'takeout-20230820T070000Z-001.zip', 'a-001.zip'])
    await workspace.file(name, '');
  const found = await exportParts(workspace.path(parts[1]));
  expect(found.map((path) => basename(path))).toEqual(parts);
  expect(await exportParts(workspace.path('a-001.zip'))).toEqual([]);
});
