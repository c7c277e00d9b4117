import {
  linkSync,
  lstatSync,
  promises,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, vi } from 'vitest';
import {
  Connection,
  fetchItem,
  getRecord,
  listItems,
  planItem,
  RunEnded,
  searchBooks,
} from '../../src/main/internet-archive/index.ts';
import { localNames, staysInside } from '../../src/main/internet-archive/local-names.ts';
import { folded, portableName } from '../../src/shared/files/safe-names.ts';
import { identifierInAddress } from '../../src/shared/model/archive-identifiers.ts';
import { worded } from '../support/causes.ts';
import { test as engineTest } from '../support/engine-test.ts';
import { contentsOf } from '../support/files.ts';
import { archiveFixture, faults, md5 } from '../support/mock-archive.ts';
import { makeLink } from '../support/tools.ts';

const STACK = Buffer.from(Array.from({ length: 1000 }, (_, at) => at % 251));
const ZIP = 'b_jp2.zip';
const named = (...names) => Object.fromEntries(names.map((name) => [name, `of ${name}`]));
const visible = (folder) => readdirSync(folder).filter((name) => !name.startsWith('.'));
const parts = (folder) => readdirSync(folder).filter((name) => name.endsWith('.part'));

const test = engineTest.extend({
  archive: archiveFixture,
  connect: ({ archive }, use) =>
    use(
      (options?) =>
        new Connection({ baseUrl: archive.url, firstDelayMs: 1, retries: 2, ...options }),
    ),
  /** Fetches the item `b`. */
  get: ({ connect, workspace }, use) =>
    use(async ({ all = false, rereads = false, into = workspace.path(), ...options } = {}) => {
      const [connection, warnings] = [connect(options), []];
      const plan = planItem(await getRecord(connection, 'b'), all);
      const report = await fetchItem(connection, plan, {
        into,
        rereads,
        onProgress: () => undefined,
        onWarning: (warning) => warnings.push(warning),
      });
      return { ...report, warnings, refused: plan.refused };
    }),
});

test.for([
  ['https://archive.org/details/ferns00/page/n5/mode/2up?q=a', 'ferns00'],
  [' www.archive.org/download/a.b-c/a_jp2.zip ', 'a.b-c'],
  ['https://ia800.us.archive.org/12/items/ferns00/x.pdf', 'ferns00'],
  ['https://archive.org.example.org/details/ferns00', undefined],
  ['https://archive.org/details/..', undefined],
  ['ferns00', undefined],
])('the item in %s is %s', ([text, identifier]) => {
  expect(identifierInAddress(text)).toBe(identifier);
});

describe('what is taken', () => {
  test.for([
    [
      'the best stack and OCR, and the records',
      'b_jp2.zip b_meta.xml b_marc.xml b_dc.xml b_scandata.xml b_djvu.xml b_page_numbers.json',
      'b_tif.zip b_orig_jp2.tar b_hocr.html b_abbyy.gz b.pdf scandata.zip b_files.xml b.gif',
    ],
    [
      'scandata.zip where there is no other',
      'b_tif.zip scandata.zip b_abbyy.gz',
      'b_chocr.html.gz',
    ],
    [
      'each volume',
      'b_meta.xml v1_jp2.zip v1_djvu.xml é/v#2_jpg.tar é/v#2_hocr.html é/scandata.xml',
      'v1_hocr.html v1.pdf',
    ],
    [
      'one PDF of each book that has no stack',
      'b_meta.xml x_text.pdf y.pdf',
      'x.pdf y_bw.pdf y_djvu.xml',
    ],
    ['a comic', 'c.cbz', 'c.pdf c_encrypted.pdf'],
    [
      'a stack for one volume and a PDF for the next',
      'vol1_jpg.zip vol2.pdf',
      'vol1.pdf vol2_bw.pdf',
    ],
    ['uploaded scans for a volume that has no stack', 'v1_jpg.zip v2_images.zip', 'v1_images.zip'],
    ['a DjVu', 'b_meta.xml b.djvu', 'b_djvu.txt cover.jpg'],
    [
      'loose photos',
      'b_meta.xml 1.jpg day/2.HEIC day/2.mov',
      '1_thumb.jpg __ia_thumb.jpg b_archive.torrent',
    ],
    ['a plain ZIP', 'photos.zip', 'b_files.xml __ia_thumb.jpg'],
  ])('%s', async ([, wanted, others], { archive, get }) => {
    await archive.add('b', named(...`${others} ${wanted}`.split(' ')));
    const { folder } = await get();
    expect(archive.takeDownloads().sort()).toEqual(wanted.split(' ').sort());
    for (const name of wanted.split(' '))
      expect(readFileSync(join(folder, name), 'utf8')).toBe(`of ${name}`);
  });

  test('a public PDF stands in for a private stack', async ({ archive, get }) => {
    await archive.add('b', named(ZIP, 'b.pdf'), { listed: { [ZIP]: { private: 'true' } } });
    const { folder, readable, refused } = await get();
    expect([readable, worded(refused)]).toEqual([
      [join(folder, 'b.pdf')],
      [`${ZIP}: it is restricted`],
    ]);
  });

  test.for([
    [{}, /missing/],
    [[], /missing/],
    [{ is_dark: true }, /dark/],
    [{ metadata: { 'access-restricted-item': 'true' }, files: [{ name: ZIP }] }, /restricted/],
    [{ metadata: {}, files: [{ name: ZIP, private: 'true' }] }, /restricted/],
    [{ metadata: { mediatype: 'collection' } }, /collection/],
    [{ metadata: {}, files: [{ name: 'b.mp3' }, null] }, /no scans/],
    [{ metadata: { mediatype: 'audio' }, files: [{ name: 'cover.jpg' }] }, /no scans/],
    [{ metadata: {}, files: [{ name: 'b.png', source: 'derivative' }] }, /no scans/],
    [
      { metadata: {}, files: [{ name: ZIP, private: 'true' }, { name: 'cover.jpg' }] },
      /restricted/,
    ],
    [{ metadata: {}, files: [{ name: '../b_jp2.zip' }] }, /no scans|leads out/],
  ])(
    '%j is refused, and leaves no folder',
    async ([answer, cause], { archive, get, workspace }) => {
      archive.fail('/metadata/b', faults.json(answer));
      await expect(get()).rejects.toThrow(cause);
      expect(readdirSync(workspace.path())).toEqual([]);
    },
  );
});

describe('a transfer', () => {
  const errorPage = faults.text('<html>Sorry');
  const wrongRange = ({ response }) =>
    response.writeHead(206, { 'content-range': 'bytes 900-999/1000' }).end();
  test.for([
    ['is resumed when cut', [faults.cut(300)], ['', 300]],
    ['is resumed when it stalls', [faults.stall(300)], ['', 300]],
    ['is tried again when no answer comes', [faults.silence], ['', '']],
    ['goes on for as long as it gains', Array(4).fill(faults.cut(200)), ['', 200, 400, 600, 800]],
    ['outlasts passing errors', [faults.status(500), faults.status(429)], ['', '', '']],
    ['takes all if Range is ignored', [faults.cut(300), faults.ignoreRange], ['', 300]],
    ['keeps its part through an error page', [faults.cut(300), errorPage], ['', 300, 300]],
    ['starts again after 416', [faults.cut(300), faults.status(416)], ['', 300, '']],
    ['starts again after a wrong range', [faults.cut(300), wrongRange], ['', 300, '']],
    ['starts again after a wrong MD5', [faults.cut(300), faults.corrupt], ['', 300, '']],
  ])('%s', async ([, planned, ranges], { archive, get }) => {
    await archive.add('b', { [ZIP]: STACK }, { listed: { [ZIP]: { size: 1000 } } });
    archive.fail(ZIP, ...planned);
    const { folder, failures } = await get({ stallMs: 400 });
    expect([failures, parts(folder)]).toEqual([[], []]);
    expect(readFileSync(join(folder, ZIP))).toEqual(STACK);
    expect(archive.takeDownloads()).toEqual(
      ranges.map((from) => (from ? `${ZIP} bytes=${from}-` : ZIP)),
    );
  });

  const tooLong = faults.text('x'.repeat(2000));
  test.for([
    ['its MD5 is not', [faults.corrupt, faults.corrupt]],
    ['its size is not', [tooLong, tooLong]],
    ['restricted (HTTP 403)', [faults.status(403)]],
    ['restricted (HTTP 401)', [faults.status(401)]],
    ['HTTP 404', [faults.status(404)]],
    ['HTTP 416', [faults.status(416)]],
    ['HTTP 502', Array(3).fill(faults.status(502))],
    ['in a circle', Array(8).fill(faults.status(302, { location: ZIP }))],
    ['unsafe', [faults.status(302, { location: 'file:///b' })]],
  ])('fails alone, and gets no name: %s', async ([cause, planned], { archive, get }) => {
    await archive.add('b', { [ZIP]: STACK, 'b_djvu.xml': 'x'.repeat(1001) });
    archive.fail(ZIP, ...planned);
    const { folder, failures } = await get();
    expect(worded(failures)).toEqual([expect.stringContaining(cause)]);
    expect([visible(folder), parts(folder)]).toEqual([['b_djvu.xml'], []]);
  });

  test('waits as Retry-After says, by the clock of the server, and else ever longer', async ({
    archive,
    get,
  }) => {
    await archive.add('b', { [ZIP]: STACK });
    const dated = {
      date: 'Mon, 01 Jan 2001 00:00:00 GMT',
      'retry-after': 'Mon, 01 Jan 2001 00:00:42 GMT',
    };
    for (const [headers, expected] of [
      [dated, 42_000],
      [{ 'retry-after': '7' }, 7000],
    ]) {
      archive.fail(ZIP, faults.status(500), faults.status(504), faults.status(429, headers));
      const [stopping, delays] = [new AbortController(), []];
      const onRetry = ({ delayMs }) => delays.push(delayMs) === 3 && stopping.abort();
      await expect(get({ retries: 3, onRetry, signal: stopping.signal })).rejects.toThrow(/abort/);
      expect(delays).toEqual([1, 2, expected]);
    }
  });

  test('errors under HTTP 200 are tried again, and then told', async ({ archive, get }) => {
    await archive.add('b', { [ZIP]: STACK });
    const overloaded = faults.json({ error: 'overloaded' });
    archive.fail('/metadata/b', errorPage, overloaded, overloaded, errorPage);
    await expect(get()).rejects.toThrow('the server says: overloaded');
    expect((await get()).fetched).toBe(1);
  });

  test('a .gz that is served as encoded stays packed', async ({ archive, get }) => {
    await archive.add('b', { [ZIP]: STACK, 'b_abbyy.gz': gzipSync('text') });
    archive.fail('.gz', ({ response, whole }) =>
      response.setHeader('content-encoding', 'gzip').end(whole),
    );
    expect(contentsOf((await get()).folder)['b_abbyy.gz']).toEqual(gzipSync('text'));
  });

  test('files.xml is neither resumed nor checked, and is fetched once', async ({
    archive,
    get,
  }) => {
    await archive.add('b', { 'b_files.xml': STACK });
    archive.fail('b_files.xml', faults.cut(300));
    expect(contentsOf((await get({ all: true })).folder)['b_files.xml']).toEqual(STACK);
    await get({ all: true, rereads: true });
    expect(archive.takeDownloads()).toEqual(['b_files.xml', 'b_files.xml']);
  });

  test('a meta.xml newer than its listing is kept, but no other page in its place', async ({
    archive,
    get,
  }) => {
    const listed = { 'b_meta.xml': { md5: md5('old'), size: '3' } };
    await archive.add('b', { [ZIP]: STACK, 'b_meta.xml': '<metadata></metadata>' }, { listed });
    archive.fail('b_meta.xml', errorPage, errorPage);
    expect(worded((await get()).failures)).toEqual([expect.stringContaining('MD5')]);
    expect(worded(await get())).toMatchObject({
      fetched: 1,
      warnings: [expect.stringContaining('identical in two downloads')],
    });
    expect(await get()).toMatchObject({ fetched: 0, unchanged: 2 });
  });
});

describe('a later run', () => {
  test('fetches only what changed, there or here', async ({ archive, get }) => {
    const files = {
      [ZIP]: STACK,
      ...named('b_djvu.xml', 'b_dc.xml', 'b_marc.xml', 'b_scandata.xml'),
    };
    await archive.add('b', files);
    const { folder } = await get();
    utimesSync(join(folder, ZIP), 1000, 1000);
    expect(await get()).toMatchObject({ fetched: 0, unchanged: 5 });
    archive.takeDownloads();

    await archive.add('b', { ...files, 'b_djvu.xml': 'OF b_djvu.xml' });
    rmSync(join(folder, 'b_dc.xml'));
    truncateSync(join(folder, 'b_marc.xml'), 2);
    writeFileSync(join(folder, ZIP), Buffer.alloc(1000));
    utimesSync(join(folder, ZIP), 1000, 1000);
    await get();
    expect(archive.takeDownloads().sort()).toEqual(['b_dc.xml', 'b_djvu.xml', ZIP, 'b_marc.xml']);
    expect(readFileSync(join(folder, ZIP))).toEqual(STACK);
  });

  test('hashes what it finds without a ledger', async ({ archive, get, workspace }) => {
    await archive.add('b', { [ZIP]: STACK });
    await workspace.folder('b', { [ZIP]: STACK, '.zipleaf-fetch.json': '{"cut' });
    expect(await get()).toMatchObject({ fetched: 0, unchanged: 1 });
  });

  test('never joins a part to another version', async ({ archive, get }) => {
    await archive.add('b', { [ZIP]: STACK });
    archive.fail(ZIP, faults.cut(300));
    const { folder } = await get({ retries: 0 });
    expect(parts(folder).map((name) => statSync(join(folder, name)).size)).toEqual([300]);
    await archive.add('b', { [ZIP]: STACK.toReversed() });
    await get();
    expect([archive.takeDownloads(), parts(folder)]).toEqual([[ZIP, ZIP], []]);
  });

  test('names a part that is already whole, unasked', async ({ archive, get }) => {
    await archive.add('b', { [ZIP]: STACK });
    archive.fail(ZIP, faults.cut(300));
    const { folder } = await get({ retries: 0 });
    writeFileSync(join(folder, parts(folder)[0]), STACK);
    expect(await get()).toMatchObject({ fetched: 1, receivedBytes: 0 });
  });
});

describe('the folder', () => {
  test('takes no name that climbs, and keeps apart those that collide', async ({
    archive,
    get,
    workspace,
  }) => {
    const climbing = ['../out', '/out', 'a/../../out', '..\\out'];
    const colliding = [
      'V?_jp2.zip',
      'V?_djvu.xml',
      'v*_jp2.zip',
      'v*_djvu.xml',
      'd',
      'd/e',
      '.zipleaf-fetch.json',
    ];
    await archive.add('b', named(...climbing, ...colliding));
    const { folder, refused, failures } = await get({ all: true });
    expect([refused.length, failures, readdirSync(workspace.path())]).toEqual([4, [], ['b']]);
    expect(visible(folder).sort()).toEqual([
      'V__djvu.xml',
      'V__jp2.zip',
      '_zipleaf-fetch.json',
      'd',
      'd (2)',
      'v_ (2)_djvu.xml',
      'v_ (2)_jp2.zip',
    ]);
  });

  test('any names get portable paths of their own', async () => {
    const part = fc.constantFrom(
      'a',
      'A',
      '.',
      ' ',
      '/',
      '\\',
      ':',
      '_',
      '_jp2.zip',
      'con',
      ' (2)',
      'é',
      'e\u0301',
    );
    const name = fc.array(part, { minLength: 1, maxLength: 4 }).map((each) => each.join(''));
    await fc.assert(
      fc.property(fc.uniqueArray(name.filter(staysInside), { maxLength: 20 }), (names) => {
        const paths = [...localNames(names, ['a', 'A', 'a:']).values()];
        expect(new Set(paths.map(folded)).size).toBe(names.length);
        for (const path of paths) {
          expect(path.split('/').map(portableName).join('/')).toBe(path);
          expect(paths.filter((other) => folded(other).startsWith(folded(`${path}/`)))).toEqual([]);
        }
      }),
    );
  });

  test('is named when it cannot be made', async ({ archive, get, workspace }) => {
    await archive.add('b', { [ZIP]: STACK });
    const into = await workspace.file('a file', '');
    await expect(get({ into })).rejects.toThrow(`${join(into, 'b')}: there is no such`);
  });

  test('is never left through a link', async ({ archive, get, workspace }) => {
    await archive.add('b', { [ZIP]: STACK, ...named('b_dc.xml', 'sub/v_jp2.zip') });
    const outside = await workspace.folder('outside', { mine: 'mine' });
    const [folder, mine] = [workspace.path('b'), join(outside, 'mine')];
    makeLink(outside, folder);
    await expect(get()).rejects.toThrow('is a link');
    rmSync(folder);

    await workspace.folder('b', {});
    makeLink(outside, join(folder, 'sub'));
    for (const name of ['b_dc.xml', '.zipleaf-fetch.json', '.zipleaf-fetch.json.part'])
      makeLink(mine, join(folder, name));
    for (const link of [makeLink, linkSync]) {
      archive.fail(ZIP, faults.cut(300));
      await get({ retries: 0 });
      const part = join(folder, parts(folder)[0]);
      rmSync(part);
      link(mine, part);
      expect(worded((await get()).failures)).toEqual([
        expect.stringMatching(/^sub\/v_jp2.zip: .* is a link/),
      ]);
      rmSync(join(folder, ZIP));
    }
    expect(lstatSync(join(folder, 'b_dc.xml')).isFile()).toBe(true);
    expect(contentsOf(outside, 'utf8')).toEqual({ mine: 'mine' });
  });
});

describe('a list', () => {
  const fill = async (archive, count) => {
    for (let at = 0; at < count; at++)
      await archive.add(`i${at}`, {}, { collection: 'c', title: 'Fern' });
  };
  const firstOnly = { items: [{ identifier: 'i0' }], total: 3 };

  test('goes past the depth of advanced search', async ({ archive, connect }) => {
    await fill(archive, 10_001);
    const { identifiers, shortfall } = await listItems(connect(), { collection: 'c' });
    expect([identifiers.length, shortfall]).toEqual([10_001, undefined]);
  });

  test('says so when neither service reaches its end', async ({ archive, connect }) => {
    await fill(archive, 1500);
    archive.fail('scrape', faults.json({ ...firstOnly, total: 1500 }));
    archive.fail('page=2', faults.json({ error: '[DEEP_PAGING] Too deep' }));
    const { identifiers, shortfall } = await listItems(connect(), { collection: 'c' });
    expect(identifiers).toHaveLength(1000);
    expect(worded(shortfall)).toMatch(/ended after 1000 of 1500 items.*DEEP_PAGING/);
  });

  test.for([
    ['ends early', [faults.json(firstOnly)]],
    ['repeats its cursor', Array(9).fill(faults.json({ ...firstOnly, cursor: 'same' }))],
    ['repeats its page', [...'abcdefghi'].map((cursor) => faults.json({ ...firstOnly, cursor }))],
    ['keeps failing', Array(3).fill(faults.json({ error: 'timeout' }))],
  ])('is completed when scraping %s', async ([, planned], { archive, connect }) => {
    await fill(archive, 3);
    archive.fail('scrape', ...planned);
    expect(await listItems(connect(), { collection: 'c' })).toEqual({
      identifiers: ['i0', 'i1', 'i2'],
    });
    expect(archive.requests.length).toBeLessThan(5);
  });

  test('of books comes in pages, and what was typed is never syntax', async ({
    archive,
    connect,
  }) => {
    await fill(archive, 31);
    await archive.add(
      'odd',
      {},
      { title: ['a:b) OR \\c d', 'x'], creator: ['A', 'B'], date: '[1902]' },
    );
    expect((await searchBooks(connect(), 'fern', 1)).hasMore).toBe(true);
    expect(await searchBooks(connect(), 'fern', 2)).toMatchObject({
      books: [{ identifier: 'i30' }],
      hasMore: false,
    });
    expect((await searchBooks(connect(), 'a:b) OR "\\c d" *', 1)).books).toEqual([
      { identifier: 'odd', title: 'a:b) OR \\c d', author: 'A; B', year: '1902' },
    ]);
    expect(archive.requests.at(-1).path).toContain(
      'q=("a:b)" AND "OR" AND "\\\\c d") AND mediatype:texts',
    );
  });
});

test.skipIf(process.platform !== 'linux')(
  'a full disk ends the run at that file',
  async ({ archive, get }) => {
    await archive.add('b', named('1.jpg', '22.jpg'));
    // Every write then fails as it does on a full disk.
    const full = await promises.open('/dev/full', 'w');
    const { write } = Object.getPrototypeOf(full);
    const writing = vi
      .spyOn(Object.getPrototypeOf(full), 'write')
      .mockImplementation(() => write.call(full, 'x'));
    const failure = await get().catch((error) => error);
    writing.mockRestore();
    await full.close();
    expect([failure instanceof RunEnded, failure.message]).toEqual([
      true,
      expect.stringMatching(/b: the disk is full/),
    ]);
    expect(archive.takeDownloads()).toEqual(['1.jpg']);
  },
);
