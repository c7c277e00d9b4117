import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { readEntry } from '../../src/main/containers/read.ts';
import { ScratchFolder } from '../../src/main/containers/scratch-folder.ts';
import { Scratch } from '../../src/main/containers/scratch.ts';
import { sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { tar } from '../support/files.ts';

const fullFolders = vi.hoisted(() => []);

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const statfsSync = (path) => ({
    ...fs.statfsSync(path),
    ...(fullFolders.some((folder) => path.startsWith(folder)) && { bavail: 0 }),
  });
  return { ...fs, statfsSync };
});

const FILES = { '1.jpg': 'one', '2.jpg': 'two' };
const withFullDevice = test.skipIf(!existsSync('/dev/full'));
const contentsOf = ({ pages }) =>
  Promise.all(pages.map(({ entry }) => readEntry(entry).then(String, ({ message }) => message)));

/** The disk under `folder` turns out to be full once 7-Zip writes to it. */
function fillingUp(folder, tools) {
  onTestFinished(() => void fullFolders.splice(0));
  return (job) => {
    if (!job.target?.path.startsWith(folder)) return tools.sevenZip(job);
    fullFolders.push(folder);
    rmSync(job.target.path);
    symlinkSync('/dev/full', job.target.path);
    return tools.sevenZip(job);
  };
}

withFullDevice(
  'the pages of a 7z say that the disk is full, and open once it is not',
  async ({ workspace, tools, open }) => {
    const path = await workspace.file('a.7z', sevenZip('7z', FILES));
    const item = await open(path, { sevenZip: fillingUp(workspace.home, tools) });
    expect(await contentsOf(item)).toEqual(
      Array(2).fill(expect.stringContaining('the disk is full')),
    );
    fullFolders.length = 0;
    await expect.poll(async () => contentsOf(await open(path))).toEqual(['one', 'two']);
  },
);

withFullDevice(
  'a tar.gz that fills the disk is unpacked in the fallback folder',
  async ({ workspace, tools, open }) => {
    const fallback = join(workspace.root, 'fallback');
    const path = await workspace.file('a.tar.gz', sevenZip('gzip', { 'a.tar': tar(FILES) }));
    const item = await open(path, {
      scratch: new Scratch(new ScratchFolder(workspace.home, fallback)),
      sevenZip: fillingUp(workspace.home, tools),
    });
    expect(await contentsOf(item)).toEqual(['one', 'two']);
    expect(item.pages[0].entry.location.span.path).toContain(fallback);
  },
);

test('a listing for the shelf has the fallback folder too', async ({ workspace }) => {
  const fallback = join(workspace.root, 'fallback');
  const inner = new Scratch(new ScratchFolder(workspace.home, fallback)).part('listing');
  mkdirSync(workspace.home, { recursive: true });
  writeFileSync(join(workspace.home, 'scratch'), 'a file in its way');
  const path = await inner.folder.write(['a'], new Blob(['bytes']).stream());
  expect([path.startsWith(fallback), existsSync(path)]).toEqual([true, true]);
  await inner.remove();
  expect(existsSync(path)).toBe(false);
});

/** Takes the archive away just as its unpacking starts, and calls `onAway`. */
function takingAway(path, tools, onAway = () => {}) {
  return (job) => {
    if (job.name === 'unpack') {
      renameSync(path, `${path}.away`);
      onAway();
    }
    return tools.sevenZip(job);
  };
}

test('unpacking waits for a 7z that is away for a moment', async ({ workspace, tools, open }) => {
  const path = await workspace.file('a.7z', sevenZip('7z', FILES));
  const bringBack = () => setTimeout(() => renameSync(`${path}.away`, path), 2000);
  const item = await open(path, { sevenZip: takingAway(path, tools, bringBack) });
  expect(await contentsOf(item)).toEqual(['one', 'two']);
});

test('a 7z that was away for longer says so, and is whole once it is back', async ({
  workspace,
  tools,
  open,
}) => {
  const path = await workspace.file('a.7z', sevenZip('7z', FILES));
  let run = takingAway(path, tools, () => (run = tools.sevenZip));
  const item = await open(path, { sevenZip: (job) => run(job) });
  expect(await contentsOf(item)).toEqual(Array(2).fill(expect.stringContaining('no such file')));
  renameSync(`${path}.away`, path);
  await expect.poll(() => contentsOf(item), { timeout: 20_000 }).toEqual(['one', 'two']);
});
