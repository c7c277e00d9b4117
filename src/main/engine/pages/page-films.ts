import { statSync } from 'node:fs';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { extensionOf } from '../../../shared/files/names.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import { checkUnpackedSize, type Entry } from '../../containers/container.ts';
import { spanInPlace } from '../../containers/read.ts';
import type { Scratch } from '../../containers/scratch.ts';
import type { FileSpan } from '../../containers/span.ts';
import type { PageIndex } from './page-index.ts';

/** Browsers play a MOV or a 3GP only under MP4's type, and an MKV under WebM's. */
export function filmType({ name }: Entry): string {
  return ['webm', 'mkv'].includes(extensionOf(name)) ? 'video/webm' : 'video/mp4';
}

/** One item's films, placed where a player can seek in them. */
export class PageFilms {
  readonly #index: PageIndex;
  readonly #scratch: Scratch;
  readonly #isEncrypted: boolean;
  /** The copies of those that are compressed. Each is written when it is first read. */
  readonly #spooled = new Map<number, FileSpan>();

  constructor(index: PageIndex, scratch: Scratch, isEncrypted: boolean) {
    this.#index = index;
    this.#scratch = scratch;
    this.#isEncrypted = isEncrypted;
  }

  entry(index: number): Entry {
    const entry = this.#index.entry(index);
    if (isFilmName(entry.name)) return entry;
    throw new ZipleafError('not-found', { key: 'notFilm' }, entry.name);
  }

  async seekable(index: number): Promise<Entry> {
    await this.#index.source(index);
    const entry = this.entry(index);
    try {
      const span = (await spanInPlace(entry.location)) ?? this.#spool(index, entry);
      return { ...entry, location: { format: 'plain', span } };
    } catch (error) {
      throw withFileName(entry.name, error);
    }
  }

  /** How much of a film has been unpacked, from 0 to 1. Null if that is not under way. */
  progress(index: number): number | null {
    const span = this.#spooled.get(index);
    const written = span && statSync(span.path, { throwIfNoEntry: false })?.size;
    return span && written !== undefined && written < span.size ? written / span.size : null;
  }

  #spool(index: number, entry: Entry): FileSpan {
    checkUnpackedSize(entry.size);
    const span = this.#spooled.get(index) ?? this.#scratch.spool(entry, this.#isEncrypted);
    this.#spooled.set(index, span);
    return span;
  }
}
