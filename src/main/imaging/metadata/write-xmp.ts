/** Writes a description as XMP: as a packet of its own, or into one that a file has. */
import { element, type Markup } from '../../../shared/text/markup.ts';
import { type Description, offsetText } from './description.ts';

const NAMESPACES = {
  dc: 'http://purl.org/dc/elements/1.1/',
  exif: 'http://ns.adobe.com/exif/1.0/',
  photoshop: 'http://ns.adobe.com/photoshop/1.0/',
};
const EMPTY_PACKET = [
  '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>',
  '<x:xmpmeta xmlns:x="adobe:ns:meta/">',
  '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"></rdf:RDF>',
  '</x:xmpmeta>',
  '<?xpacket end="w"?>\n',
].join('\n');
const FIRST_DESCRIPTION = /(<rdf:Description(?:\s+[^\s=<>]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/;

type Property = [prefix: keyof typeof NAMESPACES, name: string, value: Markup | string | undefined];

/** As `35,40.872000N`. */
function coordinate(degrees: number, [positive, negative]: string): string {
  const millionths = Math.round(Math.abs(degrees) * 60e6);
  const minutes = ((millionths % 60e6) / 1e6).toFixed(6);
  return `${Math.floor(millionths / 60e6)},${minutes}${degrees < 0 ? negative : positive}`;
}

function propertiesOf({ taken, utcOffset, position, caption }: Description): Property[] {
  const time = taken && taken + (utcOffset === undefined ? '' : offsetText(utcOffset));
  const text =
    caption && element('rdf:Alt', {}, element('rdf:li', { 'xml:lang': 'x-default' }, caption));
  const properties: Property[] = [
    ['exif', 'DateTimeOriginal', time],
    // The one that Lightroom and Apple's Photos read.
    ['photoshop', 'DateCreated', time],
    ['exif', 'GPSLatitude', position && coordinate(position.latitude, 'NS')],
    ['exif', 'GPSLongitude', position && coordinate(position.longitude, 'EW')],
    ['dc', 'description', text],
  ];
  return properties.filter(([, , value]) => value);
}

/** A property may be given only once, and a camera's may be there but empty. */
function without(xml: string, [prefix, local]: Property): string {
  const name = `${prefix}:${local}`;
  const asAttribute = String.raw`\s${name}\s*=\s*(?:"[^"]*"|'[^']*')`;
  const asElement = String.raw`<${name}(?:\s[^<>]*)?(?:/>|(?<!/)>[^]*?</${name}\s*>)`;
  return xml.replace(new RegExp(`${asAttribute}|${asElement}`, 'g'), '');
}

/** The rest of the packet keeps its bytes. Undefined for one that has no place for properties. */
export function xmpWith(
  description: Description,
  packet: Buffer = Buffer.from(EMPTY_PACKET),
): Buffer | undefined {
  const properties = propertiesOf(description);
  const added = properties.map(
    ([prefix, name, value]) =>
      `\n${element(`${prefix}:${name}`, { [`xmlns:${prefix}`]: NAMESPACES[prefix] }, value).xml}`,
  );
  let xml = properties.reduce(without, packet.toString('latin1'));
  if (!xml.includes('<rdf:Description'))
    xml = xml.replace('</rdf:RDF>', '<rdf:Description rdf:about=""/>$&');
  if (!FIRST_DESCRIPTION.test(xml)) return undefined;
  // Not in a description of their own: Android takes a motion photo with a second one for a still.
  const inside = Buffer.from(added.join('')).toString('latin1');
  const extended = xml.replace(
    FIRST_DESCRIPTION,
    (_, start: string, slash: string) => `${start}>${inside}${slash && '\n</rdf:Description>'}`,
  );
  return Buffer.from(extended, 'latin1');
}
