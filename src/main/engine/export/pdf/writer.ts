/** Writes a PDF of pictures with hidden text, a page at a time. */
import PdfDocument, { type Outline, type Reference } from 'pdfkit';
import type { ContentsEntry, Direction, Rotation, Size } from '../../../../shared/model/item.ts';
import { oriented } from '../../../../shared/model/regions.ts';
import type { PageText } from '../../../../shared/text/model.ts';
import type { PdfImage } from '../../../imaging/jobs.ts';
import { FONT_NAME, HiddenText } from './hidden-text.ts';
import { addStream, filling, operands, textString } from './objects.ts';

const POINTS_PER_INCH = 72;
/** In points. Pages of no known size are as tall as a sheet of letter paper, unless they are strips. */
const PAGE = { height: 792, minWidth: 360, maxSide: 14_400 };
const FILTERS = { jpeg: 'DCTDecode', jp2: 'JPXDecode', png: 'FlateDecode', bitonal: 'FlateDecode' };
const DEVICE_COLOURS: Partial<Record<number, string>> = {
  1: 'DeviceGray',
  3: 'DeviceRGB',
  4: 'DeviceCMYK',
};
const PNG_PREDICTORS = 15;

export interface PdfBook {
  title: string;
  authors: string[];
  direction: Direction;
}

export interface PdfPage {
  image: PdfImage;
  /** Upright, where that is known. */
  inches?: Size;
  text: PageText | undefined;
  rotation: Rotation;
  /** The printed page number. */
  label: string | null;
  /** Those that lead to this page. */
  contents: Omit<ContentsEntry, 'index'>[];
}

function pointsOf({ image, inches }: PdfPage): Size {
  const { width, height } = inches ?? oriented(image, image.orientation ?? 1);
  const wanted = inches ? POINTS_PER_INCH : Math.max(PAGE.height / height, PAGE.minWidth / width);
  const scale = Math.min(wanted, PAGE.maxSide / Math.max(width, height));
  return { width: width * scale, height: height * scale };
}

/** Each method returns the bytes that the file goes on with. */
export class PdfWriter {
  readonly #document: PdfDocument;
  readonly #text: HiddenText;
  readonly #profiles = new Map<string, Reference>();
  readonly #labels: (string | null)[] = [];
  /** The latest entry of the contents at each level. */
  #ancestors: { level: number; outline: Outline }[] = [];

  constructor({ title, authors, direction }: PdfBook) {
    const info = {
      Title: title.toWellFormed(),
      Creator: 'Zipleaf',
      ...(authors.length > 0 && { Author: authors.join('; ').toWellFormed() }),
    };
    // With no font named, it would load Helvetica's measures.
    this.#document = new PdfDocument({ autoFirstPage: false, font: null, pdfVersion: '1.7', info });
    this.#text = new HiddenText(this.#document);
    const reading = direction === 'rtl' && { Direction: 'R2L' };
    this.#document._root.data.ViewerPreferences = this.#document.ref({
      DisplayDocTitle: true,
      ...reading,
    });
  }

  addPage(page: PdfPage): Buffer[] {
    const { image, text, rotation, label, contents } = page;
    const [document, size] = [this.#document, pointsOf(page)];
    document.addPage({ size: [size.width, size.height], margin: 0 });
    if (rotation) document.page.dictionary.data.Rotate = rotation;
    document.page.xobjects.Picture = this.#addImage(image);
    // pdfkit has turned the y axis over, which this undoes.
    document.addContent(`${operands([1, 0, 0, -1, 0, size.height])} cm`);
    document.addContent(`q ${operands(filling(image.orientation ?? 1, size))} cm /Picture Do Q`);
    if (text?.paragraphs.length) {
      document.page.fonts[FONT_NAME] = this.#text.font;
      document.addContent(this.#text.operators(text, size));
    }
    this.#labels.push(label);
    for (const { title, level } of contents) {
      this.#ancestors = this.#ancestors.filter((each) => each.level < level);
      const parent = this.#ancestors.at(-1)?.outline ?? document.outline;
      this.#ancestors.push({ level, outline: parent.addItem(title.toWellFormed()) });
    }
    return this.#take();
  }

  end(): Buffer[] {
    if (this.#labels.some(Boolean)) {
      const Nums = this.#labels.flatMap((label, index) => [
        index,
        label ? { P: textString(label) } : {},
      ]);
      this.#document._root.data.PageLabels = { Nums };
    }
    this.#text.end();
    this.#document.end();
    return this.#take();
  }

  #addImage({ encoding, bytes, width, height, channels, isInverted, icc }: PdfImage): Reference {
    const colours = icc ? ['ICCBased', this.#profile(icc, channels)] : DEVICE_COLOURS[channels];
    const dictionary = {
      ...{
        Type: 'XObject',
        Subtype: 'Image',
        Width: width,
        Height: height,
        Filter: FILTERS[encoding],
      },
      // JPEG 2000 says these itself.
      ...(encoding !== 'jp2' && {
        ColorSpace: colours,
        BitsPerComponent: encoding === 'bitonal' ? 1 : 8,
      }),
      ...(encoding === 'png' && {
        DecodeParms: { Predictor: PNG_PREDICTORS, Colors: channels, Columns: width },
      }),
      ...(isInverted && { Decode: [1, 0, 1, 0, 1, 0, 1, 0] }),
    };
    return addStream(this.#document, dictionary, bytes);
  }

  #profile(icc: string, channels: number): Reference {
    const stream =
      this.#profiles.get(icc) ??
      addStream(this.#document, { N: channels }, Buffer.from(icc, 'base64'));
    this.#profiles.set(icc, stream);
    return stream;
  }

  #take(): Buffer[] {
    const taken: Buffer[] = [];
    for (let bytes; (bytes = this.#document.read());) taken.push(bytes);
    return taken;
  }
}
