/** Draws a page of a PDF. */
import sharp, { type Sharp } from 'sharp';
import type { Size } from '../../../../shared/model/item.ts';
import type { EntryBytes } from '../../../containers/read.ts';
import type { Loaded } from '../../decoders/decoder.ts';
import { openPdf, type Pdf } from './document.ts';
import { withFontsFor } from './missing-letters.ts';
import { decodeScan, scanOn } from './scanned-page.ts';

const BGRX = 3;
const WHITE = 0xffffffff;
/** Draws annotations, and gives RGB rather than BGR. */
const RENDER_FLAGS = 0x01 | 0x10;

function draw({ pdfium, form }: Pdf, page: number, { width, height }: Size): Sharp {
  const { api } = pdfium;
  const pixels = pdfium.receive(width * height * 4, (out) => {
    const bitmap = api.FPDFBitmap_CreateEx(width, height, BGRX, out, width * 4);
    api.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
    api.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, RENDER_FLAGS);
    if (form) api.FPDF_FFLDraw(form, bitmap, page, 0, 0, width, height, 0, RENDER_FLAGS);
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
      const { result, warning } = withFontsFor(pdf, index, (page) => draw(pdf, page, size));
      loaded.warning = warning;
      return result;
    },
  };
  return loaded;
}
