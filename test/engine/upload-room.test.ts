import { readdirSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { expect, vi } from 'vitest';
import { Uploads } from '../../src/main/hosts/serve/uploads.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { jpeg } from '../support/pictures.ts';

// A test cannot fill the real disk.
vi.mock('node:fs/promises', async (actual) => ({ ...(await actual()), statfs: vi.fn() }));

test('an upload leaves a gibibyte of the disk free', async ({ workspace, openEngine }) => {
  const uploads = new Uploads(workspace.path('books'), openEngine(), 'salt');
  await uploads.prepare();
  const book = await zip({ 'a.jpg': jpeg(1), padding: Buffer.alloc(1e5) }, { compress: false });
  const sendWithSpare = (spare) => {
    statfs.mockResolvedValue({ bsize: 1, bavail: 2 ** 30 + spare });
    const body = new FormData();
    body.set('zip_file', new Blob([book]), 'a.zip');
    return uploads.receive(new Request('http://localhost/upload', { method: 'POST', body }));
  };
  for (const spare of [-1, 5e4])
    await expect(sendWithSpare(spare)).rejects.toThrow(
      "no room for this book on the server's disk",
    );
  expect(readdirSync(workspace.path('books'))).toEqual([]);
  const key = await sendWithSpare(2e5);
  expect(readdirSync(workspace.path('books', key))).toEqual(['book.json', 'book.zip']);
});
