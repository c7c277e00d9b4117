import { randomInt } from 'node:crypto';
import { keyIn, servedId } from '../../../shared/addresses.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { digest } from '../../library/fingerprint.ts';
import { type Publication, salted } from './publication.ts';

export interface ServedPage {
  publication: Publication;
  index: number;
}

export function nothingHere(): ZipleafError {
  return new ZipleafError('not-found', 'There is nothing at this address');
}

/** All that is served at one moment. Its pages, end to end, also make one item: "everything". */
export class Edition {
  readonly publications: readonly Publication[];
  readonly everythingId: string;
  readonly pageCount: number = 0;
  readonly #byKey: Map<string, Publication>;
  /** Where each publication starts in everything. */
  readonly #starts: number[] = [];
  readonly #places = new Map<string, number>();

  constructor(salt: string, publications: readonly Publication[]) {
    this.publications = publications;
    this.#byKey = new Map(publications.map((publication) => [publication.key, publication]));
    for (const { pictureIds } of publications) {
      this.#starts.push(this.pageCount);
      for (const id of pictureIds) this.#places.set(id, this.pageCount++);
    }
    const version = digest(publications.map(({ id }) => id).join());
    this.everythingId = servedId(salted(salt, 'everything').slice(0, 32), digest(''), version);
  }

  /** These three take a key, or an id of any version. */
  isEverything(id: string): boolean {
    return keyIn(id) === keyIn(this.everythingId);
  }

  has(id: string): boolean {
    return this.isEverything(id) || this.#byKey.has(keyIn(id));
  }

  publication(id: string): Publication {
    const publication = this.#byKey.get(keyIn(id));
    if (!publication) throw nothingHere();
    return publication;
  }

  startOf(publication: Publication): number {
    return this.#starts[this.publications.indexOf(publication)] ?? 0;
  }

  /** A page of a publication, or of everything. */
  page(id: string, index: number): ServedPage {
    const page = this.isEverything(id)
      ? this.#at(index)
      : { publication: this.publication(id), index };
    if (page.index >= page.publication.pageNames.length) throw nothingHere();
    return page;
  }

  picture(pictureId: string): ServedPage {
    const place = this.#places.get(pictureId);
    if (place === undefined) throw nothingHere();
    return this.#at(place);
  }

  randomPicture(): string {
    return pictureIdOf(this.#at(randomInt(Math.max(1, this.pageCount))));
  }

  #at(place: number): ServedPage {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.#starts[middle] ?? 0) <= place) low = middle;
      else high = middle - 1;
    }
    const publication = this.publications[low];
    if (!publication) throw nothingHere();
    return { publication, index: place - (this.#starts[low] ?? 0) };
  }
}

export function pictureIdOf({ publication, index }: ServedPage): string {
  return publication.pictureIds[index] ?? '';
}
