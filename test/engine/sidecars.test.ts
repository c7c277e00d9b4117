import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sidecarFinder } from '../../src/main/items/sidecars.ts';

const found = (picture, names) =>
  sidecarFinder(names.map((name) => ({ name })))({ name: picture }).map(({ name }) => name);

const stem = fc
  .string({ unit: fc.constantFrom(...'aZ09 _.é写+[$'), minLength: 1, maxLength: 60, size: 'max' })
  .map((text) => `p${text}`);
const folder = fc.constantFrom('', 'Takeout/Photos from 2019/', 'a.b/');
const extension = fc.constantFrom('.jpg', '.HEIC', '.jpeg');

test("Takeout's sidecar is found for any name, copy and edit, in its own folder alone", () => {
  const copy = fc.constantFrom('', '(1)', '(12)');
  const edit = fc.constantFrom('', '-edited', '-bearbeitet', '-modifié', '-編集済み');
  const suffix = fc.constantFrom('', '.supplemental-metadata');
  fc.assert(
    fc.property(fc.record({ folder, stem, extension, copy, edit, suffix }), (name) => {
      const own = `${(name.stem + name.extension + name.suffix).slice(0, 46)}${name.copy}.json`;
      const picture = name.folder + name.stem + name.edit + name.copy + name.extension;
      const others = [`elsewhere/${own}`, `${name.folder}q${own}`];
      expect(found(picture, [...others, name.folder + own])).toEqual([name.folder + own]);
    }),
  );
});

test("a copy with a long name does not take its original's sidecar", () => {
  const long = 'x'.repeat(46);
  const sidecars = [`${long}.json`, `${long}(1).json`];
  expect(found(`${long}y(1).jpg`, sidecars)).toEqual([`${long}(1).json`]);
});

test('an XMP sidecar is found with or without the extension, in any case', () => {
  fc.assert(
    fc.property(folder, stem, extension, fc.boolean(), (path, name, ending, keepsEnding) => {
      const own = `${path}${name}${keepsEnding ? ending : ''}.xmp`.toUpperCase();
      expect(found(path + name + ending, [own, `${path}q${name}.xmp`])).toEqual([own]);
    }),
  );
});
