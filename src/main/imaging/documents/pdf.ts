import sharp from 'sharp';
import type { ContentsEntry, DocumentOutline, Size } from '../../../shared/model/item.ts';
import { checkEntryCount } from '../../containers/container.ts';
import type { EntryBytes } from '../../containers/read.ts';
import type { Loaded } from '../decoders/decoder.ts';
import { pageSize } from './pdf-text.ts';
import { openPdf, type Pdf } from './pdfium.ts';

const MAX_CONTENTS = 5000;
const OBJECT = { path: 2, image: 3, form: 5 };
const BGRX = 3;
const WHITE = 0xffffffff;
/** Draws annotations, and gives RGB rather than BGR. */
const RENDER_FLAGS = 0x01 | 0x10;

/** A decoder process keeps its last document, as opening one means reading all of it. */
let last: { key: string; pdf: Pdf } | undefined;

async function pdfOf(source: EntryBytes): Promise<Pdf> {
  const key = JSON.stringify([source.location, source.part?.version, source.part?.password]);
  if (last?.key !== key) last = { key, pdf: await openPdf(source, source.part?.password) };
  return last.pdf;
}

function outlineOf(pdf: Pdf): ContentsEntry[] {
  const { document } = pdf;
  const contents: ContentsEntry[] = [];
  // A damaged outline can loop.
  const seen = new Set<number>();
  const visit = (parent: number, level: number): void => {
    let bookmark = pdf.call('Bookmark_GetFirstChild', document, parent);
    for (
      ;
      bookmark && !seen.has(bookmark) && seen.size < MAX_CONTENTS;
      bookmark = pdf.call('Bookmark_GetNextSibling', document, bookmark)
    ) {
      seen.add(bookmark);
      const index = pdf.call(
        'Dest_GetDestPageIndex',
        document,
        pdf.call('Bookmark_GetDest', document, bookmark),
      );
      if (index >= 0)
        contents.push({ title: pdf.text('Bookmark_GetTitle', bookmark), level, index });
      visit(bookmark, level + 1);
    }
  };
  visit(0, 1);
  return contents;
}

export async function describePdf(source: EntryBytes): Promise<DocumentOutline> {
  const pdf = await pdfOf(source);
  const count = pdf.call('_GetPageCount', pdf.document);
  checkEntryCount(count);
  const fields = Object.entries({
    title: 'Title',
    creator: 'Author',
    description: 'Subject',
    subject: 'Keywords',
  });
  const values = fields
    .map(([name, key]) => [name, [pdf.metadata(key)]] as const)
    .filter(([, [value]]) => value);
  return {
    pages: Array.from({ length: count }, (_, index) => ({
      index,
      size: pageSize(pdf, index),
      label: pdf.text('_GetPageLabel', pdf.document, index) || null,
    })),
    metadata: Object.fromEntries(values.map(([name, value]) => [name, [...value]])),
    contents: outlineOf(pdf),
    isEncrypted:
      Boolean(source.part?.password) && pdf.call('_GetSecurityHandlerRevision', pdf.document) > 0,
  };
}

function draw(pdf: Pdf, index: number, { width, height }: Size): Buffer {
  return pdf.receive(width * height * 4, (pixels) => {
    const bitmap = pdf.call('Bitmap_CreateEx', width, height, BGRX, pixels, width * 4);
    pdf.call('Bitmap_FillRect', bitmap, 0, 0, width, height, WHITE);
    pdf.withPage(index, (page) =>
      pdf.call('_RenderPageBitmap', bitmap, page, 0, 0, width, height, 0, RENDER_FLAGS),
    );
    pdf.call('Bitmap_Destroy', bitmap);
  });
}

export async function loadPdfPage(source: EntryBytes, index: number): Promise<Loaded> {
  const pdf = await pdfOf(source);
  const full = pageSize(pdf, index);
  return {
    header: { ...full, hasAlpha: false, browserType: null, isAnimated: false },
    isCostly: true,
    decode(scale) {
      const side = (length: number): number => Math.ceil(length * Math.min(scale, 1));
      const size = { width: side(full.width), height: side(full.height) };
      return Promise.resolve(
        sharp(draw(pdf, index, size), { raw: { ...size, channels: 4 } }).removeAlpha(),
      );
    },
  };
}

function* objectContent(pdf: Pdf, object: number): Generator<Buffer> {
  const type = pdf.call('PageObj_GetType', object);
  if (type === OBJECT.image) {
    const size = pdf.call('ImageObj_GetImageDataRaw', object, 0, 0);
    yield pdf.receive(size, (out) => pdf.call('ImageObj_GetImageDataRaw', object, out, size));
  } else if (type === OBJECT.path) {
    const bounds = pdf.receive(16, (out) =>
      pdf.call('PageObj_GetBounds', object, out, out + 4, out + 8, out + 12),
    );
    yield Buffer.from([0, 4, 8, 12].map((at) => Math.round(bounds.readFloatLE(at))).join());
    yield pdf.receive(16, (out) =>
      pdf.call('PageObj_GetFillColor', object, out, out + 4, out + 8, out + 12),
    );
  } else if (type === OBJECT.form) {
    for (let at = 0, count = pdf.call('FormObj_CountObjects', object); at < count; at++)
      yield* objectContent(pdf, pdf.call('FormObj_GetObject', object, at));
  }
}

/** A page's pictures, drawings and letters. None of these depends on the fonts at hand. */
export async function readPdfContent(
  source: EntryBytes,
  index: number,
  add: (part: Buffer | string) => unknown,
): Promise<void> {
  const pdf = await pdfOf(source);
  pdf.withPage(index, (page) => {
    for (let at = 0, count = pdf.call('Page_CountObjects', page); at < count; at++)
      for (const part of objectContent(pdf, pdf.call('Page_GetObject', page, at))) add(part);
    const text = pdf.call('Text_LoadPage', page);
    const codes = Array.from({ length: pdf.call('Text_CountChars', text) }, (_, at) =>
      pdf.call('Text_GetUnicode', text, at),
    );
    pdf.call('Text_ClosePage', text);
    // PDFium guesses at spaces, line ends and reading order.
    add(
      codes
        .filter((code) => code > 0x2d)
        .sort((a, b) => a - b)
        .join(),
    );
  });
}
