import { isDeepStrictEqual } from 'node:util';
import { baseName } from '../../../shared/files/names.ts';
import { isPart } from '../../items/item.ts';
import type { PageRef } from '../db/marks.ts';
import { placeOf, sampleIndexes, versionWithSidecars } from '../ids.ts';
import type { Looking } from './likeness.ts';

/** Keeps the samples by which an item will be recognised after its next change. */
export class Sampler {
  readonly #looking: Looking;
  readonly #identity: string;
  #version: string | undefined;

  constructor(looking: Looking, identity: string) {
    this.#looking = looking;
    this.#identity = identity;
  }

  /** False for a part, and for a listing that was left open while its files changed. */
  isCurrent(): boolean {
    const { item, sightings } = this.#looking;
    if (isPart(item)) return false;
    this.#version ??= versionWithSidecars(item);
    return sightings.where('place', placeOf(item))[0]?.version === this.#version;
  }

  /** The pages to hash and save. None if those that are stored still hold. */
  due(): number[] {
    const { item, refs, sightings } = this.#looking;
    const { pageCount, samples } = sightings.samplesOf(this.#identity);
    const holds = ({ pageIndex, ...stored }: PageRef): boolean => {
      const { pageName, size, checksum, hash } = refs.refTo(pageIndex);
      const isSame = checksum ? checksum === stored.checksum : hash === stored.hash;
      return (
        !!stored.hash && isSame && size === stored.size && baseName(pageName) === stored.pageName
      );
    };
    const isSampled = isPart(item)
      ? pageCount > 0 || samples.some(({ hash }) => hash)
      : (pageCount === item.pages.length && samples.every(holds)) || !this.isCurrent();
    return isSampled ? [] : sampleIndexes(item);
  }

  save(): void {
    const { item, refs, sightings } = this.#looking;
    const stored = sightings.samplesOf(this.#identity);
    const samples = this.due().map((index) => {
      const ref = refs.refTo(index);
      // A listing that has unpacked nothing must not lose the hashes of an earlier opening.
      ref.hash ??=
        stored.samples.find(({ checksum }) => checksum && checksum === ref.checksum)?.hash ?? null;
      // Without its folder, which packing an archive again may add or drop.
      return { ...ref, pageName: baseName(ref.pageName), checksum: ref.checksum ?? null };
    });
    const now = { pageCount: isPart(item) ? 0 : item.pages.length, samples };
    if (samples.length > 0 && !isDeepStrictEqual(now, stored))
      sightings.setSamples(this.#identity, now);
  }
}
