/** Reads ComicInfo.xml, the description that comic readers share. */

import type { Cause } from '../../shared/causes.ts';
import { MAX_RECORD_BYTES } from '../../shared/limits.ts';
import type { ContentsEntry, Fields } from '../../shared/model/item.ts';
import type { Entry } from '../containers/container.ts';
import { readText } from '../containers/read-text.ts';
import type { XmlElement } from '../text/xml/elements.ts';
import { readLooseElements } from '../text/xml/loose.ts';
import { type Item, orWarn } from './item.ts';
import { type Field, fieldsOf } from './xml-fields.ts';

export interface ComicInfo extends Pick<Item, 'cover' | 'deletedPages' | 'doublePages'> {
  metadata: Fields;
  bookmarks: ContentsEntry[];
}

interface PageRecord {
  index: number;
  types: string[];
  isDouble: boolean;
  bookmark: string;
}

function pageRecordsIn(pages: XmlElement, pageCount: number): PageRecord[] {
  return pages.children
    .flatMap(({ attributes }) => {
      const {
        image = '',
        type = '',
        doublepage = '',
        bookmark = '',
      } = Object.fromEntries(
        Object.entries(attributes).map(([name, value]) => [name.toLowerCase(), value?.trim()]),
      );
      if (!/^\d+$/.test(image) || Number(image) >= pageCount) return [];
      const types = type.toLowerCase().split(/[\s,]+/);
      return { index: Number(image), types, isDouble: /^(?:true|1)$/i.test(doublepage), bookmark };
    })
    .sort((a, b) => a.index - b.index);
}

function marksOf(records: PageRecord[], pageCount: number): Omit<ComicInfo, 'metadata'> {
  const ofType = (type: string): number[] =>
    records.filter(({ types }) => types.includes(type)).map(({ index }) => index);
  const deleted = new Set(ofType('deleted'));
  // Something must be left to show.
  if (deleted.size === pageCount) deleted.clear();
  let firstKept = 0;
  while (deleted.has(firstKept)) firstKept++;
  return {
    cover: ofType('frontcover')[0] ?? firstKept,
    deletedPages: [...deleted],
    doublePages: records.filter(({ isDouble }) => isDouble).map(({ index }) => index),
    bookmarks: records.flatMap(({ bookmark: title, index }) =>
      title ? { title, level: 1, index } : [],
    ),
  };
}

/** Damage keeps what came before it, and adds a warning. */
export async function readComicInfo(
  entry: Entry,
  pageCount: number,
  warnings: Cause[],
): Promise<ComicInfo> {
  const fields: Field[] = [];
  let records: PageRecord[] = [];
  await orWarn(entry, warnings, async (warn) => {
    const xml = await readText(entry, MAX_RECORD_BYTES, warn);
    for await (const element of readLooseElements(xml, (_, depth) => depth === 1)) {
      const name = element.name.toLowerCase().replace(/^writer$/, 'creator');
      if (name === 'pages') records = pageRecordsIn(element, pageCount);
      fields.push([name, element.text]);
    }
  });
  return { metadata: fieldsOf(fields), ...marksOf(records, pageCount) };
}
