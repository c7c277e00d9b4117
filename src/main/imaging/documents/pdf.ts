import sharp from 'sharp';
import type { ContentsEntry, DocumentOutline, Size } from '../../../shared/model/item.ts';
import { checkEntryCount } from '../../containers/container.ts';
import type { EntryBytes } from '../../containers/read.ts';
import type { Loaded } from '../decoders/decoder.ts';
import { pageSize } from './pdf-text.ts';
import { openPdf, type Pdf } from './pdfium.ts';

const MAX_CONTENTS = 5000;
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
