/** Lays a page's words on its picture as text that is not drawn, for searching and copying. */
import type PdfDocument from 'pdfkit';
import type { Reference } from 'pdfkit';
import type { Size } from '../../../../shared/model/item.ts';
import { flowOf, type FlowWord } from '../../../../shared/text/flow.ts';
import { type PageText, turnedText } from '../../../../shared/text/model.ts';
import { blankFont, GLYPH } from './blank-font.ts';
import { layOut } from './line-layout.ts';
import { addStream, type Matrix, operands, textString, turning } from './objects.ts';

export const FONT_NAME = 'Hidden';
const SPACE = { code: 1, width: 50 };
const MAX_CODE = 0xffff;
/** A character map may list no more at a time. */
const MAP_BLOCK = 100;

function hex(number: number): string {
  return number.toString(16).padStart(4, '0');
}

/** The text of all of a document's pages, and the one font that it is set in. */
export class HiddenText {
  readonly #document: PdfDocument;
  /** Each character gets a code when it is first met. */
  readonly #codes = new Map([[' ', SPACE.code]]);
  #font: Reference | undefined;

  constructor(document: PdfDocument) {
    this.#document = document;
  }

  /** It is written by `end`, once all its characters are known. */
  get font(): Reference {
    return (this.#font ??= this.#document.ref({}));
  }

  /** The operators for a page of this size in points. `text` must have a size of its own. */
  operators(text: PageText, page: Size): string {
    const { rotation = 0 } = text;
    const upright = turnedText(text, rotation);
    const scale = (rotation % 180 ? page.height : page.width) / upright.width;
    const down = (rotation % 180 ? page.width : page.height) / upright.height;
    const inPoints = ({ box: [left, top, right, bottom], ...word }: FlowWord): FlowWord => ({
      ...word,
      box: [left * scale, top * down, right * scale, bottom * down],
    });
    const lines = Map.groupBy(flowOf(upright).map(inPoints), ({ line }) => line);
    const shown = [...lines.values()].flatMap((line) => this.#line(line, upright.height * down));
    return ['q', `${operands(turning(rotation, page))} cm`, 'BT 3 Tr', ...shown, 'ET Q'].join('\n');
  }

  end(): void {
    if (!this.#font) return;
    const document = this.#document;
    const { width, ascent, descent } = GLYPH;
    const program = blankFont();
    const descriptor = document.ref({
      ...{ Type: 'FontDescriptor', FontName: FONT_NAME, Flags: 4, ItalicAngle: 0, StemV: 80 },
      ...{
        FontBBox: [0, descent, width, ascent],
        Ascent: ascent,
        Descent: descent,
        CapHeight: ascent,
      },
      FontFile2: addStream(document, { Length1: program.length }, program),
    });
    const glyphs = document.ref({
      ...{ Type: 'Font', Subtype: 'CIDFontType2', BaseFont: FONT_NAME, FontDescriptor: descriptor },
      CIDSystemInfo: {
        Registry: textString('Adobe'),
        Ordering: textString('Identity'),
        Supplement: 0,
      },
      ...{ DW: width, W: [SPACE.code, [SPACE.width]] },
      CIDToGIDMap: addStream(
        document,
        {},
        Buffer.alloc(2 * (this.#codes.size + 1), Buffer.of(0, 1)),
      ),
    });
    Object.assign(this.#font.data, {
      ...{ Type: 'Font', Subtype: 'Type0', BaseFont: FONT_NAME, Encoding: 'Identity-H' },
      DescendantFonts: [glyphs],
      ToUnicode: addStream(document, {}, Buffer.from(this.#characterMap())),
    });
    for (const object of [descriptor, glyphs, this.#font]) object.end();
  }

  #line(line: FlowWord[], pageHeight: number): string[] {
    const { isDown, words } = layOut(line);
    return words.map(({ text, isSpaced, box: [left, top, right, bottom] }) => {
      const letters = [...text];
      const [length = 0, size = 0] = (
        isDown ? [bottom - top, right - left] : [right - left, bottom - top]
      ).map((side) => Math.max(side, 0.1));
      const [rise, stretch] = [
        (-GLYPH.descent / 1000) * size,
        (1000 * length) / (GLYPH.width * size * letters.length),
      ];
      const place: Matrix = isDown
        ? [0, -1, 1, 0, left + rise, pageHeight - top]
        : [1, 0, 0, 1, left, pageHeight - bottom + rise];
      const codes = [...letters, ...(isSpaced ? [' '] : [])].map((letter) =>
        hex(this.#codeOf(letter)),
      );
      return `/${FONT_NAME} ${operands([size])} Tf ${operands([100 * stretch])} Tz ${operands(place)} Tm <${codes.join('')}> Tj`;
    });
  }

  #codeOf(character: string): number {
    if (!this.#codes.has(character) && this.#codes.size < MAX_CODE)
      this.#codes.set(character, this.#codes.size + 1);
    return this.#codes.get(character) ?? SPACE.code;
  }

  #characterMap(): string {
    const pairs = [...this.#codes].map(
      ([character, code]) =>
        `<${hex(code)}> <${Buffer.from(character, 'utf16le').swap16().toString('hex')}>`,
    );
    const blocks = [...Map.groupBy(pairs, (_, at) => Math.floor(at / MAP_BLOCK)).values()];
    return [
      '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
      '/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def',
      '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
      '1 begincodespacerange <0000> <ffff> endcodespacerange',
      ...blocks.flatMap((block) => [`${block.length} beginbfchar`, ...block, 'endbfchar']),
      'endcmap CMapName currentdict /CMap defineresource pop end end',
    ].join('\n');
  }
}
