import type { ContentsEntry, Fields, Size } from './model.ts';

export type DocumentFormat = 'pdf' | 'tiff';

/** What one file of many pages says of itself. */
export interface DocumentOutline {
  /** `index` is the page's place in the file. */
  pages: { index: number; size: Size | null; label: string | null }[];
  metadata: Fields;
  contents: ContentsEntry[];
  /** Whether it took a password to open. */
  isSecret: boolean;
}
