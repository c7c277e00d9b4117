import { readdirSync } from 'node:fs';
import { once } from 'node:events';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { sevenZip } from '../support/archives.ts';
import { startServer, zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { tar, zip } from '../support/files.ts';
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

const refusalOf = async (response) => [response.status, (await response.json()).error?.message];
const bookOf = (kilobytes) =>
  zip({ 'a.jpg': jpeg(1), padding: Buffer.alloc(kilobytes * 1024) }, { compress: false });

test('the limit counts what is stored and what is arriving, also at another process', async ({
  workspace,
  onTestFinished,
}) => {
  const NO_ROOM = [413, 'There is no room for this book: uploads are limited to 1 MiB in all'];
  await workspace.file('books/kept/earlier', Buffer.alloc(300 * 1024));
  const stored = () => readdirSync(workspace.path('books'), { recursive: true });
  const start = () => startServer(workspace, ['--uploads', 'books', '--upload-limit', '1M']);
  const [server, other] = [await start(), await start()];
  onTestFinished(() => Promise.all([server.stop(), other.stop()]));
  const before = stored();

  const early = startUpload(server, 800 * 1024);
  expect((await once(early, 'response'))[0].statusCode).toBe(413);
  early.destroy();
  const form = new Response(new FormData());
  const undeclared = await server.get('/upload', {
    ...{ method: 'POST', duplex: 'half', headers: form.headers },
    body: new Blob([await bookOf(800)]).stream(),
  });
  expect([await refusalOf(undeclared), stored()]).toEqual([NO_ROOM, before]);

  const arriving = startUpload(server, 500 * 1024);
  await expect.poll(() => stored().join()).toContain('book.zip');
  for (const each of [server, other])
    expect(await refusalOf(await upload(each, 'A', bookOf(400)))).toEqual(NO_ROOM);
  arriving.destroy();
  await expect.poll(stored).toEqual(before);

  expect((await upload(other, 'A', bookOf(400))).status).toBe(303);
  expect(await refusalOf(await upload(server, 'B', bookOf(400)))).toEqual(NO_ROOM);
  expect((await upload(server, 'C', bookOf(200))).status).toBe(303);
});

test('a limit that is no size is refused', async ({ workspace }) => {
  const { stderr } = await zipleaf(workspace, [
    'serve',
    '--uploads',
    'a',
    '--upload-limit',
    'lots',
  ]);
  expect(stderr).toContain('Give a size such as');
});

test('a tar is refused wherever it is cut, compressed or not', async ({
  workspace,
  onTestFinished,
}) => {
  const server = await startServer(workspace, ['--uploads', 'books']);
  onTestFinished(() => server.stop());
  const whole = await tar({ 'a.jpg': jpeg(1), 'b.jpg': jpeg(2) });
  const second = whole.indexOf('b.jpg');
  const cuts = [second - 1, second, second + 100, second + 600, -1024, -512, -1];
  const packed = [
    gzipSync(whole),
    ...(await Promise.all(['bzip2', 'xz'].map((type) => sevenZip(type, { 'a.tar': whole })))),
  ];
  for (const [at, bytes] of [
    ...cuts.map((cut) => whole.subarray(0, cut)),
    gzipSync(whole.subarray(0, second)),
    ...packed.map((each) => each.subarray(0, -3)),
  ].entries())
    expect(await refusalOf(await upload(server, 'Cut', bytes, 'a.tar')), `case ${at}`).toEqual([
      422,
      expect.stringMatching(/^a\.tar: .*cut short/),
    ]);
  expect(readdirSync(workspace.path('books'))).toEqual([]);
  for (const bytes of [whole, ...packed])
    expect((await upload(server, 'Whole', bytes)).status).toBe(303);
});
