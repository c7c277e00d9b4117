import pLimit from 'p-limit';
import type { RecordedTime } from '../../../shared/model/item.ts';
import { localTimes } from '../../../shared/model/local-times.ts';
import { READS_AT_ONCE } from '../../items/item.ts';
import type { LoadedItem } from '../item/loaded-item.ts';

/** The local times of the pictures that are being saved. */
export class ChosenTimes {
  readonly #loaded: LoadedItem;
  readonly #indexes: readonly number[];
  readonly #isStopped: () => boolean;
  #all: Promise<Map<number, RecordedTime | undefined>> | undefined;

  constructor(loaded: LoadedItem, indexes: readonly number[], isStopped: () => boolean) {
    this.#loaded = loaded;
    this.#indexes = indexes;
    this.#isStopped = isStopped;
  }

  /** The others are read only when a picture has to borrow its zone from them. */
  async of(index: number, recorded: RecordedTime): Promise<RecordedTime> {
    const [alone = recorded] = localTimes([recorded]);
    if (!alone.taken || (alone.utcOffset !== undefined && !alone.isUtc)) return alone;
    return (await (this.#all ??= this.#readAll())).get(index) ?? alone;
  }

  async #readAll(): Promise<Map<number, RecordedTime | undefined>> {
    const times = await pLimit(READS_AT_ONCE).map(this.#indexes, (index) => this.#read(index));
    const local = localTimes(times);
    return new Map(
      this.#indexes.map((index, at) => [index, local[at]?.taken ? local[at] : undefined]),
    );
  }

  async #read(index: number): Promise<RecordedTime> {
    if (this.#isStopped()) return { taken: null };
    // One that cannot be read is reported when its own turn comes.
    const details = await this.#loaded.details(index).catch(() => undefined);
    const { taken = null, utcOffset, isUtc, timeZone } = details ?? {};
    return { taken, utcOffset, isUtc, timeZone };
  }
}
