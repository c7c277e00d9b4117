/** What a PDF says of itself: its pages, metadata and contents. */
import type { ContentsEntry, DocumentOutline } from '../../../../shared/model/item.ts';
import { checkEntryCount } from '../../../containers/container.ts';
import type { EntryBytes } from '../../../containers/read.ts';
import { openPdf, type Pdf } from './document.ts';

const MAX_CONTENTS = 5000;
const FIELDS = { title: 'Title', creator: 'Author', description: 'Subject', subject: 'Keywords' };

function contentsOf({ pdfium, document }: Pdf): ContentsEntry[] {
  const { api } = pdfium;
  const contents: ContentsEntry[] = [];
  // A damaged outline can loop.
  const seen = new Set<number>();
  const visit = (parent: number, level: number): void => {
    for (
      let bookmark = api.FPDFBookmark_GetFirstChild(document, parent);
      bookmark && !seen.has(bookmark) && seen.size < MAX_CONTENTS;
      bookmark = api.FPDFBookmark_GetNextSibling(document, bookmark)
    ) {
      seen.add(bookmark);
      const index = api.FPDFDest_GetDestPageIndex(
        document,
        api.FPDFBookmark_GetDest(document, bookmark),
      );
      const title = pdfium.text((...out) => api.FPDFBookmark_GetTitle(bookmark, ...out));
      if (index >= 0) contents.push({ title, level, index });
      visit(bookmark, level + 1);
    }
  };
  visit(0, 1);
  return contents;
}

function metadataOf({ pdfium, document }: Pdf): DocumentOutline['metadata'] {
  const fields = Object.entries(FIELDS).flatMap(([name, key]): [string, string[]][] => {
    const value = pdfium.text((...out) => pdfium.api.FPDF_GetMetaText(document, key, ...out));
    return value ? [[name, [value]]] : [];
  });
  return Object.fromEntries(fields);
}

export async function describePdf(source: EntryBytes): Promise<DocumentOutline> {
  const pdf = await openPdf(source);
  const { pdfium } = pdf;
  const { api } = pdfium;
  const count = pdf.use(() => api.FPDF_GetPageCount(pdf.document));
  checkEntryCount(count);
  const sizes = Array.from({ length: count }, (_, index) => pdf.pageSize(index));
  return pdf.use(() => {
    const { document } = pdf;
    const direction = pdfium.text(
      (...out) => api.FPDF_VIEWERREF_GetName(document, 'Direction', ...out),
      'latin1',
    );
    return {
      pages: sizes.map((size, index) => ({
        index,
        size,
        label: pdfium.text((...out) => api.FPDF_GetPageLabel(document, index, ...out)) || null,
      })),
      metadata: metadataOf(pdf),
      contents: contentsOf(pdf),
      direction: direction === 'R2L' ? 'rtl' : 'ltr',
      isEncrypted:
        Boolean(source.part?.password) && api.FPDF_GetSecurityHandlerRevision(document) > 0,
    };
  });
}
