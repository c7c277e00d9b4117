import { expect, onTestFinished } from 'vitest';
import { startServer, zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import {
  film,
  googleMotionPhoto,
  lasting,
  liveStill,
  undatedFilm,
  withHeaderTime,
} from '../support/films.ts';
import { jpeg, photoAt } from '../support/pictures.ts';

const id = (digit) => `${digit}`.repeat(8) + '-0000-0000-0000-000000000000';
const live = (digit) => film(lasting(2, 1), { tags: { 'content.identifier': id(digit) } });
const info = async (workspace, path) =>
  JSON.parse((await zipleaf(workspace, ['info', path, '--json'])).stdout);

test('info lists films apart, and pairs those of Live Photos', async ({ workspace }) => {
  const { pages, films } = await info(
    workspace,
    await workspace.file(
      'a.zip',
      zip({
        ...{ '1.jpg': jpeg(1), '1.MOV': undatedFilm() },
        ...{ '2.jpg': liveStill(2, id(2)), '2_HEVC.mov': live(2) },
        ...{ '3.jpg': liveStill(3, id(3)), '3.mov': live(4) },
        ...{ '4.jpg': jpeg(4), '4.mp4': film(lasting(10, 1)) },
        '5.jpg': googleMotionPhoto(5, [1]),
      }),
    ),
  );
  expect(pages.map(({ motion }) => motion)).toEqual([true, true, false, false, true]);
  expect(films.map(({ name, seconds }) => `${name} ${seconds}`)).toEqual(['3.mov 2', '4.mp4 10']);
});

test("a film's date is its own, its sidecar's or its name's, and damage is named", async ({
  workspace,
}) => {
  const undated = async () => withHeaderTime(await film([1]), 0);
  const path = await workspace.folder('a', {
    'a.mov': film([1], { rotation: 270, tags: { creationdate: '2021-06-15T12:20:30+0200' } }),
    'b.mp4': withHeaderTime(await film([1]), 3_706_597_230),
    'c.mp4': undated(),
    'c.mp4.json': JSON.stringify({ photoTakenTime: { timestamp: '1561937400' } }),
    'd 20200102_030405.mp4': undated(),
    'e.mp4': (await film(lasting(1, 1))).subarray(0, 20_000),
    'f.webm': 'not a film',
  });
  const { kind, pages, films } = await info(workspace, path);
  expect([kind, pages]).toEqual(['album', []]);
  expect(films.map(({ width, taken, problem }) => [width, taken, problem])).toEqual([
    [64, '2021-06-15T12:20:30', null],
    [96, '2021-06-15T10:20:30', null],
    [96, '2019-06-30T23:30:00', null],
    [96, '2020-01-02T03:04:05', null],
    [null, null, 'damaged'],
    [null, null, 'damaged'],
  ]);
});

test('pages keep their numbers, and are found by their town', async ({ workspace }) => {
  const files = { '0.mp4': film([1]), '1.jpg': jpeg(1), '2.jpg': photoAt(2, 57.63, 18.29) };
  const path = await workspace.folder('a', files);
  const found = await zipleaf(workspace, ['search', 'visby', path, '--json']);
  expect(JSON.parse(found.stdout)).toMatchObject([{ page: 2 }]);
  expect(await zipleaf(workspace, ['page', path, '3', '--output', 'a.png'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('there is no page 3; the last is 2'),
  });
});

test('a visitor reads a film by range, but cannot store a poster', async ({ workspace }) => {
  const bytes = await film([1, 2]);
  const server = await startServer(workspace, [
    await workspace.file('a.zip', zip({ '1.jpg': jpeg(1), '2.mp4': bytes })),
  ]);
  onTestFinished(() => server.stop());
  const [{ path }] = (await server.call('shelf.list')).value.items;
  const { id: item, filmsAfter } = (await server.call('items.open', { paths: [path] })).value;
  const response = await server.get(`/films/${item}/1`, { headers: { Range: 'bytes=100-' } });
  expect([filmsAfter, response.status]).toEqual([[0], 206]);
  expect(Buffer.from(await response.arrayBuffer())).toEqual(bytes.subarray(100));
  expect((await server.get(`/films/${item}/2`)).status).toBe(404);
  const poster = { item, index: 1, size: 400, jpeg: (await jpeg(1)).toString('base64') };
  expect(await server.call('films.savePoster', poster)).toHaveProperty('error');
});

test('extract says so if an album has only films', async ({ workspace }) => {
  const path = await workspace.folder('a', { 'a.mp4': film([1]) });
  expect(await zipleaf(workspace, ['extract', path, '--into', 'out'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a: it holds only films'),
  });
});
