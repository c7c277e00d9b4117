import { closeSync, openSync, readdirSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect } from 'vitest';
import { nameDecoderFor } from '../../src/main/containers/name-encoding.ts';
import { readEntry } from '../../src/main/containers/read.ts';
import { packWith7Zip, rar, rawZip, sevenZip } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { tar, zip } from '../support/files.ts';
import { flat, jpeg, numberOf, pixelOf, withIptc } from '../support/pictures.ts';

const THREE = {
  '1.jpg': 'one '.repeat(300),
  '2.jpg': 'two '.repeat(300),
  '3.jpg': 'three '.repeat(300),
};
const namesIn = ({ pages }) => pages.map(({ entry }) => entry.name);
const contentsOf = ({ pages }) =>
  Promise.all(pages.map(({ entry }) => readEntry(entry).then(String, ({ code }) => code)));

describe('a ZIP', () => {
  test.for([
    [
      'after a stub',
      async () => Buffer.concat([Buffer.alloc(5000, 'MZ'), await zip(THREE, { zip64: true })]),
    ],
    [
      'before junk',
      async () => Buffer.concat([await zip(THREE), Buffer.alloc(100_000, 'PK\x05\x06')]),
    ],
    [
      'whose count has wrapped',
      async () =>
        (
          await rawZip([
            ...Array.from({ length: 65_534 }, (_, at) => [`.${at}`, '']),
            ...Object.entries(THREE),
          ])
        ).whole,
    ],
  ])('%s opens whole', async ([, build], { workspace, open }) => {
    const item = await open(await workspace.file('a.zip', build()));
    expect([await contentsOf(item), item.warnings]).toEqual([Object.values(THREE), []]);
  });

  test.skipIf(process.platform === 'win32')(
    'whose offsets wrapped past 4 GB opens whole',
    async ({ workspace, open }) => {
      const starts = [0, 2 ** 32 - 10, 2 ** 32 + 500, 2 ** 32 + 1000];
      const places = starts.values();
      const { body, tail } = await rawZip(THREE, { place: () => [0, places.next().value] });
      const file = openSync(workspace.path('sparse.zip'), 'w');
      [...body, tail].forEach((bytes, at) => writeSync(file, bytes, 0, bytes.length, starts[at]));
      closeSync(file);
      expect(await contentsOf(await open(workspace.path('sparse.zip')))).toEqual(
        Object.values(THREE),
      );
    },
  );

  test.for([
    ['with sizes before each file', () => zip(THREE)],
    ['with sizes after each file', () => zip(THREE, { streamed: true })],
  ])('that was cut short, %s, keeps its whole files', async ([, build], { workspace, open }) => {
    const bytes = await build();
    const item = await open(
      await workspace.file('a.zip', bytes.subarray(0, bytes.indexOf('3.jpg') + 12)),
    );
    expect(worded([await contentsOf(item), item.warnings])).toEqual([
      Object.values(THREE).slice(0, 2),
      [expect.stringContaining('cut short')],
    ]);
  });

  test('of ZIPs that was cut short is not taken for its last', async ({ workspace, open }) => {
    const bytes = await zip({ 'a.zip': zip(THREE), 'b.zip': zip(THREE) }, { compress: false });
    expect((await open(await workspace.file('a.zip', bytes.subarray(0, -60)))).pages).toHaveLength(
      6,
    );
  });
});

describe('an archive in several parts', () => {
  const splitZip = async () => {
    let disk = 0;
    const { body, tail } = await rawZip(THREE, { place: () => [disk++, 0] });
    return { 'a.z01': body[0], 'a.z02': body[1], 'a.z03': body[2], 'a.zip': tail };
  };
  const rarVolumes = () =>
    Object.fromEntries(
      Object.entries(THREE).map((file, at) => [
        `a.part${at + 1}.rar`,
        rar([file], { archiveFlags: at ? 0x11 : 0x111, endFlags: at < 2 ? 1 : 0 }),
      ]),
    );

  test('a part is no whole file, with or without the others', async ({ workspace, open }) => {
    const volumes = rarVolumes();
    const alone = await workspace.file('alone/a.part1.rar', volumes['a.part1.rar']);
    await workspace.folder('all', volumes);
    for (const path of [alone, workspace.path('all/a.part1.rar')])
      expect(await open(path)).toMatchObject({ title: 'a', format: undefined });
  });

  test.for([
    ['ZIP', splitZip, 'a.z03', 'a.z02'],
    ['RAR', rarVolumes, 'a.part3.rar', 'a.part2.rar'],
    ['7z', () => packWith7Zip('a.7z', THREE, '-mx0', '-v1500b'), 'a.7z.003', 'a.7z.002'],
  ])(
    '%s opens from any part, and names one that is missing',
    async ([, build, opened, lost], { workspace, open }) => {
      await workspace.folder('.', await build());
      const item = await open(workspace.path(opened));
      expect([item.title, await contentsOf(item), item.warnings]).toEqual([
        'a',
        Object.values(THREE),
        [],
      ]);
      rmSync(workspace.path(lost));
      const said = await open(workspace.path(opened)).then(
        ({ warnings }) => worded(warnings).join(),
        ({ message }) => message,
      );
      expect(said).toContain(`its part ${lost} is missing`);
    },
  );
});

test('a compressed file that holds no tar is refused', async ({ workspace, open }) => {
  await expect(
    open(await workspace.file('a.gz', gzipSync('words '.repeat(500)))),
  ).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringMatching(/^a.gz: .*not a tar/),
  });
});

test('a compressed tar is refused by the size that it declares', async ({ workspace, open }) => {
  const bytes = await tar({ 'a.jpg': 'x', 'b.jpg': 'x' });
  const header = bytes.subarray(1024, 1536);
  header.write('77777777777', 124);
  const sum = header.fill(' ', 148, 156).reduce((total, byte) => total + byte, 0);
  header.write(sum.toString(8).padStart(6, '0'), 148);
  const failure = { code: 'too-large', message: expect.stringContaining('limit of 8 GiB') };
  await expect(open(await workspace.file('a.tgz', gzipSync(bytes)))).rejects.toMatchObject(failure);
});

test('names that climb or repeat in a RAR are only names', async ({ workspace, open }) => {
  const item = await open(
    await workspace.file(
      'a.rar',
      rar([
        ['../../up.jpg', 'up'],
        ['a.jpg', 'one'],
        ['a.jpg', 'two'],
      ]),
    ),
  );
  expect((await contentsOf(item)).toSorted()).toEqual(['one', 'two', 'up']);
  expect(
    readdirSync(workspace.root, { recursive: true }).filter((name) => name.endsWith('.jpg')),
  ).toEqual([]);
});

describe('a password', () => {
  const MARK = 'Qwertyuiop';
  const secretFiles = async () => ({
    [`${MARK}.jpg`]: withIptc(await jpeg(5), [[120, MARK]]),
    'in.zip': zip({ 'b.png': flat(6).png().toBuffer() }),
  });

  test.for([
    ['ZipCrypto', (files) => sevenZip('zip', files, '-pheron')],
    ['AES', (files) => sevenZip('zip', files, '-pheron', '-mem=AES256')],
    ['AES over LZMA', (files) => sevenZip('zip', files, '-pheron', '-mem=AES128', '-mm=LZMA')],
    ['7z', (files) => sevenZip('7z', files, '-pheron')],
    ['7z with its names encrypted', (files) => sevenZip('7z', files, '-pheron', '-mhe')],
  ])(
    'opens %s, and nothing of it reaches the disk',
    async ([, pack], { workspace, openEngine }) => {
      const path = await workspace.file('a', pack(await secretFiles()));
      const library = openEngine();
      await expect(library.open([path])).rejects.toMatchObject({ code: 'password-needed' });
      await expect(library.open([path], { password: 'egret' })).rejects.toMatchObject({
        code: 'password-wrong',
      });
      const item = await library.open([path], { password: 'heron', viewing: true });
      for (const index of [0, 1])
        expect(numberOf(await pixelOf((await item.images.thumbnail(index, 400)).bytes))).toBe(
          5 + index,
        );
      expect((await item.details(0)).iptc.caption).toEqual([MARK]);
      item.savePosition(0);
      item.pause();

      const files = readdirSync(workspace.home, { recursive: true, withFileTypes: true }).filter(
        (file) => file.isFile(),
      );
      const everything = files
        .map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1'))
        .join('');
      expect(
        ['heron', MARK, '\xff\xd8\xff\xdb', 'b.png'].filter((secret) =>
          everything.includes(secret),
        ),
      ).toEqual([]);
    },
  );

  test.for([
    ['pässwort', 'cp850'],
    ['пароль', 'cp866'],
    ['秘密', 'shift_jis'],
    ['pässwort', 'utf8'],
  ])('%s, as typed in %s, opens a ZIP', async ([password, page], { workspace, open }) => {
    const path = await workspace.file(
      'a.zip',
      (await rawZip(THREE, { password: iconv.encode(password, page) })).whole,
    );
    expect(await contentsOf(await open(path, { password }))).toEqual(Object.values(THREE));
  });
});

describe('names', () => {
  test.for([
    ['shift_jis', '表紙', '第3巻/あとがき'],
    ['shift_jis', '東京写真'],
    ['gbk', '封面', '云南旅游照片'],
    ['gbk', '新建文件夹'],
    ['big5', '台北旅遊照片', '封面'],
    ['euc-kr', '제주도 여행', '사진'],
    ['cp866', 'Фото', 'Новая папка'],
    ['windows-1251', 'Фото', 'Новая папка'],
    ['cp437', 'Köln', 'Café'],
    ['cp850', 'São João'],
    ['windows-1252', 'Été à Nîmes', 'Grüße'],
  ])('in %s are recognised: %s', async ([encoding, ...names]) => {
    const raw = names.map((name) => iconv.encode(`${name} 01.jpg`, encoding));
    expect(raw.map((await nameDecoderFor(raw)).decode)).toEqual(
      names.map((name) => `${name} 01.jpg`),
    );
  });

  test('can be read in a chosen encoding, and are composed', async ({ workspace, open }) => {
    const path = await workspace.file(
      'a.zip',
      (await rawZip([[iconv.encode('Łódź.jpg', 'cp852'), 'x']])).whole,
    );
    expect(namesIn(await open(path, { encoding: 'cp852' }))).toEqual(['Łódź.jpg']);
    await expect(open(path, { encoding: 'nonsense' })).rejects.toThrow(
      'no encoding called nonsense',
    );
    expect(
      namesIn(await open(await workspace.file('mac.zip', zip({ 'e\u0301.jpg': 'x' })))),
    ).toEqual(['é.jpg']);
  });

  test.skipIf(process.platform !== 'linux')(
    'on disk need not be UTF-8',
    async ({ workspace, openEngine }) => {
      const folder = await workspace.folder('a', {});
      const file = openSync(
        Buffer.concat([Buffer.from(`${folder}/`), iconv.encode('Café.jpg', 'latin1')]),
        'w',
      );
      writeSync(file, await jpeg(1));
      closeSync(file);
      const item = await openEngine().open([folder]);
      expect([item.entries()[0].name, (await item.index.shape(0)).width]).toEqual(['Café.jpg', 60]);
    },
  );
});
