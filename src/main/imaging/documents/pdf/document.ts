/** An open PDF, which is read by range, so that memory does not grow with the file. */
import { passwordError, ZipleafError } from '../../../../shared/errors.ts';
import { GIB, MAX_PDF_BYTES } from '../../../../shared/limits.ts';
import type { Size } from '../../../../shared/model/item.ts';
import { rethrow } from '../../../containers/disk-error.ts';
import { type EntryBytes, readEntry, spanInPlace } from '../../../containers/read.ts';
import { readSpanSync, whenWritten, within } from '../../../containers/span.ts';
import type { Font } from './font-file.ts';
import { Pdfium, type Provider } from './pdfium.ts';
import { type FontRequest, SystemFonts } from './system-fonts.ts';

const PASSWORD_ERROR = 4;
/** PDFium asks for 512 bytes at a time. */
const BLOCK_BYTES = 16 * 1024;
/** PDFium keeps all that it has read of a document, so it is opened afresh after this much. */
const MAX_KEPT_BYTES = 8 * 2 ** 20;
/** A PDF page has no pixels, so it is given those of 300 to the inch, within bounds. */
const PIXELS_A_POINT = 300 / 72;
const MAX_SIDE = 8000;
const KEEP_PAGE_MS = 30_000;

type Read = Provider['read'];
type Handles = Record<'access' | 'document' | 'formInfo' | 'form', number>;

async function readerOf(source: EntryBytes): Promise<Read> {
  if (source.size > MAX_PDF_BYTES) {
    const limit = Math.round(MAX_PDF_BYTES / GIB);
    throw new ZipleafError('too-large', { key: 'pdfTooLarge', limit });
  }
  const span = await spanInPlace(source.location);
  if (!span) {
    const bytes = await readEntry(source);
    return (position, length) => bytes.subarray(position, position + length);
  }
  await whenWritten(span);
  let block = { start: 0, bytes: Buffer.alloc(0) as Buffer };
  return (position, length) => {
    if (length > BLOCK_BYTES) return readSpanSync(within(span, position, length));
    if (position < block.start || position + length > block.start + block.bytes.length)
      block = { start: position, bytes: readSpanSync(within(span, position, BLOCK_BYTES)) };
    return block.bytes.subarray(position - block.start, position - block.start + length);
  };
}

export class Pdf implements Provider {
  readonly pdfium: Pdfium;
  /** The fonts that stand in for those that it does not embed. */
  readonly substitutes = new Map<FontRequest, Font | undefined>();
  /** Where the large streams that PDFium holds lie in the file, by their length. */
  readonly streamPositions = new Map<number, number[]>();
  readonly #source: EntryBytes;
  readonly #read: Read;
  readonly #fonts: SystemFonts | null;
  #letters: readonly number[] = [];
  #handles: Handles | undefined;
  #kept: { index: number; page: number; timer: NodeJS.Timeout } | undefined;
  #bytesRead = 0;
  #bytesToOpen = 0;
  #readFailure: unknown;

  constructor(pdfium: Pdfium, source: EntryBytes, read: Read, fonts: SystemFonts | null) {
    this.pdfium = pdfium;
    this.#source = source;
    this.#read = read;
    this.#fonts = fonts;
  }

  /** PDFium's handle. It is good until the next call of `use` or `withPage`. */
  get document(): number {
    return (this.#handles ??= this.#open()).document;
  }

  /** Zero unless it has a form. */
  get form(): number {
    return this.#handles?.form ?? 0;
  }

  /** It must not throw, as it is called from inside PDFium. */
  read(position: number, length: number): Buffer {
    try {
      this.#bytesRead += length;
      if (length > BLOCK_BYTES)
        this.streamPositions.set(length, [...(this.streamPositions.get(length) ?? []), position]);
      return this.#read(position, length);
    } catch (error) {
      this.#readFailure = error;
      return Buffer.alloc(0);
    }
  }

  findFont(request: FontRequest): Font | undefined {
    const font = this.#fonts?.match(request, this.#letters);
    this.substitutes.set(request, font);
    return font;
  }

  /** Has substitutes chosen for these letters. Returns whether any that is in use must change. */
  preferFontsWith(letters: readonly number[]): boolean {
    this.#letters = letters;
    return [...this.substitutes].some(
      ([request, font]) => this.#fonts?.match(request, letters) !== font,
    );
  }

  /** Every call of PDFium goes inside this. A failure to read the file is not taken for damage. */
  use<T>(work: () => T): T {
    this.pdfium.provider = this;
    // A damaged file is searched from end to end at each opening, so it is opened less often.
    if (!this.#kept && this.#bytesRead > Math.max(MAX_KEPT_BYTES, this.#bytesToOpen / 8))
      this.close();
    try {
      return work();
    } finally {
      this.#throwReadFailure();
    }
  }

  withPage<T>(index: number, work: (page: number) => T): T {
    this.#closeKeptPage();
    return this.use(() => {
      const page = this.#loadPage(index);
      try {
        return work(page);
      } finally {
        this.#closePage(page);
      }
    });
  }

  /** As `withPage`, but the page stays parsed, and its pictures decoded, for its next region. */
  withKeptPage<T>(index: number, work: (page: number) => T): T {
    if (!this.keepsPage(index)) this.#closeKeptPage();
    return this.use(() => {
      this.#kept ??= {
        index,
        page: this.#loadPage(index),
        timer: setTimeout(() => this.#closeKeptPage(), KEEP_PAGE_MS).unref(),
      };
      this.#kept.timer.refresh();
      return work(this.#kept.page);
    });
  }

  keepsPage(index: number): boolean {
    return this.#kept?.index === index;
  }

  /** Calls `work` with the page's text and the number of its characters. */
  withText<T>(page: number, work: (text: number, length: number) => T): T {
    const { api } = this.pdfium;
    const text = api.FPDFText_LoadPage(page);
    try {
      return work(text, Math.max(0, api.FPDFText_CountChars(text)));
    } finally {
      api.FPDFText_ClosePage(text);
    }
  }

  pageSize(index: number): Size {
    const { pdfium } = this;
    const points = this.use(() =>
      pdfium.floats(2, (size) => pdfium.api.FPDF_GetPageSizeByIndexF(this.document, index, size)),
    );
    const [width, height] = [points[0] || 612, points[1] || 792];
    const scale = Math.min(PIXELS_A_POINT, MAX_SIDE / Math.max(width, height));
    return {
      width: Math.max(1, Math.round(width * scale)),
      height: Math.max(1, Math.round(height * scale)),
    };
  }

  /** Frees what PDFium holds. The next use opens it again. */
  close(): void {
    if (!this.#handles) return;
    this.#closeKeptPage();
    const { access, document, formInfo, form } = this.#handles;
    const { api } = this.pdfium;
    if (form) api.PDFiumExt_ExitFormFillEnvironment(form);
    if (formInfo) api.PDFiumExt_CloseFormFillInfo(formInfo);
    api.FPDF_CloseDocument(document);
    this.pdfium.free(access);
    this.#handles = undefined;
    this.substitutes.clear();
    this.streamPositions.clear();
  }

  #loadPage(index: number): number {
    const { api } = this.pdfium;
    const page = api.FPDF_LoadPage(this.document, index);
    if (!page) throw new ZipleafError('damaged', { key: 'pageUnreadable' });
    // This gives an appearance to the filled fields that have none.
    if (this.form) api.FORM_OnAfterLoadPage(page, this.form);
    return page;
  }

  #closePage(page: number): void {
    const { api } = this.pdfium;
    if (this.form) api.FORM_OnBeforeClosePage(page, this.form);
    api.FPDF_ClosePage(page);
  }

  #closeKeptPage(): void {
    if (!this.#kept) return;
    clearTimeout(this.#kept.timer);
    this.#closePage(this.#kept.page);
    this.#kept = undefined;
  }

  #throwReadFailure(): void {
    const failure = this.#readFailure;
    if (!failure) return;
    this.#readFailure = undefined;
    this.close();
    rethrow(failure);
  }

  #open(): Handles {
    const { api } = this.pdfium;
    const password = this.#source.part?.password;
    const access = this.pdfium.fileAccess(this.#source.size);
    this.#bytesRead = 0;
    const document = api.FPDF_LoadCustomDocument(access, password ?? '');
    if (!document) {
      this.pdfium.free(access);
      if (api.FPDF_GetLastError() === PASSWORD_ERROR) throw passwordError(password);
      throw new ZipleafError('damaged', { key: 'pdfUnreadable' });
    }
    const formInfo = api.FPDF_GetFormType(document) && api.PDFiumExt_OpenFormFillInfo();
    const form = formInfo && api.PDFiumExt_InitFormFillEnvironment(document, formInfo);
    [this.#bytesToOpen, this.#bytesRead] = [this.#bytesRead, 0];
    return { access, document, formInfo, form };
  }
}

/** A process has one PDFium, and keeps its last document open, as its pages come one after another. */
let shared: { pdfium: Promise<Pdfium>; fonts: SystemFonts } | undefined;
let last: { key: string; pdf: Pdf } | undefined;

/** Without `usesFonts`, it is read the same whatever fonts are installed. */
export async function openPdf(source: EntryBytes, usesFonts = true): Promise<Pdf> {
  const { location, part } = source;
  const key = JSON.stringify([location, part?.version, part?.password, usesFonts]);
  if (last?.key === key) return last.pdf;
  shared ??= { pdfium: Pdfium.load(), fonts: new SystemFonts() };
  const [pdfium, read] = await Promise.all([shared.pdfium, readerOf(source)]);
  last?.pdf.close();
  last = { key, pdf: new Pdf(pdfium, source, read, usesFonts ? shared.fonts : null) };
  return last.pdf;
}
