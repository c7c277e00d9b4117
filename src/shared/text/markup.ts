/** Writes XML and HTML in which text from files stays text. */

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
/** XML has no way to write these. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function escapeMarkup(text: string): string {
  return text.replace(FORBIDDEN, '').replace(/[&<>"']/g, (character) => ENTITIES[character] ?? '');
}

/** Only `element` makes these, so a plain string is always escaped. */
export interface Markup {
  readonly xml: string;
}

type Absent = null | undefined | false;
export type Content = Markup | string | number | Absent | readonly Content[];

function written(content: Content): string {
  if (content === null || content === undefined || content === false) return '';
  if (typeof content !== 'object') return escapeMarkup(String(content));
  return 'xml' in content ? content.xml : content.map(written).join('');
}

export function element(
  name: string,
  attributes: Record<string, string | number | Absent>,
  ...children: Content[]
): Markup {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === 0 || value ? ` ${key}="${written(value)}"` : '',
  );
  const inside = written(children);
  return { xml: `<${name}${pairs.join('')}${inside ? `>${inside}</${name}>` : '/>'}` };
}

export function xmlDocument(root: Markup): string {
  return `<?xml version="1.0" encoding="utf-8"?>\n${root.xml}\n`;
}
