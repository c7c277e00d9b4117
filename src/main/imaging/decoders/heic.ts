/** HEIC, through libheif-js. HEVC is under patent, so the package is optional. */
import { createRequire } from 'node:module';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Size } from '../../../shared/model/item.ts';
import type { Decoder } from './decoder.ts';
import { readHeifHeader } from './heif-header.ts';
import { readHeif } from './heif.ts';
import { displayP3Profile, dropAlpha, fromPixels } from './pixels.ts';
import { toSrgb } from './tone-map.ts';

/** The planes and their RGBA copy share WebAssembly's 2 GiB. */
const MAX_PIXELS = 120e6;
const PACKAGE = 'libheif-js/wasm-bundle.js';

interface Rgba extends Size {
  data: Uint8ClampedArray;
}

interface HeifImage {
  handle: unknown;
  get_width: () => number;
  get_height: () => number;
  display: (target: Rgba, done: (filled: Rgba | null) => void) => void;
  free: () => void;
}

interface Libheif {
  HeifDecoder: new () => { decoder: unknown; decode: (bytes: Buffer) => HeifImage[] };
  heif_context_free: (context: unknown) => void;
  heif_image_handle_is_primary_image: (handle: unknown) => number;
}

const load = createRequire(import.meta.url);

function findPackage(): string {
  try {
    return load.resolve(PACKAGE);
  } catch {
    throw new ZipleafError('unsupported', { key: 'heicNotInstalled' });
  }
}

/** The package logs each failure, which the error thrown here reports already. */
async function quietly<T>(work: () => Promise<T>): Promise<T> {
  const { log } = console;
  console.log = () => undefined;
  try {
    return await work();
  } finally {
    console.log = log;
  }
}

/** libheif applies the file's own turn, mirror and crop. EXIF only repeats them. */
async function decodeRgba(bytes: Buffer): Promise<Rgba> {
  const libheif = load(findPackage()) as Libheif;
  const file = new libheif.HeifDecoder();
  const images = file.decode(bytes);
  try {
    const image =
      images.find(({ handle }) => libheif.heif_image_handle_is_primary_image(handle)) ?? images[0];
    const rgba = await new Promise<Rgba | null>((resolve) => {
      if (!image) return resolve(null);
      const [width, height] = [image.get_width(), image.get_height()];
      image.display({ width, height, data: new Uint8ClampedArray(width * height * 4) }, resolve);
    });
    if (!rgba) throw new ZipleafError('damaged', { key: 'undecodable', format: 'HEIC' });
    return rgba;
  } finally {
    for (const image of images) image.free();
    if (file.decoder) libheif.heif_context_free(file.decoder);
  }
}

export const heicDecoder: Decoder = {
  isCostly: true,
  maxPixels: MAX_PIXELS,

  async readHeader(bytes) {
    findPackage();
    return readHeif(bytes, MAX_PIXELS);
  },

  async decode(bytes) {
    const { hasAlpha, icc } = await readHeif(bytes, MAX_PIXELS);
    const { data, ...size } = await quietly(() => decodeRgba(bytes));
    const { isDisplayP3, wideColour } = readHeifHeader(bytes);
    const pixels = hasAlpha ? data : dropAlpha(data);
    if (wideColour) return fromPixels(toSrgb(pixels, hasAlpha ? 4 : 3, wideColour), size);
    return fromPixels(pixels, size, { icc: isDisplayP3 ? await displayP3Profile() : icc });
  },
};
