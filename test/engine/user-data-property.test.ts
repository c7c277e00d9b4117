/** Random lives of a few albums, against a model of what the user made of each. */
import { mkdirSync, renameSync, rmSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { expect, vi } from 'vitest';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { shot } from '../support/shots.ts';
import { tryLink } from '../support/tools.ts';

// A folder named "stick" stands for another drive.
vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  const stat = async (path, ...options) => {
    const stats = await fs.stat(path, ...options);
    if (/[\\/]stick\b/.test(String(path))) stats.dev++;
    return stats;
  };
  return { ...fs, stat };
});

const FILE_CHANGES = [
  'copy',
  'move',
  'tag',
  'add',
  'drop',
  'repack',
  'refill',
  'omnibus',
  'chapter',
  'plug',
];
const LOOKS = ['info', 'scan', 'picture', 'selection', 'visit'];
const ACTS = [
  'bookmark',
  'bookmark',
  'unmark',
  'rotate',
  'turn',
  'rename',
  'finish',
  'erase',
  'import',
];
const step = fc.record({
  kind: fc.constantFrom(...FILE_CHANGES, 'copy', ...LOOKS, ...ACTS),
  which: fc.nat(),
  page: fc.nat(),
  isOnStick: fc.boolean(),
});

/** Pictures are `[roll, number]`, and the maps go by that as a string. */
const noData = () => ({ notes: new Map(), rotations: new Map(), isFinished: false });

class World {
  albums = [];
  isPlugged = true;
  #serial = 0;

  constructor(workspace, name, engines) {
    this.workspace = workspace;
    this.name = name;
    this.engines = engines;
    this.stick = workspace.path(`${name}/stick`);
    mkdirSync(this.stick, { recursive: true });
    mkdirSync(workspace.path(`${name}/disk`));
  }

  /** Two processes share the library, and take turns. */
  get engine() {
    return this.engines[++this.#serial % 2];
  }

  get reachable() {
    return this.albums.filter(({ isOnStick }) => this.isPlugged || !isOnStick);
  }

  roll(length = 10) {
    const roll = `${this.name}.${++this.#serial}`;
    return Array.from({ length }, (_, number) => [roll, number]);
  }

  relative({ id, isZip, isOnStick }) {
    return `${this.name}/${isOnStick ? 'stick' : 'disk'}/${id}${isZip ? '.zip' : ''}`;
  }

  path(album) {
    return this.workspace.path(this.relative(album));
  }

  /** The first two lie loose, and the others in a subfolder. */
  nameOf({ pages }, index) {
    return `${index < 2 ? '' : 'sub/'}IMG_${100 + pages[index][2]}.jpg`;
  }

  write(album) {
    const files = album.pages.map(([roll, number], at) => [
      this.nameOf(album, at),
      shot(roll, number, album.tag),
    ]);
    const path = this.relative(album);
    return album.isZip ? this.workspace.file(path, zip(files)) : this.workspace.folder(path, files);
  }

  async create(pictures, more = {}) {
    const pages = pictures.map(([roll, number], at) => [roll, number, at]);
    const album = { data: noData(), unseen: 0, pages, ...more, id: `a${++this.#serial}` };
    album.isOnStick &&= this.isPlugged;
    this.albums.push(album);
    await this.write(album);
    return album;
  }

  /** Which of several related albums an unseen file was cannot be known, so those are looked at at once. */
  async rewrite(album, changes, differs = true) {
    rmSync(this.path(album), { recursive: true });
    await this.write(Object.assign(album, changes));
    if (differs) album.data = structuredClone(album.data);
    if (album.hasKin || ++album.unseen === 2) await this.check(album);
  }

  async check(album) {
    const loaded = await this.engine.open([this.path(album)]);
    const pictures = loaded.item.pages.map(({ entry }) => {
      const at = album.pages.findIndex((_, index) => this.nameOf(album, index) === entry.name);
      return album.pages[at].slice(0, 2).join();
    });
    const { notes, rotations, title, isFinished, position } = album.data;
    const shown = (map) => new Map([...map].filter(([picture]) => pictures.includes(picture)));
    const summary = loaded.summary();
    expect({
      notes: new Map(loaded.userData.bookmarks().map(({ index, note }) => [pictures[index], note])),
      rotations: new Map(summary.view.rotations?.map(([index, turn]) => [pictures[index], turn])),
      title: summary.title,
      isFinished: loaded.userData.marks.read('finished').length > 0,
    }).toEqual({
      notes: shown(notes),
      rotations: shown(rotations),
      title: title ?? album.id,
      isFinished,
    });
    if (!position) expect(loaded.userData.position()).toBeUndefined();
    if (pictures.includes(position)) expect(pictures[summary.position]).toBe(position);
    album.unseen = 0;
    return { loaded, pictures };
  }

  async changeFiles({ kind, page, isOnStick }, album) {
    const { pages } = album;
    if (kind === 'copy') {
      await this.check(Object.assign(album, { hasKin: true }));
      await this.check(await this.create([], { ...album, isOnStick }));
    } else if (kind === 'move') {
      const from = this.path(album);
      renameSync(from, this.path(Object.assign(album, { id: `a${++this.#serial}` })));
      if (album.hasKin) await this.check(album);
    } else if (kind === 'tag') await this.rewrite(album, { tag: 'x'.repeat(++this.#serial) });
    else if (kind === 'repack') await this.rewrite(album, { isZip: !album.isZip }, false);
    else if (kind === 'add')
      await this.rewrite(album, { pages: [...pages, [...this.roll(1)[0], pages.at(-1)[2] + 1]] });
    else if (kind === 'drop' && pages.length > 9)
      await this.rewrite(album, { pages: pages.toSpliced(2 + (page % 8), 1) });
    else if (kind === 'refill')
      await this.rewrite(album, {
        pages: this.roll().map((picture, at) => [...picture, at]),
        data: noData(),
      });
    else if (kind === 'omnibus' && !album.isBound) {
      await this.check(Object.assign(album, { isBound: true }));
      const more = { isZip: true, isOnStick, isBound: true };
      await this.check(await this.create([...pages, ...this.roll(2 * pages.length)], more));
    } else if (kind === 'chapter' && !album.isBound) {
      const chapter = this.roll();
      await this.check(await this.create([...chapter, ...this.roll(20)], { isBound: true }));
      await this.check(await this.create(chapter, { isZip: true, isOnStick, isBound: true }));
    } else if (kind === 'plug') this.plug(!this.isPlugged);
  }

  plug(isPlugged) {
    const paths = [this.stick, this.workspace.path(`${this.name}/pocket`)];
    if (isPlugged !== this.isPlugged) renameSync(...(isPlugged ? paths.reverse() : paths));
    this.isPlugged = isPlugged;
  }

  async look({ kind }, album) {
    const [{ engine }, path] = [this, this.path(album)];
    const loose = [0, 1].map((index) => join(path, this.nameOf(album, index)));
    if (kind === 'info') await this.check(album);
    else if (kind === 'scan')
      await engine.services.loader.withBackgroundItem(
        { path, volume: null, picture: null },
        async () => {},
      );
    else if (kind === 'visit') {
      const served = await engine.load('visit', await engine.list(path));
      await served.text.read();
      served.close();
    } else if (kind === 'selection' && !album.isZip) await engine.open(loose);
    else if (kind === 'picture' && !album.isZip) {
      if (!tryLink(this.workspace.path('crowd'), join(path, 'crowd'))) return;
      expect((await engine.open([loose[0]])).item.pages).toHaveLength(2);
      unlinkSync(join(path, 'crowd'));
    }
  }

  async act({ kind, page }, album) {
    const { loaded, pictures } = await this.check(album);
    const [{ data }, { shelf }] = [album, this.engine.services];
    const index = page % pictures.length;
    const [picture, word] = [pictures[index], `<${++this.#serial}>`];
    if (kind === 'bookmark')
      await loaded.setBookmark(index, data.notes.set(picture, word).get(picture));
    else if (kind === 'unmark') {
      const marked = pictures.findIndex((each) => data.notes.has(each));
      if (data.notes.delete(pictures[marked])) await loaded.setBookmark(marked);
    } else if (kind === 'rotate') {
      data.rotations.set(picture, 90 * (1 + (page % 3)));
      loaded.changeView({ rotations: [[index, data.rotations.get(picture)]] });
    } else if (kind === 'turn') loaded.savePosition(pictures.indexOf((data.position = picture)));
    else if (kind === 'rename') shelf.rename(loaded.identity, (data.title = word));
    else if (kind === 'finish') shelf.setFinished([loaded.identity], (data.isFinished = true));
    else if (kind === 'erase' && !album.hasKin) {
      await this.engine.erase([this.path(album)]);
      return void (album.data = noData());
    } else if (kind === 'import') {
      const file = this.workspace.path(`${this.name}/all.json`);
      writeFileSync(file, this.engine.exportShelf());
      await this.engine.importShelf(file);
    }
    await loaded.userData.addHashes();
  }

  /** Without where to look for their pages, which is kept up to date. */
  marks() {
    const all = "SELECT id, identity, name, page ->> 'hash', depth, value, made_at FROM marks";
    return this.engine.services.storage.db.prepare(all).all();
  }
}

test("a step that is not the user's own act on an item leaves all of that item's data as it was", async ({
  workspace,
  openEngine,
}) => {
  await workspace.folder(
    'crowd',
    Array.from({ length: 2001 }, (_, at) => [`${at}.txt`, '']),
  );
  let runs = 0;
  const run = async (steps) => {
    const home = workspace.path(`home ${++runs}`);
    const engines = [0, 1].map(() =>
      openEngine({ home: { data: home, cache: home }, decoders: { size: 1 } }),
    );
    const world = new World(workspace, `run${runs}`, engines);
    const first = await world.create(world.roll());
    for (const kind of ['bookmark', 'rename']) await world.act({ kind, page: 4 }, first);
    for (const step of steps) {
      const album = world.reachable[step.which % world.reachable.length];
      if (ACTS.includes(step.kind)) {
        await world.act(step, album);
        continue;
      }
      const before = world.marks();
      await (LOOKS.includes(step.kind) ? world.look(step, album) : world.changeFiles(step, album));
      expect(world.marks()).toEqual(before);
    }
    world.plug(true);
    for (const album of [...world.albums, ...world.albums]) await world.check(album);
    for (const engine of engines) engine.close();
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 40 }), run), {
    numRuns: Number(process.env.RUNS ?? 12),
    endOnFailure: true,
  });
}, 600_000);
