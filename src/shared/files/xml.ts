/** Mends XML that was typed by hand, or written by a script that escapes nothing. */

/** These come first in each pattern, so that what is inside them is left alone. */
const CDATA_OR_COMMENT = String.raw`<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)`;
const BARE_AMPERSAND = new RegExp(String.raw`${CDATA_OR_COMMENT}|&(?!#?\w+;)`, 'gisu');
const BARE_BRACKET_OR_BREAK = new RegExp(
  String.raw`${CDATA_OR_COMMENT}|<(?![\p{L}_/!?])|<br\s*\/?>(?:<\/br>)?`,
  'gisu',
);

/** A parser would take all from a bare `&` up to the next `;` for an entity. */
export function escapeBareAmpersands(xml: string): string {
  return xml.replace(BARE_AMPERSAND, (found) => (found === '&' ? '&amp;' : found));
}

/** An `&` or a `<` that starts nothing becomes text, and `<br>` a line break. */
export function mendXml(xml: string): string {
  return escapeBareAmpersands(xml).replace(BARE_BRACKET_OR_BREAK, (found) => {
    if (found.startsWith('<!')) return found;
    return found === '<' ? '&lt;' : '\n';
  });
}
