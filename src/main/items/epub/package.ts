/** Reads an EPUB's package document, the OPF. */
import type { Cause } from '../../../shared/causes.ts';
import type { Direction, Fields } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { childOf, descendants, type XmlElement } from '../../text/xml/elements.ts';
import { type Field, fieldsOf } from '../xml-fields.ts';
import { type EpubFiles, hasWord } from './files.ts';

const DUBLIN_CORE =
  /^(?:title|creator|contributor|publisher|date|language|subject|description|rights|identifier)$/;
const SIDES = ['left', 'right', 'center'] as const;

export interface SpineItem {
  href: string;
  /** Undefined if the file is missing. */
  entry: Entry | undefined;
  mediaType: string;
  /** The table of contents, or a page outside the reading order. */
  isAuxiliary: boolean;
  side: (typeof SIDES)[number] | undefined;
}

export interface EpubPackage {
  metadata: Fields;
  direction: Direction;
  spine: SpineItem[];
  /** A picture, or a document that shows it. */
  cover: Entry | undefined;
  /** EPUB 3's navigation document, else EPUB 2's NCX. */
  contents: Entry | undefined;
}

/** The first value of a key, or the first that refines one record. */
type MetaFinder = (key: string, about?: XmlElement) => string | undefined;

/** EPUB 2 gives a `meta` a name and content, and EPUB 3 a property and text. */
function metaFinder(records: readonly XmlElement[]): MetaFinder {
  const values = new Map<string, string>();
  for (const { attributes, text } of records.toReversed()) {
    const { name, property, refines = '', content = text } = attributes;
    for (const about of ['', refines]) values.set(`${name ?? property} ${about}`, content.trim());
  }
  return (key, about) => values.get(`${key} ${about ? `#${about.attributes.id}` : ''}`);
}

function seriesIn(records: XmlElement[], metaOf: MetaFinder): Field[] {
  const collection = records.find(
    (record) =>
      record.attributes.property === 'belongs-to-collection' &&
      metaOf('collection-type', record) !== 'set',
  );
  const [series = '', number = ''] = collection
    ? [collection.text, metaOf('group-position', collection)]
    : [metaOf('calibre:series'), metaOf('calibre:series_index')];
  return [
    ['series', series],
    ['number', series && number.replace(/\.0+$/, '')],
  ];
}

function metadataOf(records: XmlElement[], metaOf: MetaFinder): Fields {
  const isMainTitle = (record: XmlElement): number =>
    Number(metaOf('title-type', record) === 'main');
  const fields = records
    .filter(({ name }) => DUBLIN_CORE.test(name.toLowerCase()))
    .sort((a, b) => isMainTitle(b) - isMainTitle(a))
    .map(({ name, text }): Field => [name.toLowerCase(), text.replace(/[ \t\r\n]+/g, ' ')]);
  return fieldsOf([...fields, ...seriesIn(records, metaOf)]);
}

function directionOf(spine: XmlElement | undefined, metaOf: MetaFinder): Direction {
  const declared = spine?.attributes['page-progression-direction']?.trim().toLowerCase();
  if (declared === 'ltr' || declared === 'rtl') return declared;
  // Kindle's tools say it this way.
  return metaOf('primary-writing-mode')?.endsWith('-rl') ? 'rtl' : 'ltr';
}

export async function readPackage(
  opf: Entry,
  files: EpubFiles,
  warnings: Cause[],
): Promise<EpubPackage> {
  const root = await files.required(opf, warnings);
  const named = (wanted: string): XmlElement['attributes'][] =>
    descendants(root, ({ name }) => name === wanted).map(({ attributes }) => attributes);
  const fileOf = (link?: XmlElement['attributes']): Entry | undefined =>
    link?.href ? files.find(link.href, opf) : undefined;

  // The oldest files wrap their records in dc-metadata and x-metadata.
  const records = descendants(
    childOf(root, 'metadata') ?? root,
    ({ name }) => !name.endsWith('metadata'),
  );
  const metaOf = metaFinder(records);
  const manifest = named('item');
  const byId = new Map(manifest.map((item) => [item.id ?? '', item]));
  const spine = childOf(root, 'spine');
  return {
    metadata: metadataOf(records, metaOf),
    direction: directionOf(spine, metaOf),
    spine: named('itemref').map(({ idref = '', linear, properties }) => {
      const item = byId.get(idref);
      return {
        href: item?.href ?? idref,
        entry: fileOf(item),
        mediaType: item?.['media-type'] ?? '',
        isAuxiliary: linear === 'no' || hasWord(item?.properties, 'nav'),
        side: SIDES.find((side) => hasWord(properties, `page-spread-${side}`)),
      };
    }),
    cover: fileOf(
      manifest.find(({ properties }) => hasWord(properties, 'cover-image')) ??
        byId.get(metaOf('cover') ?? '') ??
        named('reference').find(({ type }) => type === 'cover'),
    ),
    contents: fileOf(
      manifest.find(({ properties }) => hasWord(properties, 'nav')) ??
        manifest.find((item) => item['media-type'] === 'application/x-dtbncx+xml'),
    ),
  };
}
