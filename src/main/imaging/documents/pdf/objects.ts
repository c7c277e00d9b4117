/** The objects that a PDF page is drawn from. */
import type { Pdfium } from './pdfium.ts';

export const OBJECT = { text: 1, path: 2, image: 3, form: 5 };
const INVISIBLE = 3;

export function objectsOn({ api }: Pdfium, page: number): number[] {
  const length = api.FPDFPage_CountObjects(page);
  return Array.from({ length }, (_, at) => api.FPDFPage_GetObject(page, at));
}

/** OCR puts such text over a scan. */
export function isInvisibleText({ api }: Pdfium, object: number): boolean {
  return api.FPDFTextObj_GetTextRenderMode(object) === INVISIBLE;
}

/** As the file stores them, still compressed. */
export function imageBytes(pdfium: Pdfium, image: number): Buffer {
  return pdfium.bytes((...out) => pdfium.api.FPDFImageObj_GetImageDataRaw(image, ...out));
}
