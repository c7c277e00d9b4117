/**
 * Several letters that are drawn as one: a ligature, or a span of glyphs with its `ActualText`, as
 * browsers draw each syllable of Hindi. PDFium reverses those of a right-to-left script letter by
 * letter, and takes a span to be as wide as its first glyph.
 */
import { decodeText } from '../../../containers/decode-text.ts';
import { OBJECT, objectsOn } from './objects.ts';
import type { Pdfium } from './pdfium.ts';

/** Two opposite corners, in the page's own space. */
export type Corners = [x: number, y: number][];

const MAX_FORM_DEPTH = 8;
/** Unicode's own Hebrew and Arabic ligatures, which PDFium takes apart in the right order. */
const PRESENTATION_FORMS = { first: 0xfb1d, last: 0xfefc };
const LIGATURES = new Set(
  Array.from({ length: PRESENTATION_FORMS.last - PRESENTATION_FORMS.first + 1 }, (_, at) =>
    String.fromCharCode(PRESENTATION_FORMS.first + at).normalize('NFKC'),
  ),
);

/** The letters of one right-to-left glyph, as PDFium lists them. */
export function inLigatureOrder(letters: readonly string[]): readonly string[] {
  const reversed = letters.toReversed();
  const isSound = (order: readonly string[]): boolean =>
    LIGATURES.has(order.join('')) || /^\p{L}\p{M}+$/u.test(order.join(''));
  return isSound(letters) && !isSound(reversed) ? letters : reversed;
}

/** The spans of one page. Few pages have any, so nothing is read until it is asked for. */
export class Spans {
  readonly #pdfium: Pdfium;
  readonly #page: number;
  #corners: Map<number, Corners> | undefined;

  constructor(pdfium: Pdfium, page: number) {
    this.#pdfium = pdfium;
    this.#page = page;
  }

  /** The span that a text object is in, with the corners of all the objects in that. */
  of(object: number): { id: number; text: string; corners: Corners } | undefined {
    const mark = this.#markOf(object);
    if (!mark) return undefined;
    const { api } = this.#pdfium;
    const read = (out: number, size: number): number =>
      this.#pdfium
        .receive(4, (length) =>
          api.FPDFPageObjMark_GetParamBlobValue(mark, 'ActualText', out, size, length),
        )
        .readUInt32LE();
    this.#corners ??= this.#measure();
    return {
      id: mark,
      text: decodeText(this.#pdfium.bytes(read)),
      corners: this.#corners.get(mark) ?? [],
    };
  }

  #markOf(object: number): number | undefined {
    const { api } = this.#pdfium;
    return Array.from({ length: api.FPDFPageObj_CountMarks(object) }, (_, at) =>
      api.FPDFPageObj_GetMark(object, at),
    ).findLast((mark) => api.FPDFPageObjMark_GetParamValueType(mark, 'ActualText') !== 0);
  }

  #measure(): Map<number, Corners> {
    const pdfium = this.#pdfium;
    const { api } = pdfium;
    const found = new Map<number, Corners>();
    const visit = (object: number, forms: readonly number[][]): void => {
      const type = api.FPDFPageObj_GetType(object);
      if (type === OBJECT.form && forms.length < MAX_FORM_DEPTH) {
        const inside = [
          pdfium.floats(6, (out) => api.FPDFPageObj_GetMatrix(object, out)),
          ...forms,
        ];
        for (let at = 0; at < api.FPDFFormObj_CountObjects(object); at++)
          visit(api.FPDFFormObj_GetObject(object, at), inside);
      }
      const mark = type === OBJECT.text && this.#markOf(object);
      if (!mark) return;
      const [left = 0, bottom = 0, right = 0, top = 0] = pdfium.floats(4, (out) =>
        api.FPDFPageObj_GetBounds(object, out, out + 4, out + 8, out + 12),
      );
      const corners = found.get(mark) ?? [];
      for (const corner of [
        [left, bottom],
        [right, top],
      ] satisfies Corners)
        corners.push(
          forms.reduce<Corners[number]>(
            ([x, y], [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0]) => [
              a * x + c * y + e,
              b * x + d * y + f,
            ],
            corner,
          ),
        );
      found.set(mark, corners);
    };
    for (const object of objectsOn(pdfium, this.#page)) visit(object, []);
    return found;
  }
}
