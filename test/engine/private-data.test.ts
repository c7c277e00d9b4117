import { chmodSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { sevenZip } from '../support/archives.ts';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { filesHolding, makeEverything, plainAlbum } from '../support/faults.ts';
import { shots } from '../support/shots.ts';

describe('a note on a password-protected item', () => {
  const locked = (workspace, password, name = 'Diary.zip') =>
    workspace.file(name, sevenZip('zip', shots(1, 6), `-p${password}`));
  const view = (engine, path, password?) => engine.open([path], { viewing: true, password });
  const NOTE = [{ index: 2, note: 'jabberwock' }];

  test('is in no file in the clear, and goes through an export', async ({
    workspace,
    openEngine,
  }) => {
    const [engine, path] = [openEngine(), await locked(workspace, 'swordfish')];
    await (await view(engine, path, 'swordfish')).setBookmark(2, 'jabberwock');
    expect(filesHolding(workspace.home, 'jabberwock')).toEqual([]);
    const exported = await workspace.file('all.json', engine.exportShelf());
    engine.close();

    const home = join(workspace.root, 'other');
    const other = openEngine({ home: { data: home, cache: home } });
    await other.importShelf(exported);
    expect((await view(other, path, 'swordfish')).userData.bookmarks()).toEqual(NOTE);
    expect(filesHolding(workspace.root, 'jabberwock')).toEqual([]);
  });

  test('is kept, and said to be locked, under another password', async ({
    workspace,
    openEngine,
  }) => {
    const engine = openEngine();
    await (await view(engine, await locked(workspace, 'old'), 'old')).setBookmark(2, 'jabberwock');
    const changed = await view(engine, await locked(workspace, 'new'), 'new');
    expect(changed.userData.bookmarks()).toEqual([{ index: 2, note: '' }]);
    expect(changed.summary().hasLockedNotes).toBe(true);
    await changed.setBookmark(2, 'bandersnatch');
    expect(
      (await view(engine, await locked(workspace, 'old'), 'old')).userData.bookmarks(),
    ).toEqual(NOTE);
  });

  test.for(['new', undefined])(
    'is taken over with its old password, under %s',
    async (password, { workspace, openEngine }) => {
      const engine = openEngine();
      await (
        await view(engine, await locked(workspace, 'old'), 'old')
      ).setBookmark(2, 'jabberwock');
      const path = await (password
        ? locked(workspace, password)
        : workspace.folder('Diary', shots(1, 6)));
      const { userData } = await view(engine, path, password);
      expect(['wrong', 'old'].map((tried) => userData.unlockNotes(tried))).toEqual([false, true]);
      const again = await view(engine, path, password);
      expect([again.userData.bookmarks(), again.summary().hasLockedNotes]).toEqual([NOTE, false]);
      expect(filesHolding(workspace.home, 'jabberwock').length === 0).toBe(Boolean(password));
    },
  );

  test("has a path that is kept from the system's recent documents", async ({
    workspace,
    openEngine,
  }) => {
    const recent = [];
    const open = openEngine().handlers({ onOpened: (path) => recent.push(path) })['items.open'];
    const plain = await workspace.folder('Trip', shots(2, 3));
    await open({ paths: [await locked(workspace, 'swordfish')], password: 'swordfish' });
    await open({ paths: [plain] });
    expect(recent).toEqual([plain]);
  });

  test('is not locked for a copy with no password, until that is gone', async ({
    workspace,
    openEngine,
  }) => {
    const engine = openEngine();
    const folder = await workspace.folder('Diary', shots(1, 6));
    await (await view(engine, folder)).setBookmark(2, 'jabberwock');
    const packed = await view(engine, await locked(workspace, 'swordfish'), 'swordfish');
    expect(packed.userData.bookmarks()).toEqual(NOTE);
    await packed.setBookmark(3, 'bandersnatch');
    expect((await view(engine, folder)).userData.bookmarks()).toEqual(NOTE);
    expect(filesHolding(workspace.home, 'bandersnatch')).toEqual([]);

    await engine.erase([packed.item.path], { password: 'swordfish' });
    rmSync(folder, { recursive: true });
    expect((await view(engine, packed.item.path, 'swordfish')).userData.bookmarks()).toEqual(NOTE);
    expect(filesHolding(workspace.home, 'jabberwock')).toEqual([]);
  });

  test('stays apart from those of a copy with no password, through an import', async ({
    workspace,
    openEngine,
  }) => {
    const engine = openEngine();
    const [folder, packed] = [
      await workspace.folder('Diary', shots(1, 6)),
      await locked(workspace, 'x'),
    ];
    await (await view(engine, packed, 'x')).setBookmark(2, 'jabberwock');
    const { userData } = await view(engine, folder);
    userData.unlockNotes('x');
    userData.setBookmark({ index: 2 }, 'open');
    const moved = workspace.path('Moved');
    renameSync(folder, moved);

    const home = join(workspace.root, 'other');
    const other = openEngine({ home: { data: home, cache: home } });
    await other.importShelf(await workspace.file('all.json', engine.exportShelf()));
    const open = await view(other, moved);
    expect([open.userData.bookmarks(), open.summary().hasLockedNotes]).toEqual([
      [{ index: 2, note: 'open' }],
      false,
    ]);
    expect((await view(other, packed, 'x')).userData.bookmarks()).toEqual(NOTE);
  });

  test('follows a move with an edit, and is then erased for good', async ({
    workspace,
    openEngine,
  }) => {
    const [engine, path] = [openEngine(), await locked(workspace, 'x')];
    await (await view(engine, path, 'x')).setBookmark(2, 'jabberwock');
    rmSync(path);
    const longer = await workspace.file('Moved.zip', sevenZip('zip', shots(1, 7), '-px'));
    expect((await view(engine, longer, 'x')).userData.bookmarks()).toEqual(NOTE);
    expect(['Diary', 'Moved'].flatMap((name) => filesHolding(workspace.home, name))).toEqual([]);
    await engine.erase([longer], { password: 'x' });
    expect((await view(engine, longer, 'x')).userData.bookmarks()).toEqual([]);
  });
});

describe.skipIf(process.platform === 'win32')('other accounts', () => {
  const openToOthers = (folder) =>
    readdirSync(folder).filter((name) => statSync(join(folder, name)).mode & 0o077);

  test("cannot read new or existing files, and the user's own are left alone", async ({
    workspace,
    openEngine,
  }) => {
    const home = await workspace.folder('mixed', { 'notes.txt': 'mine' });
    chmodSync(home, 0o755);
    chmodSync(join(home, 'notes.txt'), 0o644);
    const start = () => openEngine({ home: { data: home, cache: home } });
    const first = start();
    await makeEverything(first, await plainAlbum(workspace));
    expect(readdirSync(home)).toEqual(expect.arrayContaining(['library.db-wal', 'cache.db']));
    expect(openToOthers(home)).toEqual(['notes.txt']);
    first.close();
    expect(openToOthers(home)).toEqual(['notes.txt']);

    for (const name of ['library.db', 'library-backup.db', 'cache.db'])
      chmodSync(join(home, name), 0o644);
    start().close();
    expect([openToOthers(home), statSync(home).mode & 0o777]).toEqual([['notes.txt'], 0o755]);
    rmSync(join(home, 'notes.txt'));
    start();
    expect(statSync(home).mode & 0o777).toBe(0o700);
  });

  test('cannot read an export, also one that replaces another', async ({ workspace }) => {
    chmodSync(await workspace.file('out/old.json', '{}'), 0o644);
    for (const name of ['old.json', 'new.json'])
      await zipleaf(workspace, ['shelf', 'export', `out/${name}`]);
    expect(readdirSync(workspace.path('out'))).toHaveLength(2);
    expect(openToOthers(workspace.path('out'))).toEqual([]);
  });
});
