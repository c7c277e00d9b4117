/** As much of CSS as tells which pictures a page sets as backgrounds, and which of its text is invisible. */
import type { Entry } from '../../containers/container.ts';
import type { XmlElement } from '../../text/xml/elements.ts';

/** By property. `background-image` holds a link. */
export type Style = Partial<Record<string, string>>;

export interface Rule {
  /** The names, `.classes` and `#ids` that the element must have, and those that its ancestors must. */
  own: string[];
  above: string[];
  style: Style;
  /** Where its links start from. */
  file: Entry;
}

const INHERITED = ['visibility', 'color', 'fill', 'fill-opacity', 'font-size'];
export const PROPERTIES = [...INHERITED, 'display', 'opacity', 'background-image'];
const SIMPLE_SELECTOR = /^[\p{L}\p{N}_.#\s>-]{1,200}$/u;
const ZERO = /^0*\.?0+(?:[a-z]+|%)?$/;
const CLEAR =
  /^(?:transparent|none|#\w{3}0|#\w{6}00|(?:rgb|hsl)a?\((?:(?:[^,]*,){3}|[^/]*\/)\s*0*\.?0+%?\s*\))$/;
const MAX_VALUE_LENGTH = 1000;

export function parseStyle(declarations: string): Style {
  const style: Style = {};
  for (const declaration of declarations
    .split(';')
    .filter(({ length }) => length <= MAX_VALUE_LENGTH)) {
    const [, written = '', value = ''] = /^\s*([\w-]+)\s*:(.*)/s.exec(declaration) ?? [];
    const name = written.toLowerCase();
    if (name === 'background' || name === 'background-image')
      style['background-image'] = /url\(\s*(["']?)(.*?)\1\s*\)/i.exec(value)?.[2];
    else if (PROPERTIES.includes(name))
      style[name] = value.replace('!important', '').trim().toLowerCase();
  }
  return style;
}

function partsOf(compound: string): string[] {
  return (compound.match(/[.#]?[^.#\s>]+/g) ?? []).map((part) =>
    /^[.#]/.test(part) ? part : part.toLowerCase(),
  );
}

/** Rules inside `@media` are left out, as they are for one kind of reader. */
export function parseRules(css: string, file: Entry): Rule[] {
  const rules: Rule[] = [];
  const open: string[] = [];
  for (const [, text = '', brace] of css
    .replace(/\/\*.*?(?:\*\/|$)/gs, '')
    .matchAll(/([^{}]*)([{}])/gy)) {
    // A statement such as `@charset` may come before a selector.
    if (brace === '{') open.push(text.slice(text.lastIndexOf(';') + 1));
    const selectors = brace === '}' ? open.pop() : undefined;
    const style = selectors && open.length === 0 ? parseStyle(text) : {};
    if (Object.keys(style).length === 0) continue;
    for (const selector of selectors?.split(',').filter((each) => SIMPLE_SELECTOR.test(each)) ??
      []) {
      const compounds = selector.trim().split(/[\s>]+/);
      rules.push({
        own: partsOf(compounds.pop() ?? ''),
        above: partsOf(compounds.join(' ')),
        style,
        file,
      });
    }
  }
  return rules;
}

/** What a selector can call it. */
export function namesOf({ name, attributes: { id, class: classes = '' } }: XmlElement): string[] {
  const own = classes.split(/\s+/).flatMap((each) => (each ? `.${each}` : []));
  return [name.toLowerCase(), ...own, ...(id ? [`#${id}`] : [])];
}

/** An id outranks any classes, and a class any names. */
export function specificityOf({ own, above }: Rule): number {
  return [...own, ...above].reduce(
    (sum, [sign]) => sum + (sign === '#' ? 1e4 : sign === '.' ? 100 : 1),
    0,
  );
}

export function inheritedOf(style: Style): Style {
  return Object.fromEntries(INHERITED.map((name) => [name, style[name]]));
}

/** With all that is inside it. */
export function isInvisible({ display, opacity = '' }: Style): boolean {
  return display === 'none' || ZERO.test(opacity);
}

export function hasInvisibleText(style: Style): boolean {
  const { visibility, color = '', fill = '' } = style;
  const isZero = (name: string): boolean => ZERO.test(style[name] ?? '');
  return (
    visibility === 'hidden' ||
    CLEAR.test(color) ||
    CLEAR.test(fill) ||
    isZero('font-size') ||
    isZero('fill-opacity')
  );
}
