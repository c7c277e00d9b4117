import { symlinkSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { startServer, zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { printed } from '../support/ocr.ts';
import { jpeg, withIptc } from '../support/pictures.ts';

const [CAPTION, KEYWORD] = [120, 25];
const tagged = async (number, ...datasets) => withIptc(await jpeg(number), datasets);

async function serve(workspace) {
  const server = await startServer(workspace, ['served']);
  onTestFinished(() => server.stop());
  const call = async (name, input?) => (await server.call(name, input)).value;
  const { items } = await call('shelf.list');
  /** Each hit as its item's title, its page's index and its snippet. */
  const search = async (query) => {
    const { found, isPartial } = await call('shelf.search', { query, skip: 0, limit: 9 });
    if (isPartial) return search(query);
    return found.flatMap(({ id, first }) =>
      first.map(({ index, snippet }) => [
        items.find((item) => item.id === id).title,
        index,
        snippet.map(({ text }) => text).join(''),
      ]),
    );
  };
  return { call, search, item: (title) => items.find((item) => item.title === title) };
}

test(
  'a visitor finds captions, keywords, names and recognised text',
  { timeout: 120_000 },
  async ({ workspace }) => {
    await workspace.folder('served', {
      'Trip.zip': zip({
        'a.jpg': jpeg(1),
        'b.jpg': tagged(2, [CAPTION, 'Herons at dusk'], [KEYWORD, 'estuary']),
      }),
      'Ferry.cbz': zip({ '1 storm.jpg': jpeg(3), '2.jpg': tagged(4, [CAPTION, 'Harbour']) }),
      'Walls.cbz': zip({ '1.png': printed('Mosses grow on old walls') }),
    });
    expect((await zipleaf(workspace, ['ocr', 'served/Walls.cbz'])).status).toBe(0);
    const { call, search, item } = await serve(workspace);

    expect(await search('herons')).toEqual([['Trip', 1, 'Herons at dusk']]);
    expect(await search('estuary')).toEqual([['Trip', 1, 'estuary']]);
    expect(await search('storm')).toEqual([['Ferry', 0, '1 storm.jpg']]);
    expect(await search('mosses')).toEqual([['Walls', 0, 'Mosses grow on old walls']]);
    await call('items.open', { paths: [item('Ferry').path] });
    expect(await search('harbour')).toEqual([['Ferry', 1, 'Harbour']]);

    const paths = ['Trip', 'Walls'].map((title) => item(title).path);
    const { id } = await call('items.open', { paths, joins: true });
    const inJoined = (query) => call('text.search', { item: id, query });
    expect(await Promise.all(['herons', 'mosses', 'storm'].map(inJoined))).toEqual([[1], [2], []]);
  },
);

test('the first search within an item finds a caption', async ({ workspace }) => {
  await workspace.folder('served/Trip', { 'a.jpg': jpeg(1), 'b.jpg': tagged(2, [CAPTION, 'Fox']) });
  const { call, item } = await serve(workspace);
  const found = () => call('text.search', { item: item('Trip').id, query: 'fox' });
  await expect.poll(found, { timeout: 20_000 }).toEqual([1]);
});

test.skipIf(process.platform === 'win32')(
  "what only the owner can read is not found, and the owner's search keeps it",
  async ({ workspace }) => {
    await workspace.folder('served/Trip', { 'a.jpg': tagged(1, [KEYWORD, 'lake']) });
    await workspace.folder('private', {
      'note.txt': JSON.stringify({ description: 'Linked' }),
      'Diary.zip': zip({ 'secret.jpg': tagged(2, [KEYWORD, 'lake']) }),
    });
    symlinkSync(workspace.path('private/note.txt'), workspace.path('served/Trip/a.jpg.json'));
    await zipleaf(workspace, ['index', 'served/Trip', 'private/Diary.zip']);
    const ownerFinds = async () =>
      JSON.parse((await zipleaf(workspace, ['search', 'linked', '--json'])).stdout);
    expect(await ownerFinds()).toHaveLength(1);

    const { search } = await serve(workspace);
    expect(await search('lake')).toEqual([['Trip', 0, 'lake']]);
    expect([await search('linked'), await search('secret')]).toEqual([[], []]);
    expect(await ownerFinds()).toHaveLength(1);
  },
);
