/** What a PDF page's content hash is made from. Libraries store those, so this must not change. */
import type { EntryBytes } from '../../../containers/read.ts';
import { openPdf } from './document.ts';
import { imageBytes, OBJECT, objectsOn } from './objects.ts';
import type { Pdfium } from './pdfium.ts';

function* objectContent(pdfium: Pdfium, object: number): Generator<Buffer> {
  const { api } = pdfium;
  const type = api.FPDFPageObj_GetType(object);
  if (type === OBJECT.image) {
    yield imageBytes(pdfium, object);
  } else if (type === OBJECT.path) {
    const bounds = pdfium.floats(4, (out) =>
      api.FPDFPageObj_GetBounds(object, out, out + 4, out + 8, out + 12),
    );
    yield Buffer.from(bounds.map(Math.round).join());
    yield pdfium.receive(16, (out) =>
      api.FPDFPageObj_GetFillColor(object, out, out + 4, out + 8, out + 12),
    );
  } else if (type === OBJECT.form) {
    for (let at = 0, count = api.FPDFFormObj_CountObjects(object); at < count; at++)
      yield* objectContent(pdfium, api.FPDFFormObj_GetObject(object, at));
  }
}

/** A page's pictures, drawings and letters. */
export async function readPdfContent(
  source: EntryBytes,
  index: number,
  add: (part: Buffer | string) => unknown,
): Promise<void> {
  // PDFium drops letters that it has no shape for, so the fonts at hand would change the hash.
  const pdf = await openPdf(source, false);
  const { pdfium } = pdf;
  pdf.withPage(index, (page) => {
    for (const object of objectsOn(pdfium, page))
      for (const part of objectContent(pdfium, object)) add(part);
    const codes = pdf.withText(page, (text, length) =>
      Array.from({ length }, (_, at) => pdfium.api.FPDFText_GetUnicode(text, at)),
    );
    // PDFium guesses at spaces, line ends and reading order.
    add(
      codes
        .filter((code) => code > 0x2d)
        .sort((a, b) => a - b)
        .join(),
    );
  });
}
