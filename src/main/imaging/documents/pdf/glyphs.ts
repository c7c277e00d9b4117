/** The letters of a PDF page, with their boxes, in the order in which they are read. */
import type { Rotation, Size } from '../../../../shared/model/item.ts';
import { RIGHT_TO_LEFT } from '../../../../shared/text/flow.ts';
import { type Box, enclosing, turnedBox, type Word } from '../../../../shared/text/model.ts';
import { type Corners, inLigatureOrder, Spans } from './clusters.ts';
import type { Pdf } from './document.ts';

/** What PDFium puts in place of a hyphen that ends a line. */
const LINE_HYPHENS = [0x2, 0xfffe];
/** PDFium reads Latin letters rightly, but it mirrors a bracket whose span has said which it is. */
const MAY_BE_MISREAD = /[^\0-\u02ff]|[()[\]«»]/;
const NOWHERE: Box = [0, 0, 0, 0];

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
  /** It stands for a whole span. That, or a ligature, may have several letters. */
  isSpan: boolean;
  ends?: 'word' | 'line';
  /** Of the space that follows it, if the file draws one. Any other end is PDFium's guess. */
  space?: Box;
}

/** Characters that follow one another in one text object. It is zero for PDFium's own spaces. */
interface Piece {
  object: number;
  start: number;
  codes: number[];
}

/** The letters of a ligature share its box. */
function withLigatures(letters: readonly Word[]): Word[] {
  const isLetter = ({ text }: Word): boolean => /\p{L}|\p{M}/u.test(text);
  const glyphs: { letters: string[]; box: Box }[] = [];
  for (const [at, letter] of letters.entries()) {
    const before = letters[at - 1];
    const isJoined =
      before && String(before.box) === String(letter.box) && [before, letter].every(isLetter);
    if (!isJoined) glyphs.push({ letters: [], box: letter.box });
    glyphs.at(-1)?.letters.push(letter.text);
  }
  return glyphs.map(({ letters: own, box }) => ({ text: inLigatureOrder(own).join(''), box }));
}

/** Reads one page, whose text PDFium has loaded. */
class GlyphReader {
  readonly #pdf: Pdf;
  readonly #page: number;
  readonly #size: Size;
  readonly #text: number;
  readonly #spans: Spans;
  /** PDFium may list the letters of one in several pieces. */
  readonly #spansRead = new Set<number>();

  constructor(pdf: Pdf, page: number, size: Size, text: number) {
    [this.#pdf, this.#page, this.#size, this.#text] = [pdf, page, size, text];
    this.#spans = new Spans(pdf.pdfium, page);
  }

  read(length: number): Glyph[] {
    const glyphs: Glyph[] = [];
    for (const piece of this.#pieces(length)) {
      const { letters, isSpan } = this.#lettersOf(piece);
      let setting: Setting | undefined;
      for (const [at, { text, box }] of letters.entries()) {
        const isSpace = !/\S/.test(text);
        if (!isSpace)
          glyphs.push({
            text,
            box,
            isSpan,
            ...(setting ??= this.#settingOf(piece.object, piece.start + at)),
          });
        const last = glyphs.at(-1);
        if (!last) continue;
        if (text === '\n' || (text === '-' && LINE_HYPHENS.includes(piece.codes[at] ?? 0)))
          last.ends = 'line';
        else if (isSpace) last.ends ??= 'word';
        if (isSpace && piece.object) last.space ??= box;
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

  #lettersOf({ object, start, codes }: Piece): { letters: Word[]; isSpan: boolean } {
    const listed = codes.map((code) =>
      LINE_HYPHENS.includes(code) ? '-' : String.fromCodePoint(Math.min(code, 0x10ffff)),
    );
    const text = listed.join('');
    const span = object && MAY_BE_MISREAD.test(text) ? this.#spans.of(object) : undefined;
    if (span && span.corners.length > 0 && /^\S+$/.test(span.text)) {
      const letters = this.#spansRead.has(span.id)
        ? []
        : [{ text: span.text, box: this.#inPixels(span.corners) }];
      this.#spansRead.add(span.id);
      return { letters, isSpan: true };
    }
    // A span of several words keeps the places that PDFium shares out among its letters.
    const actual = [...(span?.text ?? '')];
    const letters = (actual.length === codes.length ? actual : listed).map((letter, at) => ({
      text: letter,
      box: object || /\S/.test(letter) ? this.#boxOf(start + at) : NOWHERE,
    }));
    return {
      letters: !span && RIGHT_TO_LEFT.test(text) ? withLigatures(letters) : letters,
      isSpan: false,
    };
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
    return enclosing(points);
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
