/** Reads ComicInfo.xml, the description that comic readers share. */

import type { ContentsEntry, Fields } from '../../shared/model/item.ts';
import type { Entry } from '../containers/container.ts';
import { nameDecoderFor } from '../containers/name-encoding.ts';
import { readHead } from '../containers/read.ts';
import { markedEncoding } from '../text/xml/decode.ts';
import { readElements, type XmlElement } from '../text/xml/elements.ts';
import { orWarn } from './item.ts';

const MAX_BYTES = 8 * 2 ** 20;
/** Western text is read byte by byte, which also mends a file that mixes it with UTF-8. */
const WESTERN = ['cp437', 'cp850', 'windows-1252'];

export interface ComicInfo {
  metadata: Fields;
  bookmarks: ContentsEntry[];
}

/** A stray byte must not have the rest read in a code page. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const foreign = String(bytes).match(/[^\0-\x7f]/gu) ?? [];
  return 3 * foreign.filter((character) => character === '\ufffd').length <= foreign.length;
}

/** Taggers write their system's code page and declare none, or declare UTF-8 all the same. */
async function* withGuessedEncoding(bytes: Buffer): AsyncGenerator<Buffer> {
  if (isMostlyUtf8(bytes) || markedEncoding(bytes)) {
    yield bytes;
    return;
  }
  const values = bytes.toString('latin1').split(/[<>"]/);
  const { encoding, decode } = await nameDecoderFor(
    values.map((text) => Buffer.from(text, 'latin1')),
  );
  yield encoding && !WESTERN.includes(encoding) ? Buffer.from(decode(bytes)) : bytes;
}

function bookmarksIn(pages: XmlElement): ContentsEntry[] {
  return pages.children.flatMap(({ attributes: { Image = '', Bookmark = '' } }) =>
    /^\d+$/.test(Image) && Bookmark.trim()
      ? { title: Bookmark.trim(), level: 1, index: Number(Image) }
      : [],
  );
}

/** Damage keeps what came before it, and adds a warning. */
export async function readComicInfo(entry: Entry, warnings: string[]): Promise<ComicInfo> {
  const fields = new Map<string, string[]>();
  let bookmarks: ContentsEntry[] = [];
  await orWarn(entry, warnings, async () => {
    const bytes = withGuessedEncoding(await readHead(entry, MAX_BYTES));
    for await (const element of readElements(bytes, (_, depth) => depth === 1)) {
      const name = element.name.toLowerCase().replace(/^writer$/, 'creator');
      const value = element.text.trim();
      if (name === 'pages') bookmarks = bookmarksIn(element);
      if (value) fields.set(name, [...(fields.get(name) ?? []), value]);
    }
  });
  return { metadata: Object.fromEntries(fields), bookmarks };
}
