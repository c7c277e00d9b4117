/** Reads small XML files that were typed by hand, or written by a script that escapes nothing. */
import { decodeWhole } from './decode.ts';
import { type ElementFilter, parseElements, type XmlElement } from './elements.ts';

/** CDATA and comments come first, so that what is inside them is left alone. */
const UNESCAPED =
  /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|&(?!#?\w+;)|<(?![\p{L}_/!?])|<br\s*\/?>(?:<\/br>)?/gisu;

function mended(bytes: Buffer): string {
  return decodeWhole(bytes).replace(UNESCAPED, (found) => {
    if (found.startsWith('<!')) return found;
    return { '&': '&amp;', '<': '&lt;' }[found] ?? '\n';
  });
}

/** As `readElements`, but an `&` or a `<` that starts nothing is text, and `<br>` breaks a line. */
export function readLooseElements(
  bytes: Buffer,
  isWanted: ElementFilter,
): AsyncGenerator<XmlElement> {
  return parseElements([mended(bytes)], isWanted);
}

/** The root element, read past any mistake, as HTML is. Undefined if the file ends before it does. */
export async function readRoot(bytes: Buffer): Promise<XmlElement | undefined> {
  const roots = parseElements([mended(bytes)], () => true, { ignoresErrors: true });
  for await (const root of roots) return root;
  return undefined;
}
