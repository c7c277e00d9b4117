/** What one document of an EPUB shows: its pictures, and how much text. */
import { about, type Cause } from '../../../shared/causes.ts';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { extensionOf } from '../../../shared/files/names.ts';
import type { Entry } from '../../containers/container.ts';
import { descendants, type XmlElement } from '../../text/xml/elements.ts';
import { type EpubFiles, hasWord } from './files.ts';
import {
  hasInvisibleText,
  inheritedOf,
  isInvisible,
  namesOf,
  parseRules,
  parseStyle,
  PROPERTIES,
  type Rule,
  specificityOf,
  type Style,
} from './styles.ts';

const UNSEEN_ELEMENTS = ['head', 'title', 'desc', 'metadata', 'style', 'script'];
/** Rules tried on elements, in a whole book. One that gives each word a rule of its own tries each once. */
const MAX_RULES_TRIED = 5_000_000;
/** In a whole book. Invisible text has one for each word. */
const MAX_ELEMENTS = 1_000_000;

export interface PageContent {
  pictures: Entry[];
  letters: number;
  warnings: Cause[];
}

interface Link {
  href: string;
  from: Entry;
}

/** Rules by the rarest name of the element that they style. */
type Sheet = Map<string, Rule[]>;

function sheetOf(css: string, file: Entry): Sheet {
  return Map.groupBy(
    parseRules(css, file),
    ({ own }) => own.find((name) => name.startsWith('#')) ?? own.at(-1) ?? '',
  );
}

/** Digits are not counted, as a page's number is no reason to refuse a book. */
function lettersIn(text: string): number {
  return text.replace(/\P{L}+/gu, '').length;
}

function countOf({ children }: XmlElement): number {
  return children.reduce((count, child) => count + countOf(child), 1);
}

function pictureLinksIn({ name, attributes, children }: XmlElement): string[] {
  if (attributes.hidden !== undefined || parseStyle(attributes.style ?? '').display === 'none')
    return [];
  const link =
    /^(?:img|image|object)$/i.test(name) &&
    Object.entries(attributes).find(([key]) => /^(?:src|data|(?:\w+:)?href)$/i.test(key))?.[1];
  return link ? [link] : children.flatMap(pictureLinksIn);
}

/** Reads each document and style sheet once, however often the book refers to it. */
export class PageReader {
  readonly #files: EpubFiles;
  readonly #pages = new Map<Entry, Promise<PageContent>>();
  readonly #drawings = new Map<Entry, Promise<PageContent>>();
  readonly #sheets = new Map<Entry, Promise<Sheet>>();
  #rulesTried = 0;
  #elements = 0;

  constructor(files: EpubFiles) {
    this.#files = files;
  }

  /** A damaged document gives a warning. One past a limit throws. */
  read(document: Entry, isDrawing = false): Promise<PageContent> {
    const known = isDrawing ? this.#drawings : this.#pages;
    const page =
      known.get(document) ??
      this.#read(document, isDrawing).catch((error: unknown) => {
        const failure = withFileName(document.name, error);
        if (failure.code === 'too-large') throw failure;
        return { pictures: [], letters: 0, warnings: [failure.cause] };
      });
    known.set(document, page);
    return page;
  }

  async #read(document: Entry, isDrawing: boolean): Promise<PageContent> {
    const root = await this.#files.document(document);
    if ((this.#elements += countOf(root)) > MAX_ELEMENTS)
      throw new ZipleafError('too-large', {
        key: 'xmlTooLong',
        limit: MAX_ELEMENTS.toLocaleString('en'),
      });
    const { letters, backgrounds } = this.#look(
      root,
      document,
      await this.#sheetsOf(root, document),
    );
    const shown = pictureLinksIn(root).map((href) => ({ href, from: document }));
    // Panel-by-panel views repeat the page's picture.
    const pictures = new Set<Entry>();
    const drawings = new Set<Entry>();
    const warnings: Cause[] = [];
    // Behind a picture, a background is only paper.
    for (const { href, from } of shown.length > 0 ? shown : backgrounds) {
      const entry = this.#files.find(href, from);
      if (!entry)
        warnings.push(about(document.name, { key: 'pictureMissing', name: href.slice(0, 80) }));
      else if (extensionOf(entry.name) !== 'svg') pictures.add(entry);
      else if (!isDrawing && !drawings.has(entry)) {
        const drawing = await this.read(entry, true);
        drawings.add(entry);
        for (const picture of drawing.pictures) pictures.add(picture);
        warnings.push(...drawing.warnings.slice(0, 1));
      }
    }
    return { pictures: [...pictures], letters, warnings };
  }

  async #sheetsOf(root: XmlElement, document: Entry): Promise<Sheet[]> {
    const sheets = new Set<Sheet>();
    for (const { name, text, attributes } of descendants(root, (each) =>
      ['link', 'style'].includes(each.name),
    )) {
      const file =
        hasWord(attributes.rel?.toLowerCase(), 'stylesheet') &&
        this.#files.find(attributes.href ?? '', document);
      if (name === 'style') sheets.add(sheetOf(text, document));
      if (!file) continue;
      const sheet =
        this.#sheets.get(file) ?? this.#files.text(file).then((css) => sheetOf(css, file));
      this.#sheets.set(file, sheet);
      sheets.add(await sheet);
    }
    return [...sheets];
  }

  /** Those that apply to an element, the weakest first. */
  #rulesFor(
    names: ReadonlySet<string>,
    above: readonly ReadonlySet<string>[],
    sheets: readonly Sheet[],
  ): Rule[] {
    this.#countTries(sheets.length * names.size);
    const candidates = sheets.flatMap((sheet) =>
      [...names].flatMap((name) => sheet.get(name) ?? []),
    );
    this.#countTries(candidates.length);
    return candidates
      .filter(
        (rule) =>
          rule.own.every((name) => names.has(name)) &&
          rule.above.every((name) => above.some((each) => each.has(name))),
      )
      .sort((a, b) => specificityOf(a) - specificityOf(b));
  }

  #countTries(count: number): void {
    if ((this.#rulesTried += count) <= MAX_RULES_TRIED) return;
    throw new ZipleafError('too-large', {
      key: 'stylesTooComplex',
      limit: MAX_RULES_TRIED.toLocaleString('en'),
    });
  }

  #look(
    root: XmlElement,
    document: Entry,
    sheets: readonly Sheet[],
  ): { letters: number; backgrounds: Link[] } {
    const seen = { letters: 0, backgrounds: [] as Link[] };
    const above: Set<string>[] = [];
    const visit = (element: XmlElement, inherited: Style): void => {
      const { name, attributes, children, ownText } = element;
      if (UNSEEN_ELEMENTS.includes(name.toLowerCase()) || attributes.hidden !== undefined) return;
      const names = new Set(namesOf(element));
      const layers = [
        ...this.#rulesFor(names, above, sheets),
        { style: parseStyle(attributes.style ?? ''), file: document },
      ];
      const style = { ...inherited };
      // SVG also styles by attribute.
      for (const property of PROPERTIES) style[property] = attributes[property] ?? style[property];
      for (const layer of layers) Object.assign(style, layer.style);
      if (isInvisible(style)) return;

      const href = style['background-image'];
      if (href)
        seen.backgrounds.push({
          href,
          from: layers.findLast((layer) => layer.style['background-image'])?.file ?? document,
        });
      if (!hasInvisibleText(style)) seen.letters += lettersIn(ownText);
      above.push(names);
      for (const child of children) visit(child, inheritedOf(style));
      above.pop();
    };
    visit(root, {});
    return seen;
  }
}
