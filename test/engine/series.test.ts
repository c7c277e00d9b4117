import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { seriesOf } from '../../src/main/items/series/series.ts';

const series = (file, more = {}) =>
  seriesOf({ path: join('/Parent', file), kind: 'comic', volume: null, metadata: {}, ...more });
const _ = null;

test.for([
  ['Night Ferry 012', 'Night Ferry', _, 12],
  ['Night_Ferry_012_(2019)_[scan]', 'Night Ferry', _, 12],
  ['Night.Ferry.012.2019.Digital', 'Night Ferry', _, 12],
  ['Night.Ferry.Vol.2.Ch.7.5', 'Night Ferry', 2, 7.5],
  ['Night+Ferry+04', 'Night Ferry', _, 4],
  ['NightFerry007', 'NightFerry', _, 7],
  ['Night Ferry #3.5', 'Night Ferry', _, 3.5],
  ['Night Ferry - SP02 Extra', 'Night Ferry', _, _],
  ['Night Ferry v11 Uncut (Ch.089-097+Omake)', 'Night Ferry', 11, 89],
  ['Night Ferry #12 June 2019', 'Night Ferry', _, 12],
  ['Night Ferry Ch. 10-11-12', 'Night Ferry', _, 10],
  ['Captain May 12', 'Captain May', _, 12],
  ['Night Ferry/Teacup Scans_Chapter 13', 'Night Ferry', _, 13],
  ['Night Ferry/Teacup_Vol.2 Ch.13 - Tea', 'Night Ferry', 2, 13],
  ['Downloads/Night Ferry_Chapter 13', 'Night Ferry', _, 13],
  ['Shonen/Night Ferry_Volume 12', 'Night Ferry', 12, _],
  ['Shonen/Night Ferry_Ch.012', 'Night Ferry', _, 12],
  ['Night Ferry SP1 03', 'Night Ferry SP1', _, 3],
  ['Night Ferry #-1', 'Night Ferry', _, -1],
  ['Night Ferry ½ (1999)', 'Night Ferry', _, 0.5],
  ['Night Ferry 012b (2019)', 'Night Ferry', _, 12],
  ['Night Ferry 12 36p c2c', 'Night Ferry', _, 12],
  ['Night Ferry 112 The Storm', 'Night Ferry', _, 112],
  ['Night Ferry 112 - Year One Part 01', 'Night Ferry', _, 112],
  ['Night Ferry 12 - 40 Winks', 'Night Ferry', _, 12],
  ['Night Ferry 2 von 5', 'Night Ferry', _, 2],
  ['Night Ferry 0412 1987-03-14', 'Night Ferry', _, 412],
  ['Night Ferry Vol.2016 #004 (May, 2017)', 'Night Ferry', 2016, 4],
  ['Night Ferry (v2) 014', 'Night Ferry', 2, 14],
  ['Night Ferry v2 Annual 03', 'Night Ferry Annual', 2, 3],
  ['Night Ferry, Volume IV', 'Night Ferry', 4, _],
  ['Night Ferry Book Two - The Storm', 'Night Ferry', 2, _],
  ['Night Ferry Book 2 Chapter 9', 'Night Ferry', 2, 9],
  ['Night Ferry Vol. 3 No. 7', 'Night Ferry', 3, 7],
  ['Night Ferry Vol. 3 - The Storm, Part 2', 'Night Ferry', 3, _],
  ['Night Ferry v03 - 40 Winks', 'Night Ferry', 3, _],
  ['Night Ferry v01-v04', 'Night Ferry', 1, _],
  ['Night-Ferry-v02-c011', 'Night-Ferry', 2, 11],
  ['Night Ferry v02c011', 'Night Ferry', 2, 11],
  ['Night Ferry c011v2', 'Night Ferry', _, 11],
  ['Night Ferry - c011x1 (v02) [Group]', 'Night Ferry', 2, 11],
  ['Night Ferry Ch. 9 - Volume 2 Extras [v2]', 'Night Ferry', _, 9],
  ['Night Ferry S02E05', 'Night Ferry', 2, 5],
  ['(C97) [Circle (Artist)] Night Ferry 2', 'Night Ferry', _, 2],
  ['[Artist][夜航船][Vol.03][Group]', '夜航船', 3, _],
  ['[Night Ferry] v03 (2021)', 'Night Ferry', 3, _],
  ['20th Century Boats 04 - The Storm', '20th Century Boats', _, 4],
  ['Agent 009 004', 'Agent 009', _, 4],
  ['Agent 009 - Chapter 4', 'Agent 009', _, 4],
  ['Pier 51 - 004', 'Pier 51', _, 4],
  ['Pier 51 - Low Water 02', 'Pier 51 - Low Water', _, 2],
  ['Ferry No. 5 12', 'Ferry No. 5', _, 12],
  ['Odd Voyage Part 4 - Salt v02', 'Odd Voyage Part 4 - Salt', 2, _],
  ['The Swamp Book 003', 'The Swamp Book', _, 3],
  ['Vitamin C 12', 'Vitamin C', _, 12],
  ['Ferries Inc. 03', 'Ferries Inc.', _, 3],
  ['F.E.R.R.Y. 03', 'F.E.R.R.Y.', _, 3],
  ['Le Bac de nuit - T.05 - 20 ans plus tard', 'Le Bac de nuit', 5, _],
  ['Die Nachtfähre Band 6', 'Die Nachtfähre', 6, _],
  ['El Barco Nº 14', 'El Barco', _, 14],
  ['Phà Đêm Tập 4', 'Phà Đêm', 4, _],
  ['Ночной паром. Том 1. Глава 6', 'Ночной паром', 1, 6],
  ['Ночной паром 3 том', 'Ночной паром', 3, _],
  ['夜の渡し3巻', '夜の渡し', 3, _],
  ['渡し船８号 第１２巻', '渡し船８号', 12, _],
  ['夜の渡し05', '夜の渡し', _, 5],
  ['夜航船 第一百零五话', '夜航船', _, 105],
  ['밤의 나룻배 제3권 21화', '밤의 나룻배', 3, 21],
  ['เรือกลางคืน เล่ม 4', 'เรือกลางคืน', 4, _],
  ['Night Ferry 002 - The Storm, Chapter 4', 'Night Ferry', _, 2],
  ['Night Ferry Episode 0 v03', 'Night Ferry Episode 0', 3, _],
  ['Night Ferry Vol.TBD Ch. 40', 'Night Ferry', _, 40],
  ['Night Ferry (2 of 5)', 'Night Ferry', _, 2],
  ['Night Ferry [014]', 'Night Ferry', _, 14],
  ['夜の渡し（３）', '夜の渡し', _, 3],
  ['night-ferry-vol-2-chapter-12', 'night-ferry', 2, 12],
  ['Night-Ferry-V2-067', 'Night-Ferry', 2, 67],
  ['NightFerryVol03', 'NightFerry', 3, _],
  ['Night Ferry.012', 'Night Ferry', _, 12],
  ['Night Ferry 012v2', 'Night Ferry', _, 12],
  ['Night Ferry Ch. 12,5', 'Night Ferry', _, 12.5],
  ['Night Ferry Issue No. 12', 'Night Ferry', _, 12],
  ['Night Ferry 56 Against the Tide', 'Night Ferry', _, 56],
  ['Night Ferry v3 12 The Storm', 'Night Ferry', 3, 12],
  ['Night Ferry v12n03 (1951-03)', 'Night Ferry', 12, 3],
  ['Night Ferry Vol.XL The Storm', 'Night Ferry', 40, _],
  ['Night Ferry (Volume 2 - The Storm)', 'Night Ferry', 2, _],
  ['Night Ferry Season 2 Episode 5', 'Night Ferry', 2, 5],
  ['Night Ferry Season 8 005', 'Night Ferry Season 8', _, 5],
  ['Night Ferry. - Vol. 6', 'Night Ferry.', 6, _],
  ['Night Ferry 006 - 010', 'Night Ferry', _, 6],
  ['Odd Voyage Part 4 - Salt 112', 'Odd Voyage Part 4 - Salt', _, 112],
  ['V2 Rocket Ferry v03', 'V2 Rocket Ferry', 3, _],
  ['V2 Ch. 3', 'Parent', 2, 3],
  ['Il Traghetto n. 9', 'Il Traghetto', _, 9],
  ['Ночной паром Том №2 Глава №6', 'Ночной паром', 2, 6],
  ['Ночной паром 2 том 6 глава', 'Ночной паром', 2, 6],
  ['夜の渡し 第１２．５話', '夜の渡し', _, 12.5],
  ['《夜航船》第两百话', '夜航船', _, 200],
  ['[Shop][夜航船]卷05', '夜航船', 5, _],
  ['밤의 나룻배 57회', '밤의 나룻배', _, 57],
  ['เรือกลางคืน เล่ม ๑๒', 'เรือกลางคืน', 12, _],
  ['007', 'Parent', _, 7],
  ['07 - The Storm', 'Parent', _, 7],
  ['[Group] Chapter 7', 'Parent', _, 7],
  ['Night Ferry (2016)/Volume 2/Chapter 7', 'Night Ferry', 2, 7],
])('the series of %s', ([stem, name, volume, number]) => {
  expect(series(`${stem}.cbz`)).toMatchObject({ name, volume, number });
});

test.for([
  'Annual 2019',
  'Dragonfly',
  'Dragonfly (1)',
  'The 100 Steps',
  'Unit X-9 (2010)',
  'Gazette 2019-03',
])('%s is in no series', (stem) => expect(series(`${stem}.cbz`)).toBeNull());

test.for([
  ...['Adobe Scan Jun 30, 2019.pdf', 'Lease 30.06.2019 14.22.pdf', 'Minutes 06-2019.pdf'],
  ...['Lake 6-30-19.zip', 'Lake_6_30_19.zip', '2019_06_30 Lake.zip', 'Lake 30-Jun-19.cbz'],
  ...['Lake June 30.zip', 'Ostsee 30. Juni 2019.zip', 'Party 2019-6-3.cbz', 'Scan_0001.pdf'],
  ...['IMG_4711.zip', 'DSC_0042-0057.zip', 'Photos-001.zip', 'takeout-20240105T101500Z-001.zip'],
])('the date or the counter in %s is no issue', (name) => {
  const kind = { pdf: 'book', zip: 'album', cbz: 'comic' }[name.slice(-3)];
  expect(series(name, { kind })).toBeNull();
});

test.for([
  ['A Lie in April 11.zip', 'A Lie in April', 11],
  ['Dear June 01.zip', 'Dear June', 1],
  ['Gen 13 001.zip', 'Gen 13', 1],
])('the month in %s is a part of the title', ([file, name, number]) => {
  expect(series(file, { kind: 'album' })).toMatchObject({ name, number });
});

test('an album needs a marker, or to be an archive whose number looks like an issue’s', () => {
  const names = [
    'Day 2',
    'Day 02',
    'Trip 4 July.zip',
    'Trip 2019-07-04.zip',
    'Ferry 09.zip',
    'Ferry 10.zip',
    'Ch. 2',
  ];
  const numbers = names.map((name) => series(name, { kind: 'album' })?.number);
  expect(numbers).toEqual([undefined, undefined, undefined, undefined, 9, 10, 2]);
});

test.for([
  ['Ferry 003 (March 2019) (1920px).cbz', 2019],
  ['Ferry (1998) 003 (2001).cbz', 1998],
  ['Ferry.003.2001.cbz', 2001],
  ['Ferry (1998)/003 (2001).cbz', 1998],
  ['Ferry 2099 003 (1920px).cbz', null],
])('the year of %s', ([file, year]) => expect(series(file).year).toBe(year));

test('ComicInfo comes first, and the name supplies what it lacks', () => {
  const tagged = (metadata) => series('Ferry v2 014 (1990).cbz', { metadata });
  expect(tagged({ series: ['Sea'], volume: ['2016'], number: ['½'], year: ['2017'] })).toEqual({
    ...{ name: 'Sea', volume: 2016, number: 0.5, year: 2017 },
  });
  expect(tagged({ series: ['Sea'], volume: ['-1'] })).toEqual({
    ...{ name: 'Sea', volume: 2, number: 14, year: 1990 },
  });
});

test('any name gives either no series, or a name and real numbers', async () => {
  const pieces = [
    ...'vct#.-_ ()[]01½第巻十２',
    'Vol',
    'Book ',
    'of',
    'Annual',
    'IV',
    'Ferry',
    '1999',
  ];
  const stems = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 12 });
  await fc.assert(
    fc.property(stems, (parts) => {
      const { name = 'none', volume, number } = series(`${parts.join('')}.cbz`) ?? {};
      return name !== '' && ![volume, number].some(Number.isNaN);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
