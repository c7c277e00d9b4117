/** What one document of an EPUB shows: its pictures, and how much text. */
import { about, type Cause } from '../../../shared/causes.ts';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { extensionOf } from '../../../shared/files/names.ts';
import type { Entry } from '../../containers/container.ts';
import { descendants, type XmlElement } from '../../text/xml/elements.ts';
import { orWarn } from '../item.ts';
import { type EpubFiles, hasWord } from './files.ts';
import {
  hasInvisibleText,
  importsIn,
  inheritedOf,
  isInvisible,
  namesOf,
  parseRules,
  parseStyle,
  type Rule,
  specificityOf,
  type Style,
  styleOfAttributes,
} from './styles.ts';

const UNSEEN_ELEMENTS = ['head', 'title', 'desc', 'metadata', 'style', 'script'];
/** Rules tried on elements, in a whole book. One that gives each word a rule of its own tries each once. */
const MAX_RULES_TRIED = 5_000_000;
/** In a whole book. Invisible text has one for each word. */
const MAX_ELEMENTS = 1_000_000;
const MAX_IMPORT_DEPTH = 3;

export interface PageContent {
  pictures: Entry[];
  letters: number;
  warnings: Cause[];
}

interface Link {
  href: string;
  from: Entry;
}

interface Sheet {
  file: Entry;
  imports: string[];
  /** By the rarest name of the element that they style. */
  rules: Map<string, Rule[]>;
}

function sheetOf(css: string, file: Entry): Sheet {
  const keyOf = ({ own }: Rule): string =>
    own.find((name) => name.startsWith('#')) ?? own.at(-1) ?? '';
  return { file, imports: importsIn(css), rules: Map.groupBy(parseRules(css, file), keyOf) };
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
  readonly #sheets = new Map<Entry, Promise<Sheet | undefined>>();
  /** Those that are about no one document. */
  readonly warnings: Cause[] = [];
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
    const add = async (sheet: Sheet | undefined, depth: number): Promise<void> => {
      if (!sheet || sheets.has(sheet) || depth > MAX_IMPORT_DEPTH) return;
      this.#countTries(sheet.imports.length);
      sheets.add(sheet);
      for (const href of sheet.imports) await add(await this.#sheetAt(href, sheet.file), depth + 1);
      // Its own rules come after those that it imports.
      sheets.delete(sheet);
      sheets.add(sheet);
    };
    for (const { name, text, attributes } of descendants(root, (each) =>
      ['link', 'style'].includes(each.name),
    )) {
      if (name === 'style') await add(sheetOf(text, document), 0);
      else if (hasWord(attributes.rel?.toLowerCase(), 'stylesheet'))
        await add(await this.#sheetAt(attributes.href ?? '', document), 0);
    }
    return [...sheets];
  }

  /** A sheet with a font inside it may be past the limit, and the pages can do without it. */
  async #sheetAt(href: string, from: Entry): Promise<Sheet | undefined> {
    const file = this.#files.find(href, from);
    if (!file) return undefined;
    const sheet =
      this.#sheets.get(file) ??
      orWarn(file, this.warnings, async () => sheetOf(await this.#files.text(file), file));
    this.#sheets.set(file, sheet);
    return sheet;
  }

  /** Those that apply to an element, the weakest first. */
  #rulesFor(
    names: ReadonlySet<string>,
    above: readonly ReadonlySet<string>[],
    sheets: readonly Sheet[],
  ): Rule[] {
    this.#countTries(sheets.length * names.size);
    const candidates = sheets.flatMap((sheet) =>
      [...names].flatMap((name) => sheet.rules.get(name) ?? []),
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
      const style = { ...inherited, ...styleOfAttributes(element) };
      for (const layer of layers) Object.assign(style, layer.style);
      if (isInvisible(style)) return;

      if (!hasInvisibleText(style)) seen.letters += lettersIn(ownText);
      const [before, passedOn] = [seen.backgrounds.length, inheritedOf(style)];
      above.push(names);
      for (const child of children) visit(child, passedOn);
      above.pop();
      // Behind another background, one is only paper.
      const href = seen.backgrounds.length === before && style['background-image'];
      const from = layers.findLast((layer) => layer.style['background-image'])?.file ?? document;
      if (href) seen.backgrounds.push({ href, from });
    };
    visit(root, {});
    return seen;
  }
}
