import { basename } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../support/cli.ts';
import { createWorkspace, unzipped, zip } from '../support/files.ts';
import { film } from '../support/films.ts';
import { jpeg } from '../support/pictures.ts';
import { sidecarOf, TAKEOUT, writeTakeout } from '../support/takeout.ts';

const TIME = '2019-06-01T10:00:00';
const PICTURES = () => ({
  'shown.jpg': jpeg(1),
  'trashed.jpg': jpeg(2),
  'locked.jpg': jpeg(3),
  'locked-edited.jpg': jpeg(4),
  'locked.mp4': film([3, 3]),
  'PXL.MP.jpg': jpeg(6),
  'PXL.MP': film([6, 6]),
  'archived.mp4': film([5, 5]),
});
const SIDECARS = {
  ...sidecarOf('shown.jpg', TIME),
  ...sidecarOf('trashed.jpg', TIME, { trashed: true }),
  ...sidecarOf('locked.jpg', TIME, { inLockedFolder: true }),
  ...sidecarOf('PXL.MP.jpg', TIME, { archived: true }),
  ...sidecarOf('archived.mp4', TIME, { archived: true }),
};
const FIRST_PART = `Downloads/${TAKEOUT}-001.zip`;

let workspace;
beforeEach(() => void (workspace = createWorkspace()));
afterEach(() => workspace.remove());

async function visit(...args) {
  const server = await startServer(workspace, args);
  onTestFinished(() => server.stop());
  const items = async () => (await server.call('shelf.list')).value.items;
  const names = async () => {
    const lists = (await items()).map(({ id }) => server.call('entries.list', { item: id }));
    return (await Promise.all(lists))
      .flatMap(({ value }) => value)
      .map((entry) => (entry.name ?? entry).split('/').at(-1));
  };
  return { ...server, items, names };
}

async function downloaded(get, { path }) {
  const bytes = await (await get(`/opds/items/${path}/file.cbz`)).arrayBuffer();
  return Object.keys(await unzipped(await workspace.file('download.cbz', Buffer.from(bytes))));
}

function addSidecarsPart() {
  const files = Object.entries(SIDECARS).map(([name, json]) => [
    `Takeout/Google Photos/${name}`,
    json,
  ]);
  return workspace.file(`Downloads/${TAKEOUT}-002.zip`, zip(files));
}

test.for([
  ['in one ZIP', 'a.zip', () => workspace.file('a.zip', zip({ ...PICTURES(), ...SIDECARS }))],
  ['unpacked', 'a', () => workspace.folder('a', { ...PICTURES(), ...SIDECARS })],
  ['in parts', 'Downloads', () => writeTakeout(workspace, [PICTURES(), SIDECARS])],
  [
    'of which one part is served',
    FIRST_PART,
    () => writeTakeout(workspace, [PICTURES(), SIDECARS]),
  ],
])('visitors get nothing trashed or hidden of an export %s', async ([, source, write]) => {
  await write();
  const { get, items, names } = await visit(source);
  expect(await names()).toEqual(['shown.jpg']);
  expect((await (await get('/api/health')).json()).file_count).toBe(1);

  const [item] = await items();
  const { id } = item;
  for (const route of [`/images/${id}/1/page/60x90`, `/films/${id}/1`])
    expect((await get(route)).status, route).toBe(404);
  const files = await downloaded(get, item);
  expect(files.filter((name) => /\.(?:jpg|mp4)$/.test(name))).toHaveLength(1);
});

test.for([
  ['in its own part', () => [{ ...PICTURES(), ...SIDECARS }]],
  ['in another part', () => [PICTURES(), SIDECARS]],
])('nor by name, with sidecars %s', async ([, parts]) => {
  await writeTakeout(workspace, parts());
  const { get } = await visit('Downloads', '--named-urls');
  const served = [];
  for (const name of Object.keys(PICTURES()))
    if ((await get(`/${TAKEOUT}-001.zip/Takeout/Google Photos/${name}`)).ok) served.push(name);
  expect(served).toEqual(['shown.jpg']);
});

test('nor the film of a hidden Live Photo whose picture is in another part', async () => {
  const { 'locked.mp4': live, ...rest } = PICTURES();
  await writeTakeout(workspace, [rest, { 'locked.mp4': live, 'a.mp4': film([1, 1]) }, SIDECARS]);
  expect(await (await visit('Downloads')).names()).toEqual(['shown.jpg', 'a.mp4']);
});

test('a part that arrives later hides pictures of one that is served already', async () => {
  await writeTakeout(workspace, [{ 'shown.jpg': jpeg(1), 'locked.jpg': jpeg(3) }]);
  const { names } = await visit('Downloads');
  expect(await names()).toEqual(['locked.jpg', 'shown.jpg']);
  await addSidecarsPart();
  await expect.poll(names, { timeout: 30_000 }).toEqual(['shown.jpg']);
});

test('a part that arrives later hides pictures that are asked for by name too', async () => {
  const [first] = await writeTakeout(workspace, [{ 'shown.jpg': jpeg(1), 'locked.jpg': jpeg(3) }]);
  const { get } = await visit('Downloads', '--named-urls');
  const status = async () =>
    (await get(`/${basename(first)}/Takeout/Google Photos/locked.jpg`)).status;
  expect(await status()).toBe(200);
  await addSidecarsPart();
  expect(await status()).toBe(404);
});

test('the sidecar of a hidden photo of another part is not served', async () => {
  await writeTakeout(workspace, [{ 'shown.jpg': jpeg(1), ...SIDECARS }, { 'locked.jpg': jpeg(3) }]);
  const { get, items } = await visit('Downloads', '--named-urls');
  const sidecar = 'Takeout/Google Photos/locked.jpg.supplemental-metadata.json';
  expect((await get(`/${TAKEOUT}-001.zip/${sidecar}`)).status).toBe(404);
  const names = await downloaded(get, (await items())[0]);
  expect(names.filter((name) => /\.(?:jpg|json)$/.test(name))).toEqual([
    expect.stringMatching(/\.jpg$/),
  ]);
});
