import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sidecarFinder } from '../../src/main/items/sidecars/find.ts';

const found = (picture, names) =>
  sidecarFinder(names.map((name) => ({ name })))(picture).map(({ files }) => files[0].name);

const stem = fc
  .string({ unit: fc.constantFrom(...'aZ09 _.é写+[$'), minLength: 1, maxLength: 60, size: 'max' })
  .map((text) => `p${text}`);
const folder = fc.constantFrom('', 'Takeout/Photos from 2019/', 'a.b/');
const extension = fc.constantFrom('.jpg', '.HEIC', '.jpeg');

test("Takeout's sidecar is found for any name, copy and edit, in its own folder alone", async () => {
  const copy = fc.constantFrom('', '(1)', '(12)');
  const edit = fc.constantFrom('', '-edited', '-bearbeitet', '-modifié', '-編集済み');
  const suffix = fc.constantFrom('', '.supplemental-metadata');
  await fc.assert(
    fc.property(fc.record({ folder, stem, extension, copy, edit, suffix }), (name) => {
      const own = `${(name.stem + name.extension + name.suffix).slice(0, 46)}${name.copy}.json`;
      const picture = name.folder + name.stem + name.edit + name.copy + name.extension;
      const others = [`elsewhere/${own}`, `${name.folder}q${own}`];
      expect(found(picture, [...others, name.folder + own])).toEqual([name.folder + own]);
    }),
  );
});

test.for([
  ['a.jpg', 'a.jpg.suppl.json'],
  ['a.jpg', 'a.jpg..json'],
  ['a.jpg', 'a.json'],
  ['a(2).jpg', 'a(2).jpg.supplemental-metadata.json'],
  ['a(2).jpg', 'a.jpg(2).supplemental-metadata.json'],
  ['a(2)-edited.jpg', 'a.jpg.supplemental-metadata(2).json'],
  ['a-edited.jpg', 'a.HEIC.supplemental-metadata.json'],
  [`${'x'.repeat(60)}(1).jpg`, `${'x'.repeat(60)}.jpg.supplemental-metadata(1).json`],
  [`${'x'.repeat(60)}.jpg`, `${'x'.repeat(47)}.json`],
  [`${'写'.repeat(30)}.jpg`, `${'写'.repeat(15)}.json`],
  [`${'x'.repeat(43)}-edi.jpg`, `${'x'.repeat(43)}.jp.json`],
])('%s has the sidecar %s', ([picture, sidecar]) => {
  expect(found(picture, [sidecar, 'metadata.json'])).toEqual([sidecar]);
});

test.for([
  ['IMG_12345.jpg', 'IMG_1234.json'],
  ['a.jpg', 'a.png.supplemental-metadata.json'],
  ['a.jpg', 'a.jpg.supplemental-metadata(1).json'],
  ['a(1).jpg', 'a.jpg.supplemental-metadata.json'],
  ['a-e.jpg', 'a.jpg.json'],
])('%s does not have the sidecar %s', ([picture, sidecar]) => {
  expect(found(picture, [sidecar])).toEqual([]);
});

test("a copy with a long name does not take its original's sidecar", () => {
  const long = 'x'.repeat(46);
  const sidecars = [`${long}.json`, `${long}(1).json`];
  expect(found(`${long}y(1).jpg`, sidecars)).toEqual([`${long}(1).json`]);
});

test('an XMP sidecar is found with or without the extension, in any case', async () => {
  await fc.assert(
    fc.property(folder, stem, extension, fc.boolean(), (path, name, ending, keepsEnding) => {
      const own = `${path}${name}${keepsEnding ? ending : ''}.xmp`.toUpperCase();
      expect(found(path + name + ending, [own, `${path}q${name}.xmp`])).toEqual([own]);
    }),
  );
});
