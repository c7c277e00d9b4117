import type { ItemSummary } from '../../../shared/model/item.ts';
import type { Source } from './original.ts';

/** What is needed to bind some pages of an item into one new book: a PDF or a CBZ. */
export interface Binding extends Source {
  /** The title, and the direction and rotations that carry over. */
  summary: ItemSummary;
  indexes: readonly number[];
  /** Pages are resampled, for a smaller file. */
  isSmaller: boolean;
  /** Reads the pages in order and gives those that can be read. It throws if there is to be no file. */
  eachPage: <T>(read: (index: number) => Promise<T>) => AsyncIterable<[index: number, page: T]>;
}
