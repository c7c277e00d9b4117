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

const COLOURS = ['color', 'fill', '-webkit-text-fill-color'];
/** Text inside an element shares these, or lies where they put it. */
const INHERITED = [...COLOURS, 'visibility', 'fill-opacity', 'font-size', 'text-indent', 'z-index'];
const PROPERTIES = [...INHERITED, 'display', 'opacity', 'left', 'top', 'clip'];
const SIMPLE_SELECTOR = /^[\p{L}\p{N}_.#*\s>-]{1,200}$/u;
const FOR_ANY_SCREEN = /^\s*@media\s+(?:only )?(?:screen|all|amzn-kf8)\s*(?:,|$)/i;
const CLEAR =
  /^(?:transparent|none|#\w{3}0|#\w{6}00|(?:rgb|hsl)a?\((?:(?:[^,]*,){3}|[^/]*\/)\s*[0.]+%?\s*\))$/;
const NO_AREA = /^rect\((?:[01](?:px)?[ ,]*){4}\)$/;
const OFF_THE_PAGE = -999;
const FAINTEST = 0.05;
/** Each is looked at again for every element. None that matters here is longer. */
const MAX_VALUE_LENGTH = 40;

function linkIn(value: string): string | undefined {
  return /url\(\s*(?:"([^"]*)|'([^']*)|([^)]*))/i.exec(value)?.slice(1).join('').trim();
}

function plain(value: string): string {
  return value.replace('!important', '').trim().slice(0, MAX_VALUE_LENGTH).toLowerCase();
}

/** SVG also styles by attribute. */
export function styleOfAttributes({ attributes }: XmlElement): Style {
  const own = PROPERTIES.filter((name) => attributes[name] !== undefined);
  return Object.fromEntries(own.map((name) => [name, plain(attributes[name] ?? '')]));
}

export function importsIn(css: string): string[] {
  return Array.from(
    css.matchAll(/@import\s{0,9}(?:url\()?["']?([^"'();\n]{1,500})/gi),
    ([, href = '']) => href,
  );
}

export function parseStyle(declarations: string): Style {
  const style: Style = {};
  for (const declaration of declarations.split(';')) {
    const [, written = '', value = ''] = /^\s*([\w-]+)\s*:(.*)/s.exec(declaration) ?? [];
    const name = written.toLowerCase();
    if (name === 'background' || name === 'background-image')
      style['background-image'] = linkIn(value);
    else if (PROPERTIES.includes(name)) style[name] = plain(value);
  }
  return style;
}

function partsOf(compound: string): string[] {
  return (compound.match(/[.#]?[^.#*\s>]+/g) ?? []).map((part) =>
    /^[.#]/.test(part) ? part : part.toLowerCase(),
  );
}

/** Rules for print, or for one kind of reader, are left out. */
export function parseRules(css: string, file: Entry): Rule[] {
  const rules: Rule[] = [];
  const open: string[] = [];
  for (const [, text = '', brace] of css
    .replace(/\/\*.*?(?:\*\/|$)/gs, '')
    .matchAll(/([^{}]*)([{}])/gy)) {
    // A statement such as `@charset` may come before a selector.
    const prelude = text.slice(text.lastIndexOf(';') + 1);
    if (brace === '{') open.push(FOR_ANY_SCREEN.test(prelude) ? '' : prelude);
    const selectors = brace === '}' ? open.pop() : undefined;
    const style =
      selectors && (open.length === 0 || (open.length === 1 && open[0] === ''))
        ? parseStyle(text)
        : {};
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

/** What a selector can call it. The empty name is that of `*`. */
export function namesOf({ name, attributes: { id, class: classes = '' } }: XmlElement): string[] {
  const own = classes.split(/\s+/).flatMap((each) => (each ? `.${each}` : []));
  return ['', name.toLowerCase(), ...own, ...(id ? [`#${id}`] : [])];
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
export function isInvisible(style: Style): boolean {
  const number = (name: string): number => parseFloat(style[name] ?? '');
  const isAway = number('left') <= OFF_THE_PAGE || number('top') <= OFF_THE_PAGE;
  return (
    style.display === 'none' ||
    number('opacity') < FAINTEST ||
    isAway ||
    NO_AREA.test(style.clip ?? '')
  );
}

export function hasInvisibleText(style: Style): boolean {
  const number = (name: string): number => parseFloat(style[name] ?? '');
  return (
    style.visibility === 'hidden' ||
    COLOURS.some((name) => CLEAR.test(style[name] ?? '')) ||
    ['font-size', 'fill-opacity'].some((name) => number(name) === 0) ||
    number('text-indent') <= OFF_THE_PAGE ||
    // Behind the page's picture.
    number('z-index') < 0
  );
}
