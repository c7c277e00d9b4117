import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import { MIB } from '../../../shared/limits.ts';
import { checkBytes } from '../../containers/container.ts';
import { asDamage, decodeStream } from '../../containers/decode-text.ts';

/** Names are local: old files put the same elements in a namespace. */
export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: XmlElement[];
  /** All the text inside it, its children's included. */
  text: string;
  /** Without its children's. */
  ownText: string;
}

/** Browsers stop at 512. What walks the tree recurses this deep. */
const MAX_DEPTH = 256;
/** What one element may hold, as it is kept whole. A page of a newspaper has an element for each letter. */
const MAX_HELD = { elements: 500_000, characters: 128 * MIB };

/** OCR engines write control characters, and a bad entity spoils only itself. */
const HARMLESS_ERROR = /(?:undefined entity|disallowed character|malformed character entity)\.$/;

export type ElementFilter = (element: XmlElement, depth: number) => boolean;

/**
 * Streams a document and yields each element that `isWanted`, whole, so that memory holds one at a
 * time. Elements before any damage are yielded before it is thrown. No DTD or entity is loaded.
 */
export function readElements(
  bytes: AsyncIterable<Buffer>,
  isWanted: ElementFilter,
): AsyncGenerator<XmlElement> {
  return parseElements(decodeStream(bytes, asDamage), isWanted);
}

/** As `readElements`, for text that is already decoded. */
export async function* parseElements(
  chunks: AsyncIterable<string> | Iterable<string>,
  isWanted: ElementFilter,
  { ignoresErrors = false, maxElements = MAX_HELD.elements } = {},
): AsyncGenerator<XmlElement> {
  const { SaxesParser } = await import('saxes');
  const { decodeHTMLStrict } = await import('entities/decode');
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  const finished: XmlElement[] = [];
  let [depth, heldElements, heldCharacters] = [0, 0, 0];

  const addText = (text: string): void => {
    const innermost = open.at(-1);
    if (!innermost) return;
    innermost.text += text;
    innermost.ownText += text;
  };
  // People paste HTML's entities into XML, which defines only five. An unknown one stays as it is.
  parser.ENTITIES = new Proxy(
    {},
    { get: (_, name: string) => (/^\w+$/.test(name) ? decodeHTMLStrict(`&${name};`) : undefined) },
  );
  // In place of a handler, for which the parser would make an Error of each of a million stray bytes.
  parser.fail = (message) => {
    if (ignoresErrors || HARMLESS_ERROR.test(message)) return parser;
    throw parser.makeError(message);
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (depth >= MAX_DEPTH)
      throw new ZipleafError('too-large', { key: 'xmlTooDeep', limit: MAX_DEPTH });
    if ((heldElements = open.length > 0 ? heldElements + 1 : 1) > maxElements)
      throw new ZipleafError('too-large', {
        key: 'xmlTooLong',
        limit: maxElements.toLocaleString('en'),
      });
    const element = {
      name: name.slice(name.indexOf(':') + 1),
      attributes,
      children: [],
      text: '',
      ownText: '',
    };
    open.at(-1)?.children.push(element);
    if (open.length > 0 || isWanted(element, depth)) open.push(element);
    depth++;
  });
  parser.on('closetag', () => {
    depth--;
    const element = open.pop();
    const parent = open.at(-1);
    if (element && parent) parent.text += element.text;
    else if (element) finished.push(element);
  });

  try {
    let isFirst = true;
    for await (const text of chunks) {
      // Editors leave blank lines before the declaration, which XML forbids.
      parser.write(isFirst ? text.trimStart() : text);
      isFirst = false;
      checkBytes(
        (heldCharacters = finished.length > 0 ? 0 : heldCharacters + text.length),
        MAX_HELD.characters,
      );
      yield* finished.splice(0);
    }
    parser.close();
  } catch (error) {
    yield* finished.splice(0);
    if (error instanceof ZipleafError) throw error;
    throw new ZipleafError('damaged', { key: 'xmlDamagedBecause', detail: messageOf(error) });
  }
}

export function childOf(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child) => child.name === name);
}

export function textOf(parent: XmlElement | undefined, name: string): string {
  return childOf(parent, name)?.text.trim() ?? '';
}

/** The outermost elements below one that pass a test, in document order. */
export function descendants(
  parent: XmlElement,
  isWanted: (element: XmlElement) => boolean,
): XmlElement[] {
  return parent.children.flatMap((child) =>
    isWanted(child) ? [child] : descendants(child, isWanted),
  );
}
