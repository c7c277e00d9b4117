/** Streams a file of recognised text, a page at a time, and matches each page to its leaf. */
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { ZipleafError } from '../../shared/errors.ts';
import { type PageText, tidied } from '../../shared/text/model.ts';
import { decodeStream } from '../containers/decode-text.ts';
import { readHead, streamEntry } from '../containers/read.ts';
import { abbyy } from './formats/abbyy.ts';
import { djvu } from './formats/djvu.ts';
import type { OcrFormat } from './formats/format.ts';
import { hocr } from './formats/hocr.ts';
import type { OcrFile } from './jobs.ts';
import { readElements } from './xml/elements.ts';

type XmlFile = OcrFile & { format: Exclude<OcrFile['format'], 'pdf' | 'djvu-pages'> };

const FORMATS: Record<XmlFile['format'], OcrFormat> = { djvu, abbyy, hocr };
/** Longer than any page's start, so that one cut by the end of a chunk is still found. */
const CARRIED_CHARACTERS = 32;

export interface OcrPage {
  /** Of the item's page. */
  index: number;
  text: PageText;
  /** How much of the file has been read. */
  fraction: number;
}

async function* bytesOf(
  { entry }: OcrFile,
  onRead?: (bytes: number) => void,
): AsyncGenerator<Buffer> {
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of streamEntry(entry)) {
      onRead?.(chunk.length);
      yield chunk;
    }
  }
  // By content: a browser that downloads a .gz may unpack it and keep the name.
  const isGzip = (await readHead(entry, 2)).equals(Buffer.of(0x1f, 0x8b));
  yield* isGzip ? pipeline(counted(), createGunzip(), () => undefined) : counted();
}

async function countPages(file: XmlFile): Promise<number> {
  const { pageStart } = FORMATS[file.format];
  let [count, carried] = [0, ''];
  for await (const chunk of decodeStream(bytesOf(file))) {
    const text = (carried + chunk).replace(pageStart, () => (count++, ''));
    carried = text.slice(-CARRIED_CHARACTERS);
  }
  return count;
}

/** For pages that name no leaf: the run of leaves that is as long as the file, else the likeliest. */
async function leavesByPosition(file: XmlFile): Promise<number[]> {
  const orders = file.leafOrders.filter((order) => order.length > 0);
  const count = await countPages(file).catch(() => 0);
  return orders.find((order) => order.length === count) ?? orders[0] ?? [];
}

/** Yields the item's visible pages. Those before any damage are yielded before it is thrown. */
async function* readXmlFile(file: XmlFile): AsyncGenerator<OcrPage> {
  const format = FORMATS[file.format];
  const indexOfLeaf = new Map(file.pageLeaves.map((leaf, index) => [leaf, index]));
  let [position, bytesRead] = [0, 0];
  let byPosition: number[] | undefined;

  for await (const page of readElements(
    bytesOf(file, (bytes) => (bytesRead += bytes)),
    format.isPage,
  )) {
    const digits = /_(\d{4,})\.\w+$/.exec(format.pictureName(page) ?? '')?.[1];
    const leaf = digits ? Number(digits) : (byPosition ??= await leavesByPosition(file))[position];
    const index = indexOfLeaf.get(leaf ?? NaN);
    position++;
    if (index === undefined) continue;
    const text = format.toText(page);
    const fraction = bytesRead / file.entry.size;
    yield { index, text: { ...text, paragraphs: tidied(text.paragraphs) }, fraction };
  }
  if (position === 0) throw new ZipleafError('damaged', { key: 'noTextPages' });
}

/** A damaged page is reported last, so that it costs no other page its text. */
async function* readPages(
  { pageLeaves }: OcrFile,
  read: (index: number) => PageText | Promise<PageText>,
): AsyncGenerator<OcrPage> {
  const unreadable: number[] = [];
  for (const index of pageLeaves) {
    let text: PageText;
    try {
      text = await read(index);
    } catch (error) {
      if (!(error instanceof ZipleafError) || error.code !== 'damaged') throw error;
      unreadable.push(index + 1);
      continue;
    }
    yield {
      index,
      text: { ...text, paragraphs: tidied(text.paragraphs) },
      fraction: (index + 1) / pageLeaves.length,
    };
  }
  const [number, more] = [unreadable[0], unreadable.length - 1];
  if (number === undefined) return;
  const key = more > 0 ? 'textPagesUnreadable' : 'textPageUnreadable';
  throw new ZipleafError('damaged', { key, number, more });
}

async function* readPdf(file: OcrFile): AsyncGenerator<OcrPage> {
  const { openPdf } = await import('../imaging/documents/pdf/document.ts');
  const { pdfPageText } = await import('../imaging/documents/pdf/text.ts');
  const pdf = await openPdf(file.entry);
  yield* readPages(file, (index) => pdfPageText(pdf, index));
}

async function* readDjvu(file: OcrFile): AsyncGenerator<OcrPage> {
  const { djvuPageText } = await import('../imaging/documents/djvu/text.ts');
  yield* readPages(file, (index) => djvuPageText(file.pages?.[index] ?? file.entry));
}

export function readOcrFile(file: OcrFile): AsyncGenerator<OcrPage> {
  const { format } = file;
  if (format === 'pdf') return readPdf(file);
  return format === 'djvu-pages' ? readDjvu(file) : readXmlFile({ ...file, format });
}
