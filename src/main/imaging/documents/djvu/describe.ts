/** What a DjVu says of itself: its pages, metadata and contents. */
import { unescape as percentDecoded } from 'node:querystring';
import { withoutExtension } from '../../../../shared/files/names.ts';
import type { ContentsEntry, DocumentOutline, Fields } from '../../../../shared/model/item.ts';
import type { EntryBytes } from '../../../containers/read.ts';
import { withRanges } from '../../read-range.ts';
import { type Chunk, unpack, unpackedChunk } from './chunks.ts';
import { type Component, idsIncludedBy, readDirectory, readPage, readShared } from './directory.ts';
import { findProgram } from './djvulibre.ts';

const FIELDS: Partial<Record<string, string>> = {
  ...{ title: 'title', booktitle: 'title', author: 'creator', publisher: 'publisher' },
  ...{ year: 'year', volume: 'volume', subject: 'description', keywords: 'subject' },
};
const ESCAPES: Partial<Record<string, string>> = { n: '\n', t: '\t', r: '\r' };

/** A link names a page by its id, its title or its number, as `#name` or `?page=name`. */
function pageFinder(pages: readonly Component[]): (link: string) => number | undefined {
  const names = pages.flatMap(({ id, name, title = '' }, index) =>
    [title, name, id].map((each) => [each, index] as const),
  );
  const numbers = pages.map((_, index) => [`${index + 1}`, index] as const);
  const indexes = new Map<string, number>([...names, ...numbers]);
  return (link) => {
    const name = link.startsWith('?')
      ? new URLSearchParams(link).get('page')
      : /^#(.+)/.exec(link)?.[1];
    return name ? (indexes.get(name) ?? indexes.get(percentDecoded(name))) : undefined;
  };
}

/** Each entry has its number of children, its title and its link. Damage keeps those before it. */
function contentsIn(outline: Buffer, pages: readonly Component[]): ContentsEntry[] {
  const findPage = pageFinder(pages);
  const entries: (Omit<ContentsEntry, 'index'> & { index: number | undefined })[] = [];
  /** How many children each of the entry's ancestors has yet to list. */
  const left: number[] = [];
  for (let at = 2; at + 4 <= outline.length;) {
    const linkAt = at + 4 + outline.readUInt16BE(at + 2);
    if (linkAt + 3 > outline.length) break;
    const end = linkAt + 3 + outline.readUIntBE(linkAt, 3);
    const title = outline.toString('utf8', at + 4, linkAt).trim();
    const index = findPage(outline.toString('utf8', linkAt + 3, end));
    while (left.at(-1) === 0) left.pop();
    entries.push({ title, level: left.length + 1, index });
    if (left.length > 0) left.push((left.pop() ?? 1) - 1);
    left.push(outline.readUInt16LE(at));
    at = end;
  }
  // A heading with no page of its own leads to the first page under it.
  const contents: ContentsEntry[] = [];
  let below: ContentsEntry | undefined;
  for (const { title, level, index: own } of entries.reverse()) {
    const index = own ?? (below && below.level > level ? below.index : undefined);
    if (index !== undefined) contents.push((below = { title, level, index }));
  }
  return contents.reverse();
}

/** From the annotation `(metadata (key "value") …)`, whose strings escape bytes as C does. */
async function metadataIn(chunks: readonly Chunk[]): Promise<Fields> {
  const annotations = (await unpackedChunk(chunks, 'ANT'))?.toString('latin1') ?? '';
  const start = annotations.search(/(?<=\(metadata\b)/);
  const metadata: Fields = {};
  const pairs =
    start < 0 ? [] : annotations.slice(start).matchAll(/\s*\((\w+)\s+"((?:[^"\\]|\\.)*)"\s*\)/gsy);
  for (const [, key = '', escaped = ''] of pairs) {
    const bytes = escaped.replace(
      /\\(?:([0-7]{1,3})|(.))/gs,
      (_, octal?: string, other: string = '') =>
        octal ? String.fromCharCode(parseInt(octal, 8)) : (ESCAPES[other] ?? other),
    );
    const [field, value] = [FIELDS[key.toLowerCase()], String(Buffer.from(bytes, 'latin1')).trim()];
    if (field && value) metadata[field] ??= [value];
  }
  return metadata;
}

/** Programs give a page its file's name for a title, when it has no other. */
function labelOf({ id, name, title }: Component): string | null {
  return title && ![id, name, withoutExtension(name)].includes(title) && !/\.djvu?$/i.test(title)
    ? title
    : null;
}

/** It reads no page but that of a file with only one, so sizes come later. */
export async function describeDjvu(source: EntryBytes): Promise<DocumentOutline> {
  findProgram('ddjvu');
  const directory = await withRanges(source, readDirectory);
  if (!directory) {
    const chunks = await readPage(source);
    return {
      pages: [{ index: 0, size: null, label: null }],
      sharedFiles: idsIncludedBy(chunks).map((id) => ({ id, name: id })),
      metadata: await metadataIn(chunks).catch(() => ({})),
      contents: [],
      isEncrypted: false,
    };
  }
  const { components, pages, outline } = directory;
  const annotations = components.find(({ kind }) => kind === 'annotations');
  const isShared = ({ kind, offset }: Component): boolean =>
    kind !== 'page' && kind !== 'thumbnails' && offset === undefined;
  // A book reads well enough without either.
  const metadata = await (annotations &&
    readShared(source, annotations.id)
      .then(metadataIn)
      .catch(() => undefined));
  const unpacked = await (outline && unpack(outline).catch(() => undefined));
  return {
    pages: pages.map((page, index) => ({
      ...{ index, size: null, label: labelOf(page) },
      file: page.offset === undefined ? page.name : undefined,
    })),
    sharedFiles: components.filter(isShared).map(({ id, name }) => ({ id, name })),
    metadata: metadata ?? {},
    contents: unpacked ? contentsIn(unpacked, pages) : [],
    isEncrypted: false,
  };
}
