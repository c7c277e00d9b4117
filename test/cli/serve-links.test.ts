import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { parseQuery } from '../../src/shared/text/search.ts';
import { startServer, zipleaf } from '../support/cli.ts';
import { test as anywhere } from '../support/engine-test.ts';
import { withSqlite } from '../support/faults.ts';
import { element, meta, mosses } from '../support/items.ts';
import { hocr, mossesWithText } from '../support/ocr.ts';
import { jpeg } from '../support/pictures.ts';

const test = anywhere.skipIf(process.platform === 'win32');
const caption = (description) => JSON.stringify({ description });

async function link(workspace, name, content, folder = 'private') {
  rmSync(workspace.path(name), { force: true });
  symlinkSync(await workspace.file(`${folder}/${name}.txt`, content), workspace.path(name));
}

async function serve(workspace, ...args) {
  const server = await startServer(workspace, args);
  onTestFinished(() => server.stop());
  return server;
}

/** All that a visitor can learn of the first page of each item, as one string. */
async function everythingSeen({ call }) {
  const { items } = (await call('shelf.list')).value;
  const seen = [items];
  for (const { id: item, path } of items) {
    seen.push(await call('text.page', { item, index: 0 }));
    seen.push(await call('items.open', { paths: [path] }));
    seen.push(await call('text.status', { item }));
    seen.push(await call('text.page', { item, index: 0 }));
    seen.push(await call('pages.details', { item, index: 0 }));
  }
  return JSON.stringify(seen);
}

async function linkedCollection(workspace, folder) {
  await workspace.folder('served/mosses', mosses());
  await workspace.folder('served', { 'trip/b.jpg': jpeg(1), 'comic/1.jpg': jpeg(2) });
  const files = {
    'mosses/mosses_meta.xml': meta({ title: 'LinkedTitle' }),
    'mosses/mosses_hocr.html': hocr({ 0: '', 1: 'LinkedText' }),
    'trip/b.jpg.json': caption('LinkedCaption'),
    'comic/ComicInfo.xml': element('ComicInfo', { Title: 'LinkedComic' }),
  };
  for (const [name, content] of Object.entries(files))
    await link(workspace, `served/${name}`, content, folder);
}

const linkedWords = (text) => [...new Set(text.match(/Linked[A-Z][a-z]+/g))].toSorted();

test.for([
  ['a folder', ['served'], 3],
  ['single files', ['served/mosses/mosses_jp2.zip', 'served/trip/b.jpg'], 2],
])('serving %s follows no link out of the sources', async ([, sources, count], { workspace }) => {
  await linkedCollection(workspace, 'private');
  // The owner may follow the links, which puts their text in the library.
  expect((await zipleaf(workspace, ['text', 'served/mosses'])).stdout).toContain('LinkedText');
  const server = await serve(workspace, ...sources, '--named-urls');
  expect((await server.call('shelf.list')).value.items).toHaveLength(count);
  expect(linkedWords(await everythingSeen(server))).toEqual([]);

  const book = count === 3 ? 'mosses' : 'mosses_jp2.zip';
  const described = await server.get(`/BookReader/BookReaderJSIA.php?id=${book}`);
  expect([described.status, linkedWords(await described.text())]).toEqual([200, []]);
});

test('text that the owner indexes through a link while it is served stays unseen', async ({
  workspace,
}) => {
  await linkedCollection(workspace, 'private');
  const server = await serve(workspace, 'served/mosses');
  await everythingSeen(server);
  expect((await zipleaf(workspace, ['text', 'served/mosses'])).stdout).toContain('LinkedText');
  expect(linkedWords(await everythingSeen(server))).toEqual([]);
  const [{ id: item }] = (await server.call('shelf.list')).value.items;
  expect((await server.call('text.search', { item, query: 'LinkedText' })).value).toEqual([]);
});

test('links that stay within the sources are followed', async ({ workspace }) => {
  await linkedCollection(workspace, 'served/notes');
  expect(linkedWords(await everythingSeen(await serve(workspace, 'served')))).toEqual([
    'LinkedCaption',
    'LinkedComic',
    'LinkedText',
    'LinkedTitle',
  ]);
});

test('a file that is served alone keeps the files beside it', async ({ workspace }) => {
  await workspace.folder('mosses', mossesWithText());
  await workspace.folder('trip', { 'b.jpg': jpeg(1), 'b.jpg.json': caption('At the lake') });
  const seen = await everythingSeen(await serve(workspace, 'mosses/mosses_jp2.zip', 'trip/b.jpg'));
  for (const part of ['Mosses & liverworts', '"origin":"file"', 'At the lake'])
    expect(seen).toContain(part);
});

test('a file that becomes a link after it was listed is not read', async ({ workspace }) => {
  await workspace.folder('trip', { 'b.jpg': jpeg(1), 'b.jpg.json': caption('At the big lake') });
  const server = await serve(workspace, 'trip');
  expect(await everythingSeen(server)).toContain('At the big lake');
  const [{ id: item }] = (await server.call('shelf.list')).value.items;
  const { value: picture } = await server.call('visit.picture', { item, index: 0 });

  await link(workspace, 'trip/b.jpg.json', caption('LinkedCaption'));
  await link(workspace, 'trip/b.jpg', 'LinkedBytes'.repeat(1000));
  const details = JSON.stringify(await server.call('pages.details', { item, index: 0 }));
  const bytes = await (await server.get(`/api/${picture}/data`)).text();
  expect(linkedWords(details + bytes)).toEqual([]);
});

test("a visitor neither wipes the owner's index nor adds to it", async ({
  workspace,
  openEngine,
}) => {
  await linkedCollection(workspace, 'private');
  await workspace.folder('served/other', mossesWithText());
  await zipleaf(workspace, ['index', 'served/mosses']);
  const rows = () =>
    withSqlite(join(workspace.home, 'library.db'), (db) =>
      db.pragma('table_list').map(({ name }) => db.prepare(`SELECT * FROM ${name}`).all()),
    );
  const before = rows();
  const server = await serve(workspace, 'served');
  await everythingSeen(server);
  const { found } = (await server.call('shelf.search', { query: 'sphagnum', skip: 0, limit: 9 }))
    .value;
  expect(found).toHaveLength(1);
  await server.stop();
  expect(rows()).toEqual(before);
  expect(openEngine().services.shelf.matching(parseQuery('LinkedText'), 0, 9).found).toHaveLength(
    1,
  );
});
