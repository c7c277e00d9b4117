import { describe, expect } from 'vitest';
import { parseQuery } from '../../src/shared/text/search.ts';
import { worded } from '../support/causes.ts';
import { test as base } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { undatedFilm } from '../support/films.ts';
import {
  faceRegions,
  facebookPhoto,
  garbled,
  icloudTable,
  SERVICES,
  TIME,
} from '../support/photo-exports.ts';
import { flat, jpeg, withIptc } from '../support/pictures.ts';
import { xmpOf } from '../support/positions.ts';

const TAKEN = '2019-06-30T23:30:00';

const test = base.extend({
  /** The details of each picture and film in a ZIP of these files. */
  details: ({ workspace, openEngine }, use) =>
    use(async (files, name = 'export.zip') => {
      const album = await openEngine().open([await workspace.file(name, zip(files))]);
      const all = await Promise.all(album.briefEntries().map((_, at) => album.details(at)));
      return Object.assign(all, { album });
    }),
});

test.for(Object.entries(SERVICES))(
  "%s's export gives the date, caption and place",
  async ([service, [picture, files]], { details }) => {
    const { 0: own, album } = await details({ [picture]: jpeg(1), ...files });
    expect(own.taken).toBe(TAKEN);
    expect(own.iptc.caption).toEqual(service === 'iCloud' ? undefined : ['Café & quay']);
    expect(own.town?.name).toBe(
      ['Facebook', 'Flickr', 'Ente'].includes(service) ? 'Visby' : undefined,
    );
    expect(album.item).toMatchObject({ others: [], warnings: [] });
    expect(await album.search.pages(parseQuery('cafe'))).toEqual(service === 'iCloud' ? [] : [0]);
  },
);

test.for([
  ['Flickr', 'data-download-2.zip', '7215_ab12_part1.zip'],
  ['Facebook', 'facebook-ann-2024-01-31-x7Kq.zip', 'facebook-ann-2024-01-31-Bb2a.zip'],
])(
  "%s's pictures are described by another part",
  async ([service, own, other], { workspace, details }) => {
    const [picture, files] = SERVICES[service];
    await workspace.file(other, zip(files));
    expect((await details({ [picture]: jpeg(1) }, own))[0].taken).toBe(TAKEN);
  },
);

describe("iCloud's table", () => {
  test.for([
    ['Saturday June 4,2022 12:11 AM GMT', '2022-06-04T00:11:00'],
    ['Saturday June 4,2022 12:11\u202fPM GMT', '2022-06-04T12:11:00'],
    ['Saturday June 31,2022 1:00 PM GMT', null],
  ])('reads %s', async ([date, taken], { details }) => {
    const [picture, video] = await details({
      'a.jpg': jpeg(1),
      'b.mov': undatedFilm(),
      'Photo Details.csv': icloudTable({ 'a.jpg': date, 'b.MOV': date }),
    });
    expect([picture.taken, video.taken]).toEqual([taken, taken]);
  });

  test('may have been saved by a spreadsheet', async ({ details }) => {
    const csv =
      '\ufeffMy photos;\r\noriginalCreationDate;imgName\r\nSunday June 30,2019 11:30 PM GMT;a.jpg\r\n;\r\n';
    expect((await details({ 'a.jpg': jpeg(1), 'Photo Details.csv': csv }))[0].taken).toBe(TAKEN);
  });

  test("of another part dates what this part's does not list", async ({ workspace, details }) => {
    const table = (number, name) => ({
      [`iCloud Photos Part ${number} of 2/Photos/Photo Details.csv`]: icloudTable({
        [name]: 'June 30,2019 11:30 PM GMT',
      }),
    });
    await workspace.file('iCloud Photos Part 1 of 2.zip', zip(table(1, 'b.jpg')));
    const files = { ...table(2, 'a.jpg'), 'iCloud Photos Part 2 of 2/Photos/b.jpg': jpeg(1) };
    expect((await details(files, 'iCloud Photos Part 2 of 2.zip'))[0].taken).toBe(TAKEN);
  });

  test('of one part does not date the namesake in another', async ({ details }) => {
    const part = (number) => ({
      [`iCloud Photos Part ${number} of 2/Photos/a.jpg`]: jpeg(number),
      [`iCloud Photos Part ${number} of 2/Photos/Photo Details.csv`]: icloudTable({
        'a.jpg': `May ${number},2020 1:00 PM GMT`,
      }),
    });
    const all = await details({ ...part(1), ...part(2) });
    expect(all.map(({ taken }) => taken)).toEqual(['2020-05-01T13:00:00', '2020-05-02T13:00:00']);
  });
});

test("Facebook's post lends its words, and its upload dates what has no other date", async ({
  details,
}) => {
  const bare = (uri) => ({ uri, creation_timestamp: 1000 * (TIME + 60), title: 'Mobile uploads' });
  const post = {
    data: [{ post: 'With @[12:2048:Åsa]' }],
    tags: [{ name: 'José' }],
    attachments: [
      { data: [{ place: { coordinate: { latitude: 38.72, longitude: -9.14 } } }] },
      {
        data: [
          { media: bare('m/1.jpg') },
          { media: facebookPhoto('m/1.jpg') },
          { media: bare('m/2.jpg') },
        ],
      },
    ],
  };
  const all = await details({
    'm/1.jpg': jpeg(1),
    'm/2.jpg': jpeg(2),
    'other/2.jpg': jpeg(3),
    'posts/your_posts_1.json': garbled([post]),
  });
  expect(all.map(({ taken, iptc }) => [taken, iptc.caption?.[0]])).toEqual([
    [TAKEN, 'With Åsa'],
    ['2019-06-30T23:31:00', 'With Åsa'],
    [null, undefined],
  ]);
  expect(all.map(({ town }) => town?.name)).toEqual(['Visby', 'Lisbon', undefined]);
  expect(all[1].iptc.subject).toEqual(['José']);
});

test.for([
  ['posts/album/1.json', '{"photos": [{"uri', 'not a whole JSON file'],
  ['posts/album/1.json', `[${'[],'.repeat(1_000_000)}1]`, 'limit of 1,000,000'],
  ['m/metadata/1.jpg.json', '{"caption": "Cut', 'not a whole JSON file'],
  ['Photo Details.csv', 'a\r'.repeat(1_000_001), 'limit of 1,000,000'],
  ['Photo Details.csv', 'name,date', 'lacks the columns imgName'],
  ['m/1.jpg.json', ' '.repeat(5 * 2 ** 20), 'limit of 4 MiB'],
])('a bad %s is named, and costs no other (%#)', async ([name, content, cause], { details }) => {
  const { 0: own, album } = await details({
    ...{ 'm/1.jpg': jpeg(1), [name]: content },
    'posts/album/2.json': garbled({ photos: [facebookPhoto('m/1.jpg')] }),
  });
  expect(own.taken).toBe(TAKEN);
  expect(worded(album.item.warnings)).toEqual([
    expect.stringMatching(`export.zip: ${name}: .*${cause}`),
  ]);
});

test('the names of faces follow the keywords', async ({ details }) => {
  const windows =
    '<p:PersonDisplayName xmlns:p="http://ns.microsoft.com/photo/1.2/t/Region#">Bo</p:PersonDisplayName>';
  const tagged = await flat(1)
    .withXmp(xmpOf('', faceRegions('Ann Lee')))
    .jpeg()
    .toBuffer();
  const [own] = await details({
    'a.jpg': withIptc(tagged, [[25, 'bog']]),
    'a.xmp': xmpOf('', windows),
  });
  expect(own.iptc.subject).toEqual(['bog', 'Ann Lee', 'Bo']);
});
