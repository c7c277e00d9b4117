import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { expect } from 'vitest';
import { startServer } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { jpeg } from '../support/pictures.ts';

async function upload({ get }, title, bytes, name = 'a.zip') {
  const body = new FormData();
  if (bytes) body.set('zip_file', new Blob([await bytes]), name);
  body.set('book_title', title);
  return get('/upload', { method: 'POST', body });
}

function startUpload({ url }, length) {
  const headers = { 'Content-Type': 'multipart/form-data; boundary=x', 'Content-Length': length };
  const sending = request(`${url}upload`, { method: 'POST', headers }).on('error', () => {});
  sending.write(
    '--x\r\nContent-Disposition: form-data; name="zip_file"; filename="a.zip"\r\n\r\nPK and more',
  );
  return sending;
}

test('a good upload is kept through a restart; a bad, broken-off or killed one leaves nothing', async ({
  workspace,
  onTestFinished,
}) => {
  const stored = () => readdirSync(workspace.path('books'));
  const server = await startServer(workspace, ['--uploads', 'books']);
  onTestFinished(() => server.stop());
  const whole = await zip(photos(3));
  for (const [bytes, status, cause] of [
    ['words', 422, /^a\.zip: it is not an archive/],
    [zip({ 'a.txt': '' }), 422, /^a\.zip: it holds no pictures/],
    [zip({ 'a.jpg': 'words' }), 422, /^a\.zip: its pictures cannot be read/],
    [whole.subarray(0, -300), 422, /^a\.zip: it is cut short/],
    [jpeg(1), 422, /^a\.zip: it is one picture/],
    [null, 400, /no zip_file/],
  ]) {
    const response = await upload(server, 'Bad', bytes);
    expect([response.status, (await response.json()).error.message]).toEqual([
      status,
      expect.stringMatching(cause),
    ]);
  }
  expect((await server.get('/upload', { method: 'POST', body: 'no form' })).status).toBe(400);
  const huge = startUpload(server, 9 * 2 ** 30);
  expect((await new Promise((resolve) => huge.on('response', resolve))).statusCode).toBe(413);
  huge.destroy();

  const broken = startUpload(server, 1e6);
  await expect.poll(stored).toHaveLength(1);
  broken.destroy();
  await expect.poll(stored).toEqual([]);

  const added = await upload(server, ' <b>Herons</b> ', whole, '../../up.zip');
  const key = added.headers.get('Location').slice(1);
  expect([added.status, stored(), (await server.get(`/${key}`)).status]).toEqual([
    303,
    [expect.stringMatching(/^\w{32}$/)],
    200,
  ]);
  startUpload(server, 1e6);
  await expect.poll(stored).toHaveLength(2);
  await server.stop('SIGKILL');

  const later = await startServer(workspace, ['.', '--uploads', 'books']);
  onTestFinished(() => later.stop());
  expect((await later.call('shelf.list')).value.items).toMatchObject([
    { path: key, title: '<b>Herons</b>', kind: 'book', pageCount: 3 },
  ]);
  expect(stored()).toEqual([key]);
});
