/** Finds the pictures that an EPUB's spine shows, and tells a comic from a book of text. */
import pLimit from 'p-limit';
import type { Cause } from '../../../shared/causes.ts';
import { isPictureName } from '../../../shared/files/names.ts';
import { MAX_EPUB_MARKUP_BYTES } from '../../../shared/limits.ts';
import { checkBytes, checkEntryCount, type Entry } from '../../containers/container.ts';
import { READS_AT_ONCE } from '../item.ts';
import type { EpubFiles } from './files.ts';
import type { SpineItem } from './package.ts';
import { type PageContent, PageReader } from './page.ts';

/** Comics are sold with a title page, credits and a colophon in text. More than this is a book of text. */
const MAX_TEXT = {
  pages: 3,
  share: 0.1,
  letters: 20_000,
  pagesPerPicture: 0.5,
  lettersPerPicture: 700,
};
/** A book that has lost its pictures would have one for every page. */
const MAX_WARNINGS = 20;
const NOTHING: PageContent = { pictures: [], letters: 0, warnings: [] };

export interface Shown extends PageContent {
  item: SpineItem;
}

function isPicture({ entry, mediaType }: SpineItem): boolean {
  return /^image\/(?!svg)/.test(mediaType) || isPictureName(entry?.name ?? '');
}

/** What each item of the spine shows. Null for a book of text, as soon as that is clear. */
export async function readSpine(
  spine: readonly SpineItem[],
  files: EpubFiles,
  warnings: Cause[],
): Promise<Shown[] | null> {
  const documents = new Set(
    spine.flatMap((item): Entry | [] => (!isPicture(item) && item.entry) || []),
  );
  checkBytes(
    [...documents].reduce((sum, { size }) => sum + size, 0),
    MAX_EPUB_MARKUP_BYTES,
  );

  const reader = new PageReader(files);
  const total = { textPages: 0, letters: 0, pictures: 0 };
  const hasMuchText = (): boolean =>
    total.letters > MAX_TEXT.letters ||
    total.textPages > Math.max(MAX_TEXT.pages, spine.length * MAX_TEXT.share);
  const contentOf = async (item: SpineItem): Promise<PageContent> => {
    const { entry, href, isAuxiliary } = item;
    if (!entry) return { ...NOTHING, warnings: [{ key: 'pageMissing', name: href }] };
    if (isPicture(item)) return { ...NOTHING, pictures: [entry] };
    const content = hasMuchText() ? NOTHING : await reader.read(entry);
    return content.letters > 0 && isAuxiliary ? NOTHING : content;
  };
  const limit = pLimit(READS_AT_ONCE);
  const shown = await limit
    .map(spine, async (item) => {
      const content = await contentOf(item);
      total.letters += content.letters;
      total.textPages += Math.sign(content.letters);
      checkEntryCount((total.pictures += content.pictures.length));
      return { item, ...content };
    })
    .finally(() => limit.clearQueue());

  const wordless = shown.reduce(
    (sum, { pictures, letters }) => sum + (letters > 0 ? 0 : pictures.length),
    0,
  );
  const hasFewPictures =
    total.textPages > wordless * MAX_TEXT.pagesPerPicture ||
    total.letters > wordless * MAX_TEXT.lettersPerPicture;
  if (hasMuchText() || hasFewPictures) return null;
  const found = shown
    .values()
    .flatMap(({ item, letters, warnings: own }): Cause[] =>
      letters > 0 ? [...own, { key: 'textNotShown', name: item.href }] : own,
    );
  warnings.push(...reader.warnings.slice(0, MAX_WARNINGS), ...found.take(MAX_WARNINGS));
  return shown;
}
