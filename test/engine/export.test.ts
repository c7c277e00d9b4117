import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { expect } from 'vitest';
import { writeNewFile } from '../../src/main/engine/export/new-file.ts';
import { SaveJob } from '../../src/main/engine/export/save-job.ts';
import { pdf, rawZip, sevenZip } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test as base } from '../support/engine-test.ts';
import { contentsOf, patched, tar, unzipped, zip } from '../support/files.ts';
import { colourOf, numberOf, pixelOf } from '../support/pictures.ts';
import { makeLink } from '../support/tools.ts';

// Saving never decodes, so a word will do for a picture.
const FILES = { '1.jpg': 'first', '2.jpg': 'second', '3.jpg': 'third' };

const test = base.extend({
  /** A saving of all the pages of an item. */
  saving: ({ openEngine }, use) =>
    use(async (path, { onProgress = () => {}, ...options } = {}) => {
      const loaded = await openEngine().open([path], options);
      return new SaveJob(loaded, [...loaded.item.pages.keys()], onProgress);
    }),
});

test.for([
  ['a ZIP', () => zip(FILES)],
  ['a tar', () => tar(FILES)],
  ['an AES ZIP', () => sevenZip('zip', FILES, '-pmoss', '-mem=AES256')],
  ['an encrypted 7z', () => sevenZip('7z', FILES, '-pmoss')],
])('the files of %s come out as they went in', async ([, pack], { saving, workspace }) => {
  const pages = await saving(await workspace.file('a', pack()), { password: 'moss' });
  expect(await pages.toFolder(workspace.path('new', 'out'))).toEqual({
    destination: 'out',
    saved: 3,
    renamed: [],
    skipped: [],
    isStopped: false,
  });
  expect(contentsOf(workspace.path('new', 'out'), 'utf8')).toEqual(FILES);
});

test('no name leads out of the folder, and nothing in it is replaced', async ({
  saving,
  workspace,
}) => {
  const names = ['../up.jpg', 'aux.jpg', 'dir.jpg', 'link.jpg', 'mine.jpg', 'two.jpg', 'two.jpg'];
  const { whole } = await rawZip(names.map((name, at) => [name, `${at}`]));
  const source = await workspace.file('a.zip', whole);
  const out = await workspace.folder('out', { 'mine.jpg': 'mine', 'dir.jpg/inner': '' });
  makeLink(workspace.path('outside.jpg'), workspace.path('out', 'link.jpg'));

  const { renamed } = await (await saving(source)).toFolder(out);
  const news = ['_aux.jpg', 'dir (2).jpg', 'link (2).jpg', 'mine (2).jpg', 'two (2).jpg'];
  expect(renamed.map(({ to }) => to)).toEqual(news);
  expect(readdirSync(workspace.path()).sort()).toEqual(['a.zip', 'out']);
  expect(readdirSync(out)).toHaveLength(10);
  const read = (name) => readFileSync(workspace.path('out', name), 'utf8');
  expect(['mine.jpg', 'up.jpg', 'two.jpg', ...news].map(read).join(' ')).toBe('mine 0 5 1 2 3 4 6');
});

test('a page that is damaged or cut short is skipped, and named', async ({ saving, workspace }) => {
  const flipped = patched(await zip(FILES, { compress: false }), 'second', 'sec0nd');
  const pages = await saving(await workspace.file('a.zip', flipped));
  expect(worded(await pages.toFile(workspace.path('b.zip')))).toMatchObject({
    saved: 2,
    skipped: ['2.jpg: it does not match its checksum'],
  });
  expect(await unzipped(workspace.path('b.zip'), 'utf8')).toEqual({
    '1.jpg': 'first',
    '3.jpg': 'third',
  });

  const whole = await tar(FILES);
  const cut = await saving(await workspace.file('a.tar', whole));
  await workspace.file('a.tar', whole.subarray(0, whole.indexOf('third') + 2));
  const { skipped } = await cut.toFolder(workspace.path('out'));
  expect(worded(skipped)).toEqual(['3.jpg: it is cut short']);
  expect(readdirSync(workspace.path('out'))).toEqual(['1.jpg', '2.jpg']);
});

test('damage inside a 7z is caught by its checksum', async ({ saving, workspace }) => {
  const flipped = patched(await sevenZip('7z', FILES, '-m0=Copy'), 'second', 'sec0nd');
  const pages = await saving(await workspace.file('a.7z', flipped));
  const { skipped } = await pages.toFolder(workspace.path('out'));
  expect(worded(skipped)).toEqual(['2.jpg: it does not match its checksum']);
});

test('a file that has grown since the opening is saved whole', async ({ saving, workspace }) => {
  const pages = await saving(await workspace.folder('trip', { '1.jpg': 'first' }));
  await workspace.file('trip/1.jpg', 'first, retouched');
  await pages.toFolder(workspace.path('out'));
  expect(contentsOf(workspace.path('out'), 'utf8')).toEqual({ '1.jpg': 'first, retouched' });
});

test('the source is never written to, by any path', async ({ saving, workspace }) => {
  const source = await workspace.folder('trip', FILES);
  makeLink(source, workspace.path('alias'));
  const pages = await saving(source);
  for (const target of ['trip', 'trip/new/deeper', 'alias', 'alias/new'])
    await expect(pages.toFolder(workspace.path(target))).rejects.toThrow('never writes there');
  await expect(pages.toFile(workspace.path('alias/a.zip'))).rejects.toThrow('never writes there');
  expect(contentsOf(source, 'utf8')).toEqual(FILES);

  const bytes = await zip(FILES);
  const archive = await workspace.file('a.zip', bytes);
  const { renamed } = await (await saving(archive)).toFile(archive);
  expect([renamed, readFileSync(archive)]).toEqual([[{ from: 'a.zip', to: 'a (2).zip' }], bytes]);
});

test('stopping keeps whole files, and no part of a ZIP', async ({ saving, workspace }) => {
  const source = await workspace.file('a.zip', zip(FILES));
  const stopping = async () => {
    const pages = await saving(source, { onProgress: (done) => done === 1 && pages.stop() });
    return pages;
  };
  const out = workspace.path('out');
  expect(await (await stopping()).toFolder(out)).toMatchObject({ saved: 2, isStopped: true });
  expect(await (await stopping()).toFile(`${out}/b.zip`)).toMatchObject({
    saved: 0,
    isStopped: true,
  });
  expect(readdirSync(out)).toEqual(['1.jpg', '2.jpg']);

  const abandoned = await saving(source);
  const download = abandoned.download();
  await download.next();
  await download.return();
  expect(await abandoned.downloaded).toMatchObject({ saved: 0, isStopped: true });
});

test('a write that fails leaves nothing, and names the file', async ({ workspace }) => {
  async function* failing() {
    yield Buffer.from('half');
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  }
  await expect(writeNewFile(workspace.path(), 'a.zip', failing())).rejects.toThrow(
    'a.zip: the disk is full',
  );
  expect(readdirSync(workspace.path())).toEqual([]);
});

test('no ZIP is made when no page can be read', async ({ saving, workspace }) => {
  const source = await workspace.file('a.zip', zip(FILES));
  const pages = await saving(source);
  rmSync(source);
  const { saved, skipped, isStopped } = await pages.toFile(workspace.path('b.zip'));
  expect([saved, skipped.length, isStopped]).toEqual([0, 3, false]);
  expect(existsSync(workspace.path('b.zip'))).toBe(false);
});

test("a document's pages are saved as pictures", async ({ saving, workspace }) => {
  const source = await workspace.file('Ferns.pdf', pdf([1, 2].map((n) => [colourOf(n), ''])));
  await (await saving(source)).toFolder(workspace.path('out'));
  const saved = contentsOf(workspace.path('out'));
  expect(Object.keys(saved)).toEqual(['Ferns 1.png', 'Ferns 2.png']);
  expect(numberOf(await pixelOf(saved['Ferns 2.png']))).toBe(2);
});

test('the file manager is shown neither a dropped copy nor a file that has gone', async ({
  openEngine,
  workspace,
}) => {
  const library = openEngine();
  const shown = [];
  const calls = library.handlers({ reveal: (path) => shown.push(path) });
  const reveal = ({ id }, index) => calls['export.reveal']({ item: id, index });
  const folder = await library.open([await workspace.folder('trip', FILES)]);
  rmSync(workspace.path('trip', '1.jpg'));
  await expect(reveal(folder, 0)).rejects.toThrow('1.jpg: there is no such file');
  await reveal(folder, 1);
  const dropped = await library.open([
    await library.services.storage.scratch.folder.write(['a.zip'], [await zip(FILES)]),
  ]);
  await expect(reveal(dropped, 0)).rejects.toThrow('does not reveal where');
  expect(shown).toEqual([workspace.path('trip', '2.jpg')]);
});
