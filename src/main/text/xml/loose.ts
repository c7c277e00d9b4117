/** Reads small XML files that were typed by hand, or written by a script that escapes nothing. */
import { mendXml } from '../../../shared/files/xml.ts';
import { type ElementFilter, parseElements, type XmlElement } from './elements.ts';

/** Several documents are read at once. A list of ten thousand pages has a quarter as many. */
const MAX_ELEMENTS = 100_000;

/** As `readElements`, but an `&` or a `<` that starts nothing is text, and `<br>` breaks a line. */
export function readLooseElements(
  xml: string,
  isWanted: ElementFilter,
): AsyncGenerator<XmlElement> {
  return parseElements([mendXml(xml)], isWanted);
}

/** The root element, read past any mistake, as HTML is. Undefined if the file ends before it does. */
export async function readRoot(xml: string): Promise<XmlElement | undefined> {
  const roots = parseElements([mendXml(xml)], () => true, {
    ignoresErrors: true,
    maxElements: MAX_ELEMENTS,
  });
  for await (const root of roots) return root;
  return undefined;
}
