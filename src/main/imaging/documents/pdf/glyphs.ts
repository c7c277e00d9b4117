/** The letters of a PDF page, with their boxes, in the order in which they are read. */
import type { Rotation, Size } from '../../../../shared/model/item.ts';
import { RIGHT_TO_LEFT } from '../../../../shared/text/flow.ts';
import { type Box, enclosing, turnedBox, type Word } from '../../../../shared/text/model.ts';
import { type Corners, inLigatureOrder, Spans } from './clusters.ts';
import type { Pdf } from './document.ts';

/** What PDFium puts in place of a hyphen that ends a line. */
const LINE_HYPHENS = [0x2, 0xfffe];
/** Past the Latin letters. Only these come in clusters that PDFium misreads. */
const MAY_BE_CLUSTER = /[^\0-\u02ff]/;

/** What all the letters of one text object share. */
interface Setting {
  /** PDFium's handle. */
  object: number;
  /** How far the page, as it is shown, must be turned clockwise for it to be upright. */
  rotation: Rotation;
  /** The font's size, and the height of the baseline once it is upright, in pixels. */
  em: number;
  baseline: number;
}

export interface Glyph extends Word, Setting {
  isInSpan: boolean;
  ends?: 'word' | 'line';
  /** The file has a space after it. Any other end is PDFium's guess. */
  isSpaced?: boolean;
}

/** Characters that follow one another in one text object. It is zero for PDFium's own spaces. */
interface Piece {
  object: number;
  start: number;
  codes: number[];
}

/** A letter that is drawn by itself has a box of its own. */
function withLigaturesInOrder(letters: string[], boxes: readonly Box[]): string[] {
  const glyphs = Map.groupBy(letters.keys(), (at) => String(boxes[at]));
  for (const places of glyphs.values()) {
    const own = places.map((at) => letters[at] ?? '');
    if (places.length < 2 || !own.every((letter) => /\p{L}|\p{M}/u.test(letter))) continue;
    inLigatureOrder(own).forEach((letter, at) => (letters[places[at] ?? 0] = letter));
  }
  return letters;
}

/** Reads one page, whose text PDFium has loaded. */
class GlyphReader {
  readonly #pdf: Pdf;
  readonly #page: number;
  readonly #size: Size;
  readonly #text: number;
  readonly #spans: Spans;

  constructor(pdf: Pdf, page: number, size: Size, text: number) {
    [this.#pdf, this.#page, this.#size, this.#text] = [pdf, page, size, text];
    this.#spans = new Spans(pdf.pdfium, page);
  }

  read(length: number): Glyph[] {
    const glyphs: Glyph[] = [];
    for (const piece of this.#pieces(length)) {
      const { letters, boxes, isInSpan } = this.#lettersOf(piece);
      let setting: Setting | undefined;
      for (const [at, text] of letters.entries()) {
        const box = /\S/.test(text) && boxes[at];
        if (box)
          glyphs.push({
            text,
            box,
            isInSpan,
            ...(setting ??= this.#settingOf(piece.object, piece.start + at)),
          });
        const last = glyphs.at(-1);
        if (!last) continue;
        if (text === '\n' || LINE_HYPHENS.includes(piece.codes[at] ?? 0)) last.ends = 'line';
        else if (!box) last.ends ??= 'word';
        if (!box && piece.object) last.isSpaced = true;
      }
    }
    return glyphs;
  }

  #pieces(length: number): Piece[] {
    const { api } = this.#pdf.pdfium;
    const pieces: Piece[] = [];
    for (let at = 0; at < length; at++) {
      const object =
        api.FPDFText_IsGenerated(this.#text, at) === 1
          ? 0
          : api.FPDFText_GetTextObject(this.#text, at);
      if (pieces.at(-1)?.object !== object) pieces.push({ object, start: at, codes: [] });
      pieces.at(-1)?.codes.push(api.FPDFText_GetUnicode(this.#text, at) >>> 0);
    }
    return pieces;
  }

  #lettersOf({ object, start, codes }: Piece): {
    letters: string[];
    boxes: Box[];
    isInSpan: boolean;
  } {
    const listed = codes.map((code) =>
      LINE_HYPHENS.includes(code) ? '-' : String.fromCodePoint(Math.min(code, 0x10ffff)),
    );
    const text = listed.join('');
    const span = object && MAY_BE_CLUSTER.test(text) ? this.#spans.of(object) : undefined;
    const whole =
      span && span.corners.length > 0 && !/\s/.test(span.text) && this.#inPixels(span.corners);
    const boxes = codes.map((_, at) => whole || this.#boxOf(start + at));
    const actual = [...(span?.text ?? '')];
    const letters =
      actual.length === codes.length
        ? actual
        : !span && RIGHT_TO_LEFT.test(text)
          ? withLigaturesInOrder(listed, boxes)
          : listed;
    return { letters, boxes, isInSpan: span !== undefined };
  }

  #boxOf(at: number): Box {
    const { pdfium } = this.#pdf;
    const [left = 0, top = 0, right = 0, bottom = 0] = pdfium.floats(4, (out) =>
      pdfium.api.FPDFText_GetLooseCharBox(this.#text, at, out),
    );
    return this.#inPixels([
      [left, top],
      [right, bottom],
    ]);
  }

  /** Through PDFium's own mapping, which knows the page's rotation and crop. */
  #inPixels(corners: Corners): Box {
    const [{ pdfium }, { width, height }] = [this.#pdf, this.#size];
    const points = corners.map(([x, y]): Box => {
      const point = pdfium.receive(8, (out) =>
        pdfium.api.FPDF_PageToDevice(this.#page, 0, 0, width, height, 0, x, y, out, out + 4),
      );
      return [
        point.readInt32LE(0),
        point.readInt32LE(4),
        point.readInt32LE(0),
        point.readInt32LE(4),
      ];
    });
    return points.reduce((all, point) => enclosing([all, point]));
  }

  #settingOf(object: number, at: number): Setting {
    const { pdfium } = this.#pdf;
    const { api } = pdfium;
    const [a = 0, b = 0, c = 0, d = 0] = pdfium.floats(6, (out) =>
      api.FPDFText_GetMatrix(this.#text, at, out),
    );
    const fontSize = api.FPDFText_GetFontSize(this.#text, at);
    // Of the baseline, anticlockwise. PDFium's own angle takes slanted type for turned.
    const sign = fontSize < 0 ? -1 : 1;
    const quarterTurns = Math.round(Math.atan2(sign * b, sign * a) / (Math.PI / 2));
    const rotation = (((quarterTurns - api.FPDFPage_GetRotation(this.#page)) & 3) * 90) as Rotation;
    const origin = pdfium.receive(16, (out) =>
      api.FPDFText_GetCharOrigin(this.#text, at, out, out + 8),
    );
    const point = this.#inPixels([[origin.readDoubleLE(0), origin.readDoubleLE(8)]]);
    const pixelsAPoint = this.#size.width / api.FPDF_GetPageWidthF(this.#page);
    const em = Math.abs(fontSize) * Math.hypot(c, d) * pixelsAPoint;
    return { object, rotation, em, baseline: turnedBox(point, this.#size, rotation)[1] };
  }
}

/**
 * In the order that PDFium finds once the page is turned. It sorts whatever lies level from left to
 * right, which reverses text that is not upright.
 */
function glyphsTurned(pdf: Pdf, page: number, size: Size, turn: Rotation): Glyph[] {
  const { api } = pdf.pdfium;
  const own = api.FPDFPage_GetRotation(page);
  if (turn) api.FPDFPage_SetRotation(page, (own + turn / 90) % 4);
  return pdf.withText(page, (text, length) => {
    if (turn) api.FPDFPage_SetRotation(page, own);
    return new GlyphReader(pdf, page, size, text).read(length);
  });
}

/** Each stretch of glyphs that lie the same way round is in the order that it has when upright. */
export function glyphsOn(pdf: Pdf, page: number, size: Size): Glyph[] {
  const runs: Glyph[][] = [];
  for (const glyph of glyphsTurned(pdf, page, size, 0)) {
    if (runs.at(-1)?.[0]?.rotation !== glyph.rotation) runs.push([]);
    runs.at(-1)?.push(glyph);
  }
  const runOf = new Map(runs.flatMap((run, at) => run.map(({ object }) => [object, at] as const)));
  for (const turn of new Set(runs.map(([first]) => first?.rotation))) {
    if (!turn) continue;
    const upright = glyphsTurned(pdf, page, size, turn).filter(({ rotation }) => rotation === turn);
    const byRun = Map.groupBy(upright, ({ object }) => runOf.get(object));
    for (const [at, [first]] of runs.entries())
      if (first?.rotation === turn) runs[at] = byRun.get(at) ?? [];
  }
  return runs.flat();
}
