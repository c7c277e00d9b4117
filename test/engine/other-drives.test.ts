/** What NTFS, network drives and antivirus programs do, imitated on whatever drive the tests run on. */
import fs, { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { afterEach, expect, vi } from 'vitest';
import { replaceFile } from '../../src/main/containers/drafts.ts';
import { listFolder } from '../../src/main/containers/folder.ts';
import { writeNewFile } from '../../src/main/engine/export/new-file.ts';
import { SaveJob } from '../../src/main/engine/export/save-job.ts';
import { refuseSourceFolder } from '../../src/main/engine/export/source-folders.ts';
import { findItems } from '../../src/main/items/find-items.ts';
import { DesktopState } from '../../src/main/system/desktop-state.ts';
import { pathName } from '../../src/shared/files/names.ts';
import { test } from '../support/engine-test.ts';
import { photos } from '../support/items.ts';
import { makeLink } from '../support/tools.ts';

const drive = vi.hoisted(() => ({
  idOf: undefined,
  hasLinks: true,
  refusals: 0,
  refuse() {
    if (this.refusals-- > 0) throw Object.assign(new Error('It is held'), { code: 'EBUSY' });
  },
}));
afterEach(() => void Object.assign(drive, { idOf: undefined, refusals: 0, hasLinks: true }));

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  const stat = async (path, options) => {
    const stats = await real.stat(path, options);
    const id = drive.idOf?.(String(path)) ?? stats.ino;
    return Object.assign(stats, { ino: options?.bigint ? id : Number(id) });
  };
  const link = (...paths) =>
    drive.hasLinks ? real.link(...paths) : Promise.reject(new Error('not on FAT'));
  const mkdir = (path, options) =>
    basename(path) === 'drive'
      ? Promise.reject(Object.assign(new Error('It is a root'), { code: 'EPERM' }))
      : real.mkdir(path, options);
  const rename = async (...paths) => drive.refuse() ?? real.rename(...paths);
  return { ...real, stat, link, mkdir, rename };
});

vi.mock('node:fs', async (original) => {
  const real = await original();
  return { ...real, renameSync: (...paths) => drive.refuse() ?? real.renameSync(...paths) };
});

const found = async (folder) => (await findItems(folder)).items.map(({ path }) => basename(path));

test('folders whose ids differ only past the 53rd bit are all found', async ({ workspace }) => {
  await workspace.folder('all/Trip', photos(1));
  drive.idOf = (path) => 2n ** 60n + BigInt(path.length);
  expect(await found(workspace.path('all'))).toEqual(['Trip']);
});

test.for([0n, -1n])(
  'where every id is %s, folders are told apart',
  async (id, { workspace, open }) => {
    const [trip, copies] = [
      await workspace.folder('all/Trip', photos(1)),
      await workspace.folder('copies', {}),
    ];
    drive.idOf = () => id;
    expect(await found(workspace.path('all'))).toEqual(['Trip']);
    const item = await open(trip);
    await refuseSourceFolder(item, copies);
    await expect(refuseSourceFolder(item, trip)).rejects.toThrow('Trip');
  },
);

test('a loop of links is noticed without ids too', async ({ workspace }) => {
  const trip = await workspace.folder('Trip', photos(1));
  makeLink(trip, `${trip}/again`);
  drive.idOf = () => 0n;
  expect((await listFolder(trip)).entries).toHaveLength(1);
});

test("pictures are saved to a drive's root, which cannot be made", async ({
  workspace,
  openEngine,
}) => {
  const [trip, root] = [
    await workspace.folder('Trip', photos(1)),
    await workspace.folder('drive', {}),
  ];
  const item = await openEngine().open([trip]);
  await new SaveJob(item, [0], () => undefined).toFolder(root);
  expect(readdirSync(root)).toEqual(['IMG_1.jpg']);
});

test.for([
  ['D:\\', 'D:'],
  ['D:\\DCIM', 'DCIM'],
  ['/', '/'],
])('%s is called %s', ([path, name]) => {
  expect(pathName(path)).toBe(name);
});

test('a rename that is refused for a while is tried again', async ({ workspace }) => {
  drive.refusals = 2;
  await replaceFile(await workspace.file('a.txt', 'old'), 'new');
  expect(drive.refusals).toBeLessThan(0);

  Object.assign(drive, { refusals: 2, hasLinks: false });
  await writeNewFile(workspace.path(), 'b.txt', Buffer.from('new'));
  expect(drive.refusals).toBeLessThan(0);
  for (const name of readdirSync(workspace.path()))
    expect(readFileSync(workspace.path(name), 'utf8'), name).toBe('new');

  drive.refusals = 2;
  new DesktopState(workspace.home).update({ theme: 'light' });
  expect(new DesktopState(workspace.home).values).toEqual({ theme: 'light' });
});

test.runIf(process.platform === 'win32')(
  'a file that another program holds is replaced when it lets go',
  async ({ workspace }) => {
    const path = await workspace.file('a.txt', 'old');
    const held = fs.openSync(path, 'r');
    setTimeout(() => fs.closeSync(held), 500);
    await replaceFile(path, 'new');
    expect(readFileSync(path, 'utf8')).toBe('new');
  },
);
