import { statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect } from 'vitest';
import { Archives } from '../../src/main/containers/archive.ts';
import { fileEntry } from '../../src/main/containers/file-entry.ts';
import { readEntry } from '../../src/main/containers/read.ts';
import { rar, sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { element } from '../support/items.ts';

const COMIC = {
  'b/2.jpg': 'two',
  'b/10.jpg': 'ten',
  'b/1.jpg': 'one',
  'c/ComicInfo.xml': element('ComicInfo', { Title: 'Herons', Manga: 'YesAndRightToLeft' }),
};
const contentsOf = ({ pages }) =>
  Promise.all(pages.map(({ entry }) => readEntry(entry).then(String, ({ code }) => code)));

test('a solid comic opens before its description is reached', async ({
  workspace,
  tools,
  open,
}) => {
  const [gate, late] = [Promise.withResolvers(), Promise.withResolvers()];
  const item = await open(await workspace.file('a.cb7', sevenZip('7z', COMIC)), {
    sevenZip: async (job, options) => (
      job.name === 'unpack' && (await gate.promise),
      tools.sevenZip(job, options)
    ),
    onLateDescription: late.resolve,
  });
  expect(item).toMatchObject({ kind: 'comic', title: 'a' });
  gate.resolve();
  expect(await late.promise).toMatchObject({ title: 'Herons', direction: 'rtl' });
});

test.for([
  ['RAR', () => rar(COMIC)],
  ['7z', () => sevenZip('7z', COMIC)],
])('a self-extracting %s opens', async ([, pack], { workspace, open }) => {
  const stub = Buffer.concat([Buffer.from('MZ'), Buffer.alloc(90_000)]);
  const item = await open(await workspace.file('a.exe', Buffer.concat([stub, await pack()])));
  expect([await contentsOf(item), item.warnings]).toEqual([['one', 'two', 'ten'], []]);
});

test("a RAR's names may be in an old code page", async ({ workspace, open }) => {
  const names = ['Новая папка/Фото 1.jpg', 'Новая папка/Фото 2.jpg'];
  const files = names.map((name) => [iconv.encode(name, 'cp866'), name]);
  const item = await open(await workspace.file('a.rar', rar(files)));
  expect([item.pages.map(({ entry }) => entry.name), await contentsOf(item)]).toEqual([
    names,
    names,
  ]);
});

test("the cover's name, met again in a folder or read as a pattern, takes no other page along", async ({
  workspace,
  open,
}) => {
  const files = {
    'a/-[1]@.jpg': 'inner',
    '-[1]@.jpg': 'cover',
    '-1@.jpg.jpg': 'near',
    'a/empty.txt': '',
    'z.jpg': 'last',
    ' "z".jpg': 'quoted',
    'Z.jpg': 'capital',
  };
  for (const packed of [rar(files), sevenZip('7z', files, '-ms=off')]) {
    const item = await open(await workspace.file('a', packed));
    expect(await contentsOf(item)).toEqual(item.pages.map(({ entry }) => files[entry.name]));
  }
});

test.for([
  [
    'a line break',
    [
      ['a\nb.jpg', 'one'],
      ['c.jpg', 'two'],
    ],
  ],
  [
    'a twin',
    [
      ['a.jpg', 'one'],
      ['a.jpg', 'two'],
    ],
  ],
  [
    'a slash at its start',
    [
      ['/a.jpg', 'one'],
      ['/b.jpg', 'two'],
    ],
  ],
])('a page whose name has %s is read', async ([, files], { workspace, tools }) => {
  const path = await workspace.file('a.rar', rar(files));
  const { entries } = await new Archives(tools).list(fileEntry('a.rar', path, statSync(path)));
  expect(await contentsOf({ pages: entries.map((entry) => ({ entry })) })).toEqual(['one', 'two']);
});

test.for([
  ['one file', '', { '1.jpg': 'one' }],
  ['one file, behind a program', 'MZ'.padEnd(9000, '\0'), { '1.jpg': 'one' }],
  ['an uncompressed header', '', { '1.jpg': 'one', '2.jpg': 'two' }, '-mhc=off'],
])(
  'a 7z with encrypted names and %s asks for its password',
  async ([, stub, files, ...switches], { workspace, open }) => {
    const packed = await sevenZip('7z', files, '-pheron', '-mhe=on', ...switches);
    const path = await workspace.file('a', Buffer.concat([Buffer.from(stub), packed]));
    await expect(open(path)).rejects.toMatchObject({ code: 'password-needed' });
    await expect(open(path, { password: 'egret' })).rejects.toMatchObject({
      code: 'password-wrong',
    });
    expect(await contentsOf(await open(path, { password: 'heron' }))).toEqual(Object.values(files));

    const cut = await workspace.file('cut', packed.subarray(0, -10));
    await expect(open(cut)).rejects.toMatchObject({ code: 'damaged' });
  },
);
