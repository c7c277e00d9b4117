import { randomBytes } from 'node:crypto';
import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import * as z from 'zod/mini';
import { about, type Cause } from '../../../shared/causes.ts';
import { causeOf, withFileName, withOtherName, ZipleafError } from '../../../shared/errors.ts';
import { archiveTitle } from '../../../shared/files/names.ts';
import { DEFAULT_UPLOADS_BYTES } from '../../../shared/limits.ts';
import { diskError, rethrow } from '../../containers/disk-error.ts';
import { isWithin } from '../../containers/disk-names.ts';
import { discard, makeFolder, rename } from '../../containers/disk-writes.ts';
import { isRunning } from '../../containers/scratch-folder.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Item } from '../../items/item.ts';
import { type ServedItem, toServedItem } from './served-item.ts';
import { receiveForm } from './upload-form.ts';
import { UploadRoom } from './upload-room.ts';

/** A book is a folder named by its key. It is filled under a draft's name, and renamed when whole. */
const KEY = /^[0-9a-f]{32}$/;
const DRAFT = /^\.upload-(\d+)-[0-9a-f]{32}$/;
const ARCHIVE = 'book.zip';
const RECORD = 'book.json';
const MAX_AT_ONCE = 4;
/** One good page among the first few shows that these are pictures. */
const PAGES_TRIED = 5;

const recordSchema = z.object({ title: z.string() });

/** The books that visitors have added. The folder is the only record, so processes can share it. */
export class Uploads {
  readonly #folder: string;
  readonly #engine: Engine;
  readonly #salt: string;
  readonly #room: UploadRoom;
  readonly #published = new Map<string, Promise<ServedItem>>();
  #arriving = 0;

  constructor(folder: string, engine: Engine, salt: string, limit = DEFAULT_UPLOADS_BYTES) {
    this.#folder = resolve(folder);
    this.#engine = engine;
    this.#salt = salt;
    this.#room = new UploadRoom(this.#folder, limit);
  }

  /** Makes the folder, and clears what a process that was killed left in it. */
  async prepare(): Promise<void> {
    try {
      await makeFolder(this.#folder);
      for (const name of await readdir(this.#folder)) {
        const owner = Number(DRAFT.exec(name)?.[1]);
        if (owner && (owner === process.pid || !isRunning(owner)))
          await rm(join(this.#folder, name), { recursive: true, force: true });
      }
    } catch (error) {
      throw withFileName(this.#folder, diskError(error));
    }
  }

  holds(path: string): boolean {
    return (
      isWithin(path, this.#folder) &&
      KEY.test(path.slice(this.#folder.length + 1).split(/[\\/]/)[0] ?? '')
    );
  }

  /** The oldest first. */
  async list(onWarning: (warning: Cause) => void): Promise<ServedItem[]> {
    const items: ServedItem[] = [];
    for (const key of (await readdir(this.#folder).catch(() => [])).filter((name) =>
      KEY.test(name),
    )) {
      const publishing = this.#published.get(key) ?? this.#toServedItem(key);
      this.#published.set(key, publishing);
      await publishing.then(
        (each) => items.push(each),
        (error: unknown) => {
          // The cause may pass, so the next listing tries again.
          this.#published.delete(key);
          onWarning(about(key, causeOf(error)));
        },
      );
    }
    return items.sort((a, b) => a.card.addedAt - b.card.addedAt);
  }

  /** Returns the new book's key. A bad or broken-off upload leaves nothing. */
  async receive(request: Request): Promise<string> {
    if (this.#arriving >= MAX_AT_ONCE)
      throw new ZipleafError('cancelled', { key: 'tooManyUploads' });
    const key = randomBytes(16).toString('hex');
    const draft = join(this.#folder, `.upload-${process.pid}-${key}`);
    this.#arriving++;
    try {
      await mkdir(draft).catch(rethrow);
      const body = await this.#room.admit(request, draft);
      const { title, fileName } = await receiveForm(request, body, join(draft, ARCHIVE));
      await this.#check(join(draft, ARCHIVE), fileName || ARCHIVE);
      const record = JSON.stringify({ title: title || archiveTitle(fileName || ARCHIVE) });
      await writeFile(join(draft, RECORD), record, { flush: true }).catch(rethrow);
      await this.#room.settle(draft);
      await rename(draft, join(this.#folder, key)).catch(rethrow);
      return key;
    } finally {
      this.#arriving--;
      await discard(draft);
    }
  }

  async #check(path: string, shownName: string): Promise<void> {
    let item: Item | undefined;
    try {
      item = await this.#engine.list(path);
      if (item.openedAtPicture) throw new ZipleafError('unsupported', { key: 'onePicture' });
      if (item.pages.length === 0) throw new ZipleafError('no-pages', { key: 'onlyFilms' });
      if (item.isTruncated) throw new ZipleafError('damaged', { key: 'cutShort' });
      const [listed, items] = [item, this.#engine.visitorItems()];
      const loaded = await items.load(path, () => Promise.resolve(listed));
      const tried = item.pages.slice(0, PAGES_TRIED).map((_, index) => loaded.shape(index));
      const shapes = await Promise.all(tried).finally(() => items.close());
      if (shapes.every(({ problem }) => problem))
        throw new ZipleafError('damaged', { key: 'picturesUnreadable' });
    } catch (error) {
      throw withOtherName(error, ARCHIVE, shownName);
    } finally {
      item?.scratch?.release();
    }
  }

  async #toServedItem(key: string): Promise<ServedItem> {
    const [archive, record] = [join(this.#folder, key, ARCHIVE), join(this.#folder, key, RECORD)];
    const { title } = recordSchema.parse(JSON.parse(await readFile(record, 'utf8')));
    const asBook = (item: Item): Item => ({
      ...item,
      title,
      kind: item.kind === 'album' ? 'book' : item.kind,
    });
    return toServedItem(asBook(await this.#engine.listInBackground(archive)), {
      key,
      salt: this.#salt,
      addedAt: (await stat(archive)).mtimeMs,
      open: async () => asBook(await this.#engine.list(archive)),
    });
  }
}
