import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test as base } from 'vitest';
import { PageFiles } from '../../src/renderer/viewer/preloading.ts';

const PAGE_BYTES = 100;
const { signal } = new AbortController();

/** Answers any name with a page of the same size, except `bad`. */
const test = base.extend({
  engine: async ({}, use) => {
    const asked = [];
    const server = createServer(({ url }, response) => {
      asked.push(url.slice(1));
      response.writeHead(url === '/bad' ? 422 : 200).end(url.slice(1).padEnd(PAGE_BYTES));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const urls = (...names) =>
      names.map((name) => `http://127.0.0.1:${server.address().port}/${name}`);
    const singles = (...names) => names.map((name) => urls(name));
    await use({ asked, urls, singles });
    server.close();
  },
});

test('what was read ahead is not fetched again, and a bad page stops nothing', async ({
  engine,
}) => {
  const files = new PageFiles();
  await files.readAhead(engine.singles('a', 'bad', 'b'));
  const file = await files.get(engine.urls('b')[0], signal);
  expect((await file.text()).trim()).toBe('b');
  expect(engine.asked).toEqual(['a', 'bad', 'b']);
});

test('a change of course drops the pages not yet asked for', async ({ engine }) => {
  const files = new PageFiles();
  await Promise.all([
    files.readAhead(engine.singles('a', 'b')),
    files.readAhead(engine.singles('z')),
  ]);
  expect(engine.asked).toEqual(['a', 'z']);
});

test('the pages of a spread are asked for together, and the next spread waits', async ({
  engine,
}) => {
  const files = new PageFiles();
  const reading = files.readAhead([engine.urls('a', 'b'), engine.urls('c', 'd')]);
  await Promise.all([reading, files.readAhead([])]);
  expect(engine.asked.toSorted()).toEqual(['a', 'b']);
});

test('it reads ahead into half its room, and forgets the least recently used', async ({
  engine,
}) => {
  const files = new PageFiles(4 * PAGE_BYTES);
  await files.readAhead(engine.singles('a', 'b', 'c'));
  expect(engine.asked.splice(0)).toEqual(['a', 'b']);
  for (const url of engine.urls('a', 'x', 'y', 'z', 'a', 'b')) await files.get(url, signal);
  expect(engine.asked).toEqual(['x', 'y', 'z', 'b']);
});
