/** Finds the pictures that an EPUB's spine shows. */
import pLimit from 'p-limit';
import { about, type Cause } from '../../../shared/causes.ts';
import { extensionOf, isPictureName } from '../../../shared/files/names.ts';
import type { Entry } from '../../containers/container.ts';
import type { XmlElement } from '../../text/xml/elements.ts';
import { orWarn, READS_AT_ONCE } from '../item.ts';
import { type EpubFiles, readDocument } from './files.ts';
import type { SpineItem } from './package.ts';

/** Comics are sold with a colophon or a page of credits in text. More than this is a book of text. */
const MAX_TEXT_SHARE = 0.1;
const MAX_LETTERS = 5000;
const UNSEEN_ELEMENTS = ['head', 'title', 'desc', 'metadata', 'style', 'script'];

export interface Shown {
  item: SpineItem;
  pictures: Entry[];
  letters: number;
}

function isHidden({ attributes: { hidden, style = '' } }: XmlElement): boolean {
  return hidden !== undefined || /display\s*:\s*none/i.test(style);
}

/** Digits are not counted, as a page's number is no reason to refuse a book. */
function lettersIn(element: XmlElement): number {
  if (UNSEEN_ELEMENTS.includes(element.name.toLowerCase()) || isHidden(element)) return 0;
  const count = ({ text }: XmlElement): number => text.replace(/\P{L}+/gu, '').length;
  // An element's text includes its children's.
  return element.children.reduce(
    (letters, child) => letters - count(child) + lettersIn(child),
    count(element),
  );
}

function pictureLinksIn(element: XmlElement): string[] {
  const { name, attributes, children } = element;
  if (isHidden(element)) return [];
  const link =
    /^(?:img|image|object)$/i.test(name) &&
    Object.entries(attributes).find(([key]) => /^(?:src|data|(?:\w+:)?href)$/i.test(key))?.[1];
  return link ? [link] : children.flatMap(pictureLinksIn);
}

async function readShown(
  document: Entry,
  files: EpubFiles,
  warnings: Cause[],
  followsSvg = true,
): Promise<Omit<Shown, 'item'>> {
  const root = await orWarn(document, warnings, () => readDocument(document));
  if (!root) return { pictures: [], letters: 0 };
  const pictures: Entry[] = [];
  for (const link of pictureLinksIn(root)) {
    const entry = files.find(link, document);
    if (!entry)
      warnings.push(about(document.name, { key: 'pictureMissing', name: link.slice(0, 80) }));
    else if (extensionOf(entry.name) !== 'svg') pictures.push(entry);
    else if (followsSvg)
      pictures.push(...(await readShown(entry, files, warnings, false)).pictures);
  }
  // Panel-by-panel views repeat the page's picture.
  return { pictures: [...new Set(pictures)], letters: lettersIn(root) };
}

/** What each item of the spine shows. Null for a book of text, as soon as that is clear. */
export async function readSpine(
  spine: readonly SpineItem[],
  files: EpubFiles,
  warnings: Cause[],
): Promise<Shown[] | null> {
  const text = { pages: 0, letters: 0 };
  const isBookOfText = (): boolean =>
    text.letters > MAX_LETTERS || text.pages > spine.length * MAX_TEXT_SHARE;

  const read = await pLimit(READS_AT_ONCE).map(spine, async (item) => {
    const { entry, mediaType, href, isAuxiliary } = item;
    const found = { item, pictures: [] as Entry[], letters: 0, warnings: [] as Cause[] };
    if (!entry) return { ...found, warnings: [{ key: 'pageMissing', name: href } as const] };
    if (/^image\/(?!svg)/.test(mediaType) || isPictureName(entry.name))
      return { ...found, pictures: [entry] };
    if (isBookOfText()) return found;
    const shown = await readShown(entry, files, found.warnings);
    if (shown.letters > 0 && isAuxiliary) return found;
    text.letters += shown.letters;
    text.pages += Math.sign(shown.letters);
    return { ...found, ...shown };
  });
  if (isBookOfText()) return null;
  for (const each of read) {
    warnings.push(...each.warnings);
    if (each.letters > 0) warnings.push({ key: 'textNotShown', name: each.item.href });
  }
  return read;
}
