/** Reads an EPUB's table of contents: a navigation document, or an NCX. */
import type { Cause } from '../../../shared/causes.ts';
import type { ContentsEntry } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { childOf, descendants, type XmlElement } from '../../text/xml/elements.ts';
import { type EpubFiles, hasWord } from './files.ts';

interface Link {
  title: string;
  href: string;
  level: number;
}

function linksIn(list: XmlElement, level: number): Link[] {
  return descendants(list, ({ name }) => name === 'li' || name === 'navPoint').flatMap((point) => {
    const label = childOf(point, 'a') ?? childOf(point, 'navLabel');
    const href = label?.attributes.href ?? childOf(point, 'content')?.attributes.src ?? '';
    const title = label?.text.replace(/[ \t\r\n]+/g, ' ').trim();
    return title ? [{ title, href, level }, ...linksIn(point, level + 1)] : linksIn(point, level);
  });
}

/** `indexes` has the page at which each file of the spine begins. */
export async function readContents(
  file: Entry,
  files: EpubFiles,
  indexes: ReadonlyMap<Entry | undefined, number>,
  warn: (warning: Cause) => void,
): Promise<ContentsEntry[]> {
  const root = await files.document(file, warn);
  const lists = descendants(root, ({ name }) => name === 'nav' || name === 'navMap');
  const list = lists.find(({ attributes }) => hasWord(attributes['epub:type'], 'toc')) ?? lists[0];
  return (list ? linksIn(list, 1) : []).flatMap(({ title, href, level }) => {
    const index = indexes.get(files.find(href, file));
    return index === undefined ? [] : { title, level, index };
  });
}
