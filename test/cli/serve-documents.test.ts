/** Documents that are not one file of their own. */
import { rmSync, symlinkSync } from 'node:fs';
import { expect } from 'vitest';
import { pdf } from '../support/archives.ts';
import { startServer } from '../support/cli.ts';
import { djvuBook, unbundle } from '../support/djvu.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { colourOf, numberOf, pixelOf } from '../support/pictures.ts';

async function colourAt(server, address) {
  const response = await server.get(address);
  return response.ok && numberOf(await pixelOf(Buffer.from(await response.arrayBuffer())));
}

async function coloursInBookReader(server, path) {
  const { data } = await (await server.get(`/BookReader/BookReaderJSIA.php?id=${path}`)).json();
  return Promise.all(data.brOptions.data.flat().map(({ uri }) => colourAt(server, uri)));
}

test.skipIf(process.platform === 'win32').for([
  ['its folder', 'served', 'b/index.djvu'],
  ['itself', 'served/b/index.djvu', 'index.djvu'],
])(
  "a DjVu's index is served with its pages, but not one that leads outside: by %s",
  async ([, source, name], { workspace }) => {
    await djvuBook(workspace.path('made'));
    unbundle(workspace.path('made/book.djvu'), workspace.path('served/b'));
    rmSync(workspace.path('served/b/p3.djvu'));
    symlinkSync(workspace.path('made/p3.djvu'), workspace.path('served/b/p3.djvu'));
    const server = await startServer(workspace, [source, '--named-urls']);
    try {
      const [, pages] = /href="([^"]+)\{pageNumber/.exec(
        await (await server.get('/opds/all')).text(),
      );
      const streamed = await Promise.all([0, 1, 2].map((page) => colourAt(server, pages + page)));
      expect(streamed).toEqual([1, 2, false]);
      expect(await coloursInBookReader(server, name)).toEqual([1, 2, false]);
    } finally {
      await server.stop();
    }
  },
);

test('BookReader gets the pages of a PDF that lies in a ZIP', async ({ workspace }) => {
  await workspace.file('a.zip', zip({ 'b.pdf': pdf([1, 2].map((n) => [colourOf(n), ''])) }));
  const server = await startServer(workspace, ['a.zip', '--named-urls']);
  try {
    expect(await coloursInBookReader(server, 'a.zip')).toEqual([1, 2]);
  } finally {
    await server.stop();
  }
});
