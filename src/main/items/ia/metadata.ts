/** A book's record: meta.xml, with MARC and Dublin Core filling the gaps under its names. */
import type { Cause } from '../../../shared/causes.ts';
import { MAX_RECORD_BYTES } from '../../../shared/limits.ts';
import type { Direction, Fields } from '../../../shared/model/item.ts';
import { checkBytes, type Entry } from '../../containers/container.ts';
import { streamEntry } from '../../containers/read.ts';
import { readElements, type XmlElement } from '../../text/xml/elements.ts';
import { orWarn } from '../item.ts';
import { fieldsOf, readFields } from '../xml-fields.ts';

/** MARC 21 tags, the subfields to take from them, and what to put between those. */
const MARC_FIELDS: [name: string, tags: string[], codes: string, joiner?: string][] = [
  ['title', ['245'], 'abnp'],
  ['creator', ['100', '110', '111', '700', '710'], 'abcqd'],
  ['edition', ['250'], 'a'],
  ['publisher', ['260', '264'], 'ab'],
  ['date', ['260', '264'], 'c'],
  ['description', ['520', '500'], 'a'],
  ['subject', ['600', '610', '650', '651'], 'avxyz', ' -- '],
  ['call_number', ['050', '090'], 'ab'],
  ['lccn', ['010'], 'a'],
  ['isbn', ['020'], 'a'],
];

const DUBLIN_CORE_FIELDS = [
  'title',
  'creator',
  'publisher',
  'date',
  'language',
  'subject',
  'description',
  'rights',
];

/** Cataloguers end each part with punctuation for the next. An initial's stop is kept. */
function withoutPunctuation(text: string): string {
  return text.replace(/[/:;,=]$|(?<!\b\p{Lu})\.$/u, '').trimEnd();
}

function marcValues(field: XmlElement): [name: string, value: string][] {
  const tag = field.attributes.tag ?? '';
  if (tag === '008') return [['language', /^.{35}([a-z]{3})/.exec(field.text)?.[1] ?? '']];
  return MARC_FIELDS.filter(([, tags]) => tags.includes(tag)).map(
    ([name, , codes, joiner = ' ']) => {
      const parts = field.children.filter(({ attributes }) =>
        codes.includes(attributes.code ?? '?'),
      );
      return [name, withoutPunctuation(parts.map(({ text }) => text.trim()).join(joiner))];
    },
  );
}

async function readMarc(file: Entry, warnings: Cause[]): Promise<Fields> {
  const fields = await orWarn(file, warnings, async () => {
    checkBytes(file.size, MAX_RECORD_BYTES);
    // The root may be a collection, of which the first record is the book's.
    for await (const record of readElements(streamEntry(file), ({ name }) => name === 'record'))
      return Object.entries(fieldsOf(record.children.flatMap(marcValues)));
    return [];
  });
  return Object.fromEntries(fields?.map(([name, values]) => [name, [...new Set(values)]]) ?? []);
}

async function readDublinCore(file: Entry, warnings: Cause[]): Promise<Fields> {
  const fields = Object.entries(await readFields(file, warnings));
  return Object.fromEntries(fields.filter(([name]) => DUBLIN_CORE_FIELDS.includes(name)));
}

/** Undefined if the record does not say. */
export function directionOf(metadata: Fields): Direction | undefined {
  const progression = metadata['page-progression']?.[0]?.toLowerCase();
  return progression === 'rl' ? 'rtl' : progression === 'lr' ? 'ltr' : undefined;
}

export interface MetadataFiles {
  meta?: Entry;
  marc?: Entry;
  dublinCore?: Entry;
}

export async function readMetadata(
  { meta, marc, dublinCore }: MetadataFiles,
  warnings: Cause[],
): Promise<Fields> {
  const own = meta && (await readFields(meta, warnings));
  const fromMarc = marc && (await readMarc(marc, warnings));
  const fromDublinCore = dublinCore && (await readDublinCore(dublinCore, warnings));
  return { ...fromDublinCore, ...fromMarc, ...own };
}
