/** Camera RAW, shown by its largest embedded preview. The sensor data is never developed. */
import { ZipleafError } from '../../../shared/errors.ts';
import { findBox, findUuidBox, findXmpBox } from './boxes.ts';
import { CANON_UUID, canonExif } from './canon-exif.ts';
import type { Decoder, Header } from './decoder.ts';
import { asJpeg, findLargestPreview } from './raw-preview.ts';
import { sensorOffsets } from './raw-sensor.ts';
import { numbersOf, orientationIn, readDirectories, TAG } from './tiff-directories.ts';
import { vipsDecoder } from './vips.ts';

const RGB = 2;

function open(bytes: Buffer): { picture: Buffer } & Pick<Header, 'exif' | 'xmp' | 'iptc'> {
  const directories = readDirectories(bytes);
  const [first] = directories;
  const preview = findLargestPreview(bytes, sensorOffsets(directories));
  const isCr3 = bytes.toString('latin1', 4, 8) === 'ftyp';
  const ownExif = first
    ? bytes
    : isCr3
      ? canonExif(findUuidBox(findBox(bytes, 'moov'), CANON_UUID))
      : undefined;
  // Panasonic gives the tags of its first directory meanings of its own.
  const isPanasonic = bytes.toString('latin1', 0, 3) === 'IIU';
  const metadata = {
    exif: isPanasonic ? (preview?.exif ?? ownExif) : (ownExif ?? preview?.exif),
    xmp: isCr3 ? findXmpBox(bytes) : first?.get(TAG.xmp)?.data,
    iptc: first?.get(TAG.iptc)?.data,
  };
  if (preview) {
    const orientation = orientationIn(ownExif) ?? orientationIn(preview.exif) ?? 1;
    return { ...metadata, picture: asJpeg(bytes, preview, orientation) };
  }
  // Some have only a plain preview, in the first directory, where any TIFF reader finds it.
  if (numbersOf(first?.get(TAG.photometric))[0] === RGB) return { ...metadata, picture: bytes };
  throw new ZipleafError('unsupported', { key: 'noRawPreview' });
}

export const rawDecoder: Decoder = {
  isCostly: false,
  maxPixels: Infinity,

  async readHeader(bytes) {
    const { picture, exif, xmp, iptc } = open(bytes);
    const header = await vipsDecoder.readHeader(picture);
    return { ...header, browserType: null, exif, iptc, xmp: xmp ?? header.xmp };
  },

  decode: (bytes, scale) => vipsDecoder.decode(open(bytes).picture, scale),
};
