/** The raw parts of a PDF that pdfkit has no calls for. */
import type PdfDocument from 'pdfkit';
import type { Reference } from 'pdfkit';
import type { Size } from '../../../../shared/model/item.ts';
import { orientationOf, oriented } from '../../../../shared/model/regions.ts';

export type Matrix = [a: number, b: number, c: number, d: number, x: number, y: number];

/** By EXIF's number, from the stored picture to the upright one. Both are unit squares, with y upwards. */
const ORIENTATIONS: Partial<Record<number, Matrix>> = {
  2: [-1, 0, 0, 1, 1, 0],
  3: [-1, 0, 0, -1, 1, 1],
  4: [1, 0, 0, -1, 0, 1],
  5: [0, -1, -1, 0, 1, 1],
  6: [0, -1, 1, 0, 0, 1],
  7: [0, 1, 1, 0, 0, 0],
  8: [0, 1, -1, 0, 1, 0],
};

/** Fills a page with a stored picture, upright. */
export function filling(orientation: number, { width, height }: Size): Matrix {
  const [a, b, c, d, x, y] = ORIENTATIONS[orientation] ?? [1, 0, 0, 1, 0, 0];
  return [a * width, b * height, c * width, d * height, x * width, y * height];
}

/** From the page as it would be if turned clockwise, back to the page. */
export function turning(degrees: number, page: Size): Matrix {
  const orientation = orientationOf((360 - degrees) % 360);
  const [a, b, c, d, x, y] = filling(orientation, page);
  const { width, height } = oriented(page, orientation);
  return [a / width, b / width, c / height, d / height, x, y];
}

export function operands(numbers: readonly number[]): string {
  return numbers.map((number) => Math.round(number * 1000) / 1000).join(' ');
}

/** pdfkit deflates it, unless the dictionary names a filter. */
export function addStream(document: PdfDocument, dictionary: object, bytes: Buffer): Reference {
  const stream = document.ref(dictionary);
  stream.end(bytes);
  return stream;
}

/** pdfkit writes a plain string as a name. */
export function textString(text: string): object {
  return new String(text.toWellFormed());
}
