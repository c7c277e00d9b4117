import type { RecordedTime } from '../../../shared/model/item.ts';
import { localTimes } from '../../../shared/model/local-times.ts';
import type { LoadedItem } from '../item/loaded-item.ts';

/** Enough to keep the decoders busy, and far fewer than their queue holds. */
const READ_AT_ONCE = 8;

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
    const times = this.#indexes.map((): RecordedTime => ({ taken: null }));
    const rest = this.#indexes.entries();
    const readRest = async (): Promise<void> => {
      for (const [position, index] of rest) {
        if (this.#isStopped()) return;
        // One that cannot be read is reported when its own turn comes.
        const details = await this.#loaded.details(index).catch(() => undefined);
        if (!details) continue;
        const { taken, utcOffset, isUtc, timeZone } = details;
        times[position] = { taken, utcOffset, isUtc, timeZone };
      }
    };
    await Promise.all(Array.from({ length: READ_AT_ONCE }, readRest));
    const local = localTimes(times);
    return new Map(
      this.#indexes.map((index, at) => [index, local[at]?.taken ? local[at] : undefined]),
    );
  }
}
