/**
 * A page that is nothing but one picture, as scanners and photo books make. libvips decodes a JPEG
 * several times faster than PDFium, and smaller where less is wanted.
 */
import sharp, { type Sharp } from 'sharp';
import { orientationOf } from '../../../../shared/model/regions.ts';
import { jpegStart } from '../../decoders/jpeg-segments.ts';
import { changesColours } from '../../decoders/profiles.ts';
import type { Pdf } from './document.ts';
import { imageBytes, isInvisibleText, OBJECT, objectsOn } from './objects.ts';
import type { Pdfium } from './pdfium.ts';

const COLOUR_SPACE = { grey: 1, rgb: 2, icc: 7 };
const DICTIONARY_BYTES = 2048;
const OTHER_COLOURS = /\/ColorSpace(?!\s*\/Device(?:Gray|RGB))/;
/** How far the picture's edge may be from the page's, as a share of the page. */
const TOLERANCE = 0.0005;

export interface Scan {
  jpeg: Buffer;
  width: number;
  height: number;
  /** The colour profile that the PDF gives it. */
  icc: Buffer | undefined;
  degrees: number;
}

function fillsPage(pdfium: Pdfium, page: number, image: number): boolean {
  const { api } = pdfium;
  const [left = 0, top = 0, right = 0, bottom = 0] = pdfium.floats(4, (out) =>
    api.FPDF_GetPageBoundingBox(page, out),
  );
  const matrix = pdfium.floats(6, (out) => api.FPDFPageObj_GetMatrix(image, out));
  const slack = TOLERANCE * Math.min(right - left, top - bottom);
  const filling = [right - left, 0, 0, top - bottom, left, bottom];
  return filling.every((value, at) => Math.abs(value - (matrix[at] ?? NaN)) <= slack);
}

/** PDFium does not tell of an image's masks or its /Decode, so its dictionary is read in the file. */
function hasPlainDictionary(pdf: Pdf, image: number, alsoRefused?: RegExp): boolean {
  const length = pdf.pdfium.api.FPDFImageObj_GetImageDataRaw(image, 0, 0);
  const positions = pdf.streamPositions.get(length) ?? [];
  const isPlain = (position: number): boolean => {
    const start = Math.max(0, position - DICTIONARY_BYTES);
    const before = pdf.read(start, position - start).toString('latin1');
    const dictionary = /^.*\d\s+obj(.*)stream\s*$/s.exec(before)?.[1];
    const rest = dictionary?.replace(/\/Decode\s*\[(?:\s*0(?:\.0*)?\s+1(?:\.0*)?)+\s*\]/, '');
    return (
      rest !== undefined &&
      !/\/(?:S?Mask|ImageMask|Decode|OC)|#/.test(rest) &&
      !alsoRefused?.test(rest)
    );
  };
  return positions.length > 0 && positions.every(isPlain);
}

function profileOf(pdfium: Pdfium, page: number, image: number): Buffer {
  return pdfium.bytes((out, size) =>
    pdfium
      .receive(4, (length) =>
        pdfium.api.FPDFImageObj_GetIccProfileDataDecoded(image, page, out, size, length),
      )
      .readUInt32LE(),
  );
}

/** The image that is all there is to see on a page, if it is compressed with that filter. */
function soleImage(pdfium: Pdfium, page: number, wanted: string): number | undefined {
  const { api } = pdfium;
  const [image, ...others] = objectsOn(pdfium, page).filter(
    (object) => !isInvisibleText(pdfium, object),
  );
  const isAlone =
    image &&
    others.length === 0 &&
    api.FPDFPage_GetAnnotCount(page) === 0 &&
    api.FPDFPageObj_GetType(image) === OBJECT.image &&
    api.FPDFPageObj_CountMarks(image) === 0 &&
    !api.FPDFPageObj_HasTransparency(image) &&
    api.FPDFClipPath_CountPaths(api.FPDFPageObj_GetClipPath(image)) <= 0;
  if (!isAlone || !fillsPage(pdfium, page, image)) return undefined;

  const filter = pdfium.text(
    (...out) => api.FPDFImageObj_GetImageFilter(image, 0, ...out),
    'latin1',
  );
  return filter === wanted ? image : undefined;
}

/** A page that is one JPEG 2000 in its own colours. Its metadata is not asked for, as that decodes it. */
export function jp2On(pdf: Pdf, page: number): { jp2: Buffer; degrees: number } | undefined {
  const { pdfium } = pdf;
  const image = soleImage(pdfium, page, 'JPXDecode');
  if (!image || !hasPlainDictionary(pdf, image, OTHER_COLOURS)) return undefined;
  return { jp2: imageBytes(pdfium, image), degrees: 90 * pdfium.api.FPDFPage_GetRotation(page) };
}

export function scanOn(pdf: Pdf, page: number): Scan | undefined {
  const { pdfium } = pdf;
  const { api } = pdfium;
  const image = soleImage(pdfium, page, 'DCTDecode');
  if (!image || !hasPlainDictionary(pdf, image)) return undefined;
  const metadata = pdfium.receive(28, (out) => api.FPDFImageObj_GetImageMetadata(image, page, out));
  const space = metadata.readInt32LE(20);
  if (!Object.values(COLOUR_SPACE).includes(space)) return undefined;
  return {
    jpeg: imageBytes(pdfium, image),
    width: metadata.readUInt32LE(0),
    height: metadata.readUInt32LE(4),
    icc: space === COLOUR_SPACE.icc ? profileOf(pdfium, page, image) : undefined,
    degrees: 90 * api.FPDFPage_GetRotation(page),
  };
}

/** Undefined if it would not look as PDFium draws it. A PDF ignores a JPEG's own orientation and profile. */
export async function decodeScan({
  jpeg,
  width,
  height,
  icc,
  degrees,
}: Scan): Promise<Sharp | undefined> {
  const options = { failOn: 'none', limitInputPixels: false } as const;
  const own = await sharp(jpeg, options)
    .metadata()
    .catch(() => undefined);
  if (own?.width !== width || own.height !== height || own.space === 'cmyk') return undefined;
  const hasSameProfile = Boolean(icc && own.icc?.equals(icc));
  if (icc && !hasSameProfile && (await changesColours(icc))) return undefined;
  // As an orientation, since a pipeline has one turn and the caller may need it.
  const file = degrees
    ? Buffer.concat([jpegStart(orientationOf(degrees)), jpeg.subarray(2)])
    : jpeg;
  return sharp(file, { ...options, ignoreIcc: !hasSameProfile, autoOrient: degrees !== 0 });
}
