/** Camera RAW, shown by its largest embedded preview. The sensor data is never developed. */
import { ZipleafError } from '../../../shared/errors.ts';
import { findBox, findUuidBox, findXmpBox } from './boxes.ts';
import type { Decoder, Header } from './decoder.ts';
import { asJpeg, findLargestPreview } from './raw-preview.ts';
import { sensorOffsets } from './raw-sensor.ts';
import {
  type Draft,
  numbersOf,
  orientationIn,
  readDirectories,
  TAG,
  writeTiff,
} from './tiff-directories.ts';
import { vipsDecoder } from './vips.ts';

const CANON_UUID = '85c0b687820f11e08111f4ce462b6a48';
const RGB = 2;

/** A CR3 keeps each of EXIF's directories as a TIFF of its own. */
function cr3Exif(bytes: Buffer): Buffer | undefined {
  const canon = findUuidBox(findBox(bytes, 'moov'), CANON_UUID);
  const [main, exif, gps] = ['CMT1', 'CMT2', 'CMT4'].map((type) => {
    const box = findBox(canon, type);
    return box?.toString('latin1', 0, 2) === 'II' ? readDirectories(box)[0] : undefined;
  });
  if (!main) return undefined;
  const draft: Draft = new Map(main);
  const parts = [[TAG.exif, exif], [TAG.gps, gps]] as const; // prettier-ignore
  for (const [tag, directory] of parts) {
    if (directory) draft.set(tag, directory);
    else draft.delete(tag);
  }
  return writeTiff(draft);
}

function open(bytes: Buffer): { picture: Buffer } & Pick<Header, 'exif' | 'xmp' | 'iptc'> {
  const directories = readDirectories(bytes);
  const [first] = directories;
  const preview = findLargestPreview(bytes, sensorOffsets(directories));
  const isCr3 = bytes.toString('latin1', 4, 8) === 'ftyp';
  const ownExif = first ? bytes : isCr3 ? cr3Exif(bytes) : undefined;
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
