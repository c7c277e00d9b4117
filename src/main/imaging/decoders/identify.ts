/** The list of decoders, and the choice among them. */
import { ZipleafError } from '../../../shared/errors.ts';
import { type PictureFormat, sniffPicture } from '../../../shared/files/picture-format.ts';
import { checkPixels, type Decoder, type Header } from './decoder.ts';
import { isRawTiff } from './raw-sensor.ts';

const loadVips = async (): Promise<Decoder> => (await import('./vips.ts')).vipsDecoder;

/** Each is loaded on first use, so that a ZIP of JPEGs pays for no other. */
const DECODERS: Record<PictureFormat, () => Promise<Decoder>> = {
  jpeg: loadVips,
  png: loadVips,
  gif: loadVips,
  webp: loadVips,
  tiff: async () => (await import('./tiff/decoder.ts')).tiffDecoder,
  avif: async () => (await import('./avif.ts')).avifDecoder,
  heic: async () => (await import('./heic.ts')).heicDecoder,
  jxl: async () => (await import('./jxl.ts')).jxlDecoder,
  bmp: async () => (await import('./bmp.ts')).bmpDecoder,
  raw: async () => (await import('./raw.ts')).rawDecoder,
  jp2: async () => (await import('./jp2.ts')).jp2Decoder,
};

export interface Identified {
  format: PictureFormat;
  decoder: Decoder;
  header: Header;
}

/** Picks the decoder by content, reads the header, and holds the picture to the limits. */
export async function identify(bytes: Buffer): Promise<Identified> {
  const sniffed = sniffPicture(bytes);
  if (!sniffed) {
    throw new ZipleafError('damaged', bytes.length ? { key: 'notPicture' } : { key: 'emptyFile' });
  }
  const format = sniffed === 'tiff' && isRawTiff(bytes) ? 'raw' : sniffed;
  const decoder = await DECODERS[format]();
  const header = await decoder.readHeader(bytes);
  checkPixels(header, header.maxPixels ?? decoder.maxPixels);
  return { format, decoder, header };
}
