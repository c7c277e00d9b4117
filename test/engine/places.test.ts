import { expect } from 'vitest';
import { Towns } from '../../src/main/places/towns.ts';
import { placeNames } from '../../src/shared/model/place.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { test } from '../support/engine-test.ts';
import { jpeg, photoAt } from '../support/pictures.ts';

test.for([
  ['the Eiffel Tower, which is nearer the middle of Neuilly', 48.8584, 2.2945, 'Paris FR'],
  ['Versailles, which is no district', 48.8049, 2.1204, 'Versailles FR'],
  ['Shibuya', 35.6595, 139.7005, 'Tokyo JP'],
  ['Greenwich, on the meridian', 51.4769, 0, 'London GB'],
  ['Copacabana', -22.9711, -43.1822, 'Rio de Janeiro BR'],
  ['a field outside a town', 57.62, 18.35, 'Visby SE'],
  ['the middle of Windsor, by the larger Detroit', 42.3149, -83.0364, 'Windsor CA'],
  ['Kehl, across the river from Strasbourg', 48.5729, 7.8157, 'Kehl DE'],
  ['Ceuta, which has a code of its own', 35.889, -5.32, 'Ceuta ES'],
  ['the Sahara', 24.5, 0, 'DZ'],
  ['the Atlantic', 30, -40, ''],
  ['the North Pole', 90, 0, ''],
  ['the South Pole', -90, 0, 'AQ'],
])('the town at %s', async ([, latitude, longitude, expected]) => {
  const town = await new Towns().at({ latitude, longitude });
  expect(Object.values(town ?? {}).join(' ')).toBe(expected);
});

test("the photographer's own names outrank the town", () => {
  const town = { name: 'Visby', country: 'SE' };
  expect(placeNames({}, town, 'de')).toEqual(['Visby', 'Schweden']);
  expect(placeNames({ country: ['Sverige'] }, town, 'en')).toEqual(['Visby', 'Sverige']);
  expect(placeNames({ city: ['Snäck'] }, town, 'en')).toEqual(['Snäck']);
  expect(placeNames({}, { country: 'DZ' }, 'en')).toEqual(['Algeria']);
});

test('a position in a picture or its sidecar is found by town and country', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.folder('trip', {
    '1.jpg': jpeg(1),
    '2.jpg': photoAt(2, 57.63, 18.29),
    '3.jpg': jpeg(3),
    '3.jpg.json': JSON.stringify({ geoData: { latitude: 55.6, longitude: 13 } }),
  });
  const album = await openEngine().open([path]);
  await album.forEachPage((index) => album.index.shape(index));
  const found = (query) => album.search.pages(parseQuery(query));
  expect(await Promise.all(['visby', 'malmo', 'sweden'].map(found))).toEqual([[1], [2], [1, 2]]);
  expect(await album.details(1)).toMatchObject({ town: { name: 'Visby' }, iptc: {} });
});
