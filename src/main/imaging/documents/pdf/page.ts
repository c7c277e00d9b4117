/** Draws a page of a PDF. */
import sharp, { type Sharp } from 'sharp';
import { areaOf, type ScaledRegion } from '../../../../shared/model/regions.ts';
import type { EntryBytes } from '../../../containers/read.ts';
import type { Loaded } from '../../decoders/decoder.ts';
import { changesColours } from '../../decoders/profiles.ts';
import { openPdf, type Pdf } from './document.ts';
import { withFontsFor } from './missing-letters.ts';
import { decodeScan, type Scan, scanOn } from './scanned-page.ts';

const BGRX = 3;
const WHITE = 0xffffffff;
/** Draws annotations, and gives RGB rather than BGR. */
const RENDER_FLAGS = 0x01 | 0x10;
/** PDFium keeps a decoded picture of up to 60 MB with its page. */
const MAX_KEPT_SCAN_PIXELS = 60e6 / 3;

function draw({ pdfium, form }: Pdf, page: number, region: ScaledRegion): Sharp {
  const { api } = pdfium;
  const { left, top, width, height, whole } = region;
  const placed = [-left, -top, whole.width, whole.height] as const;
  const pixels = pdfium.receive(width * height * 4, (out) => {
    const bitmap = api.FPDFBitmap_CreateEx(width, height, BGRX, out, width * 4);
    api.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
    api.FPDF_RenderPageBitmap(bitmap, page, ...placed, 0, RENDER_FLAGS);
    if (form) api.FPDF_FFLDraw(form, bitmap, page, ...placed, 0, RENDER_FLAGS);
    api.FPDFBitmap_Destroy(bitmap);
  });
  return sharp(pixels, { raw: { width, height, channels: 4 } }).removeAlpha();
}

export async function loadPdfPage(source: EntryBytes, index: number): Promise<Loaded> {
  const pdf = await openPdf(source);
  const full = pdf.pageSize(index);
  const loaded: Loaded = {
    header: { ...full, hasAlpha: false, browserType: null, isAnimated: false },
    isCostly: true,
    async decode(scale) {
      const scan = pdf.withPage(index, (page) => scanOn(pdf, page));
      const decoded = scan && (await decodeScan(scan));
      loaded.isCostly = !decoded;
      if (decoded) return decoded;

      const side = (length: number): number => Math.ceil(length * Math.min(scale, 1));
      const size = { width: side(full.width), height: side(full.height) };
      const all = { left: 0, top: 0, ...size, whole: size };
      const { result, warning } = withFontsFor(pdf, index, (page) => draw(pdf, page, all));
      loaded.warning = warning;
      return result;
    },
  };
  return loaded;
}

/**
 * The JPEG that a page consists of, if it is better treated as a huge picture: PDFium would decode a
 * large one afresh for each region, and takes colours through a profile in only 52 steps.
 */
export async function scanForPyramid(source: EntryBytes, index: number): Promise<Scan | undefined> {
  const pdf = await openPdf(source);
  // Only a page that has no such scan comes to be kept.
  const scan = pdf.keepsPage(index) ? undefined : pdf.withPage(index, (page) => scanOn(pdf, page));
  if (!scan) return undefined;
  const hasProfile = scan.icc && (await changesColours(scan.icc, false));
  const isUnsuited = hasProfile || areaOf(scan) > MAX_KEPT_SCAN_PIXELS;
  return isUnsuited && (await decodeScan(scan)) ? scan : undefined;
}

export async function drawPdfRegion(
  source: EntryBytes,
  index: number,
  region: ScaledRegion,
): Promise<Sharp> {
  const pdf = await openPdf(source);
  // The fonts are chosen once for all of a page's regions.
  if (!pdf.keepsPage(index)) withFontsFor(pdf, index, () => undefined);
  return pdf.withKeptPage(index, (page) => draw(pdf, page, region));
}
