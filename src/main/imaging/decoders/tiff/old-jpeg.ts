/** Puts an ordinary JPEG together from the parts that TIFF 6.0, section 22, keeps apart. */
import sharp, { type Sharp } from 'sharp';
import { ZipleafError } from '../../../../shared/errors.ts';
import { MAX_PICTURE_BYTES } from '../../../../shared/limits.ts';
import { fromPixels } from '../pixels.ts';
import { TAG } from '../tiff-directories.ts';
import { blockRanges, type Layout } from './layout.ts';
import type { TiffPage } from './page.ts';

const MARKER = {
  frame: 0xc0,
  huffman: 0xc4,
  restart: 0xd0,
  start: 0xd8,
  end: 0xd9,
  scan: 0xda,
  quantisation: 0xdb,
  interval: 0xdd,
};
const MAX_PADDING = 256;
const MAX_HEADER_BYTES = 2 ** 20;
const TABLE_BYTES = { quantisation: 64, huffmanCounts: 16 };

const marker = (code: number): Buffer => Buffer.of(0xff, code);
const word = (value: number): number[] => [value >> 8, value & 0xff];

function segment(code: number, body: number[]): Buffer {
  return Buffer.of(0xff, code, ...word(body.length + 2), ...body);
}

/** The segments of a JPEG up to its scan's header, and where the coded data begins. */
function splitHeader(bytes: Buffer): { segments: Buffer[]; end: number } {
  const segments: Buffer[] = [];
  let end = bytes.subarray(0, 2).equals(marker(MARKER.start)) ? 2 : 0;
  while (end + 4 <= bytes.length && bytes[end] === 0xff && segments.at(-1)?.[1] !== MARKER.scan) {
    // Coded data may begin with 0xff too, but a zero follows it there.
    const code = bytes[end + 1] as number;
    if (code < MARKER.frame || (code >= MARKER.restart && code <= MARKER.end)) break;
    segments.push(bytes.subarray(end, (end += 2 + bytes.readUInt16BE(end + 2))));
  }
  return { segments, end };
}

/** Tables and a frame from the directory's own fields, with one set of tables for each sample. */
async function frameFromFields(page: TiffPage, layout: Layout): Promise<Buffer[]> {
  const segments: Buffer[] = [];
  const [across = 2, down = 2] = layout.samples > 1 ? await page.numbers(TAG.subsampling) : [1, 1];
  const frame = [8, ...word(layout.height), ...word(layout.block.width), layout.samples];
  for (let sample = 0; sample < layout.samples; sample++) {
    const offsetIn = async (tag: number): Promise<number> => {
      const offsets = await page.numbers(tag);
      return offsets[sample] || (offsets.findLast(Boolean) ?? 0);
    };
    const steps = await page.readAt(await offsetIn(TAG.jpegQuantisation), TABLE_BYTES.quantisation);
    segments.push(segment(MARKER.quantisation, [sample, ...steps]));
    for (const [kind, tag] of [TAG.jpegDcTables, TAG.jpegAcTables].entries()) {
      const start = await offsetIn(tag);
      const counts = await page.readAt(start, TABLE_BYTES.huffmanCounts);
      const total = counts.reduce((sum, count) => sum + count, 0);
      const values = await page.readAt(start + counts.length, total);
      segments.push(segment(MARKER.huffman, [kind * 16 + sample, ...counts, ...values]));
    }
    frame.push(sample, sample === 0 ? across * 16 + down : 0x11, sample);
  }
  return [...segments, segment(MARKER.frame, frame)];
}

function scanFromFields({ samples }: Layout): Buffer {
  const tables = Array.from({ length: samples }, (_, sample) => [sample, sample * 0x11]);
  return segment(MARKER.scan, [samples, ...tables.flat(), 0, 63, 0]);
}

/** Each strip starts its coding afresh, as data does after a restart marker. */
async function restartInterval(page: TiffPage, { block }: Layout, frame: Buffer): Promise<number> {
  if ((await blockRanges(page)).length < 2) return page.number(TAG.jpegRestartInterval);
  const sampling = frame[11] ?? 0x11;
  const [width, height] = [(sampling >> 4) * 8, (sampling & 15) * 8];
  return Math.ceil(block.width / width) * Math.ceil(block.height / height);
}

async function readStrips(page: TiffPage): Promise<Buffer[]> {
  const strips: Buffer[] = [];
  let room = MAX_PICTURE_BYTES;
  for (const [start, length] of await blockRanges(page)) {
    // Some writers give the only strip no length.
    const strip = await page.readAt(start, Math.min(length || room, room));
    strips.push(strip);
    room -= strip.length;
  }
  return strips;
}

function withoutRestart(strip: Buffer): Buffer {
  const endsInRestart = strip.at(-2) === 0xff && ((strip.at(-1) ?? 0) & ~7) === MARKER.restart;
  return endsInRestart ? strip.subarray(0, -2) : strip;
}

/** The header may be in a stream of its own, at the start of the first strip, in fields, or in each by part. */
async function assemble(page: TiffPage, layout: Layout): Promise<Buffer> {
  const [first = Buffer.alloc(0), ...others] = await readStrips(page);
  const inStrip = splitHeader(first);
  const streamStart = await page.number(TAG.jpegStream);
  const streamLength = Math.min(
    (await page.number(TAG.jpegStreamLength)) || Infinity,
    MAX_HEADER_BYTES,
  );
  const inStream = streamStart
    ? splitHeader(await page.readAt(streamStart, streamLength)).segments
    : [];
  const isFrame = (each: Buffer): boolean => ((each[1] ?? 0) & ~3) === MARKER.frame;
  const given = inStrip.segments.some(isFrame)
    ? inStrip.segments
    : [...inStream, ...inStrip.segments];

  const header = given.filter(([, code]) => code !== MARKER.scan);
  if (!header.some(isFrame)) header.push(...(await frameFromFields(page, layout)));
  if (!header.some(([, code]) => code === MARKER.interval)) {
    const interval = await restartInterval(page, layout, header.find(isFrame) as Buffer);
    header.push(segment(MARKER.interval, word(interval)));
  }
  return Buffer.concat([
    marker(MARKER.start),
    ...header,
    given.findLast(([, code]) => code === MARKER.scan) ?? scanFromFields(layout),
    withoutRestart(first.subarray(inStrip.end)),
    ...others.flatMap((strip, index) => [
      marker(MARKER.restart + (index % 8)),
      withoutRestart(strip),
    ]),
    marker(MARKER.end),
  ]);
}

/** One JPEG cannot hold separate planes, or tiles side by side. */
export function canAssemble({ isPlanar, block, width, samples }: Layout): boolean {
  return !isPlanar && block.width >= width && samples <= 4;
}

export async function decodeOldJpeg(page: TiffPage, layout: Layout): Promise<Sharp> {
  const { width, height, orientation } = layout;
  // The JPEG declares a size of its own, which may be padded but has not been held to any limit.
  const limitInputPixels = 2 * (width + MAX_PADDING) * (height + MAX_PADDING);
  const pixels = await sharp(await assemble(page, layout), { failOn: 'none', limitInputPixels })
    .extract({ left: 0, top: 0, width, height })
    .raw()
    .toBuffer()
    .catch(() => {
      throw new ZipleafError('damaged', { key: 'oldJpegUndecodable' });
    });
  return fromPixels(pixels, layout, { orientation });
}
