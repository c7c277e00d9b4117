/** XMP, as the IPTC fields that it stands for. The engine reads sidecars with it: keep sharp out. */
import { SaxesParser, type SaxesTagNS } from 'saxes';
import { escapeBareAmpersands } from '../../../shared/files/xml.ts';
import { MAX_SIDECAR_BYTES } from '../../../shared/limits.ts';
import type { IptcName } from '../../../shared/model/iptc.ts';
import type { Fields, Supplement } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import { decodeText } from '../../containers/decode-text.ts';
import { firstTaken, parseDateTime } from './dates.ts';
import { parseDegrees } from './position.ts';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const DC = 'http://purl.org/dc/elements/1.1/';
const PHOTOSHOP = 'http://ns.adobe.com/photoshop/1.0/';
const EXIF = 'http://ns.adobe.com/exif/1.0/';
const XMP = 'http://ns.adobe.com/xap/1.0/';
const IPTC_CORE = 'http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/';

/** Datasets 92 and 100, the sublocation and the country's code, go by their numbers. */
const FIELDS: [field: IptcName | `2#${string}`, property: string][] = [
  ['title', `${DC}title`],
  ['urgency', `${PHOTOSHOP}Urgency`],
  ['category', `${PHOTOSHOP}Category`],
  ['subcategories', `${PHOTOSHOP}SupplementalCategories`],
  ['subject', `${DC}subject`],
  ['specialInstructions', `${PHOTOSHOP}Instructions`],
  ['authorByline', `${DC}creator`],
  ['authorTitle', `${PHOTOSHOP}AuthorsPosition`],
  ['city', `${PHOTOSHOP}City`],
  ['2#092', `${IPTC_CORE}Location`],
  ['state', `${PHOTOSHOP}State`],
  ['2#100', `${IPTC_CORE}CountryCode`],
  ['country', `${PHOTOSHOP}Country`],
  ['OTR', `${PHOTOSHOP}TransmissionReference`],
  ['headline', `${PHOTOSHOP}Headline`],
  ['source', `${PHOTOSHOP}Credit`],
  ['photoSource', `${PHOTOSHOP}Source`],
  ['copyright', `${DC}rights`],
  ['caption', `${DC}description`],
  ['captionWriter', `${PHOTOSHOP}CaptionWriter`],
];
const DATE_CREATED = `${PHOTOSHOP}DateCreated`;
const TAKEN = [
  `${EXIF}DateTimeOriginal`,
  DATE_CREATED,
  `${XMP}CreateDate`,
  `${EXIF}DateTimeDigitized`,
];

/** Where Picasa and Lightroom, Windows, and ACDSee put the name of a face, deep in a list of regions. */
const FACE_NAMES = [
  'http://www.metadataworkinggroup.com/schemas/regions/Name',
  'http://ns.microsoft.com/photo/1.2/t/Region#PersonDisplayName',
  'http://ns.acdsee.com/regions/Name',
];
const PEOPLE = 'http://iptc.org/std/Iptc4xmpExt/2008-02-29/PersonInImage';

/** The parser looks a prefix up through every open element, so depth costs its square. */
const MAX_DEPTH = 64;

type Properties = Map<string, string[]>;

/** The picture's own properties. Those nested in a structure describe something else, except for faces. */
function readProperties(xml: string): Properties {
  const properties: Properties = new Map();
  /** The open elements, from `rdf:RDF` down: a description, a property, a list, an item. */
  const path: string[] = [];
  let depth = 0;
  let text = '';

  function add(property: string, raw: string, replaces = false): void {
    const value = raw.trim();
    if (!value) return;
    const values = properties.get(property);
    if (values && !replaces) values.push(value);
    else properties.set(property, [value]);
  }

  function close(tag: SaxesTagNS): void {
    const [, , property = '', list] = path;
    if (FACE_NAMES.includes(tag.uri + tag.local)) add(PEOPLE, text);
    if (path.length === 3) add(property, text);
    if (path.length !== 5 || path[4] !== `${RDF}li`) return;
    // Of several languages, the default one is kept, else the first.
    const isDefault = tag.attributes['xml:lang']?.value === 'x-default';
    if (list !== `${RDF}Alt`) add(property, text);
    else if (isDefault || !properties.has(property)) add(property, text, true);
  }

  const parser = new SaxesParser({ xmlns: true });
  // Packets are often padded with NULs or followed by stray bytes. A handler would cost an Error for each.
  parser.fail = () => parser;
  parser.on('text', (piece) => (text += piece));
  parser.on('cdata', (piece) => (text += piece));
  parser.on('opentag', (tag) => {
    if (++depth > MAX_DEPTH) throw new RangeError('nested too deeply');
    text = '';
    const name = tag.uri + tag.local;
    if (path.length > 0 || name === `${RDF}RDF`) path.push(name);
    for (const { uri, local, value } of Object.values(tag.attributes)) {
      if (FACE_NAMES.includes(uri + local)) add(PEOPLE, value);
      else if (path.length === 2) add(uri + local, value);
    }
  });
  parser.on('closetag', (tag) => {
    close(tag);
    path.pop();
    depth--;
    text = '';
  });
  try {
    parser.write(escapeBareAmpersands(xml));
  } catch {
    // What came before the damage is kept.
  }
  return properties;
}

export function readXmp(packet: Buffer): Supplement {
  return parseXmp(decodeText(packet.subarray(0, MAX_SIDECAR_BYTES)));
}

/** A packet that cannot be read says nothing. */
export function parseXmp(xml: string): Supplement {
  const properties = readProperties(xml);
  const iptc: Fields = {};
  for (const [field, property] of FIELDS) {
    const values = properties.get(property);
    if (values) iptc[field] = values;
  }
  const first = (property: string): string | undefined => properties.get(property)?.[0];
  const date = /^\d{4}-\d\d-\d\d/.exec(first(DATE_CREATED) ?? '')?.[0];
  if (date) iptc.cdate = [date.replaceAll('-', '')];
  const degrees = (name: string): number =>
    parseDegrees(first(EXIF + name), first(`${EXIF}${name}Ref`));
  return {
    ...firstTaken(TAKEN.map((property) => parseDateTime(first(property)))),
    iptc,
    people: properties.get(PEOPLE),
    position: positionOf(degrees('GPSLatitude'), degrees('GPSLongitude')),
  };
}
