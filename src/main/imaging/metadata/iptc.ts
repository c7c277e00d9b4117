import exifr from 'exifr';
import { iptcName } from '../../../shared/model/iptc.ts';
import type { Fields } from '../../../shared/model/item.ts';
import { TAG, TYPE, writeTiff } from '../decoders/tiff-directories.ts';
import { decodeBytes } from './charsets.ts';

/** The record's version and its embedded preview, which are not text. */
const BINARY_DATASETS = [0, 125, 200, 201, 202];
const DATASET_MARKER = 0x1c;
const OPTIONS = { tiff: false, iptc: true, mergeOutput: false, translateKeys: false };

/** exifr gives one character a byte. */
function decode(latin1: string): string {
  return decodeBytes(Buffer.from(latin1, 'latin1'));
}

/** The IPTC fields of a JPEG or a TIFF. Bad IPTC never costs the picture. */
export async function readIptc(file: Buffer): Promise<Fields> {
  const parsed = (await exifr.parse(file, OPTIONS).catch(() => undefined)) as
    { iptc?: Record<string, string | string[]> } | undefined;
  const fields: Fields = {};
  for (const [dataset, raw] of Object.entries(parsed?.iptc ?? {})) {
    if (BINARY_DATASETS.includes(Number(dataset))) continue;
    const values = [raw].flat().map(decode).filter(Boolean);
    if (values.length > 0) fields[iptcName(Number(dataset))] = values;
  }
  return fields;
}

/** The same from bare datasets, which exifr reads only inside a file. */
export function readIptcBlock(block: Buffer): Promise<Fields> {
  // A TIFF declares them as 32-bit numbers, so libtiff turns each four bytes of a big-endian one.
  const isTurned =
    block.length % 4 === 0 && block[0] !== DATASET_MARKER && block[3] === DATASET_MARKER;
  const data = isTurned ? Buffer.from(block).swap32() : block;
  return readIptc(writeTiff(new Map([[TAG.iptc, { type: TYPE.bytes, data }]])));
}
