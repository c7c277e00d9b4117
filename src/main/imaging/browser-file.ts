/**
 * Hands a picture's own data to the browser. The browser reads metadata otherwise than libvips does, so
 * it is given only the orientation and the profile that libvips would apply.
 */
import { asPlayable } from './decoders/avif-sequence.ts';
import type { Header, Loaded } from './decoders/decoder.ts';
import { END_OF_IMAGE, jpegSegments, jpegStart, START_OF_SCAN } from './decoders/jpeg-segments.ts';
import { chunks, SIGNATURE_BYTES, writeChunk } from './decoders/png-chunks.ts';
import { changesColours } from './decoders/profiles.ts';
import type { Picture } from './jobs.ts';

const [APP0, APP2, ADOBE, APP15] = [0xe0, 0xe2, 0xee, 0xef];
const GIF_TRAILER = 0x3b;
const RIFF_HEADER_BYTES = 8;
/** What they say of a picture that comes here is sRGB, or is overridden by its profile. */
const IDLE_PNG_CHUNKS = ['gAMA', 'cHRM', 'sRGB', 'cICP', 'eXIf'];

function hasActiveProfile({ icc, isGrey }: Header): Promise<boolean> | false {
  return !!icc && changesColours(icc, !!isGrey);
}

async function fromJpeg(bytes: Buffer, header: Header): Promise<Buffer | undefined> {
  const segments = [...jpegSegments(bytes)];
  const scan = segments.pop();
  if (scan?.marker !== START_OF_SCAN || bytes.lastIndexOf(END_OF_IMAGE) < scan.end) return;
  // JFIF's and Adobe's segments say how the samples are coded.
  const coding = segments.filter(
    ({ marker }) => marker <= APP0 || marker === ADOBE || marker > APP15,
  );
  if (coding.length === segments.length) return bytes;

  const profile = segments.filter(
    ({ marker, start }) =>
      marker === APP2 && bytes.toString('latin1', start + 4, start + 7) === 'ICC',
  );
  const kept = (await hasActiveProfile(header)) ? [...profile, ...coding] : coding;
  return Buffer.concat([
    jpegStart(header.orientation ?? 1),
    ...kept.map(({ start, end }) => bytes.subarray(start, end)),
    bytes.subarray(scan.start),
  ]);
}

async function fromPng(bytes: Buffer, header: Header): Promise<Buffer | undefined> {
  const all = [...chunks(bytes)];
  const types = all.map(([type]) => type);
  if (!types.includes('IEND')) return;
  const hasIdleProfile = types.includes('iCCP') && !(await hasActiveProfile(header));
  const idle = hasIdleProfile ? [...IDLE_PNG_CHUNKS, 'iCCP'] : IDLE_PNG_CHUNKS;
  const before = all.slice(0, types.indexOf('IDAT'));
  const kept = before.filter(([type]) => !idle.includes(type));
  if (kept.length === before.length) return bytes;
  const pixelsAt = before.reduce((at, [, body]) => at + body.length + 12, SIGNATURE_BYTES);
  return Buffer.concat([
    bytes.subarray(0, SIGNATURE_BYTES),
    ...kept.map(([type, body]) => writeChunk(type, body)),
    bytes.subarray(pixelsAt),
  ]);
}

function fromGif(bytes: Buffer): Buffer | undefined {
  return bytes.at(-1) === GIF_TRAILER ? bytes : undefined;
}

function fromWebp(bytes: Buffer): Buffer | undefined {
  return RIFF_HEADER_BYTES + bytes.readUInt32LE(4) <= bytes.length ? bytes : undefined;
}

/** Undefined if it must be decoded here, as one that is cut short must: browsers may draw none of it. */
export async function browserFile({ header, bytes }: Loaded): Promise<Picture | undefined> {
  const type = header.browserType;
  if (!type || !bytes) return;
  if (type === 'image/avif' && header.isAnimated) return { type, bytes: asPlayable(bytes) };
  const prepare = {
    'image/jpeg': fromJpeg,
    'image/png': fromPng,
    'image/gif': fromGif,
    'image/webp': fromWebp,
  }[type];
  const file = prepare && !header.isAnimated ? await prepare(bytes, header) : bytes;
  return file && { type, bytes: file };
}
