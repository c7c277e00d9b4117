import { isUtf8 } from 'node:buffer';
import exifr from 'exifr';
import { iptcName } from '../../../shared/model/iptc.ts';
import type { Fields } from '../../../shared/model/item.ts';
import { TAG, TYPE, writeTiff } from '../decoders/tiff-directories.ts';

/** The record's version and its embedded preview, which are not text. */
const BINARY_DATASETS = [0, 125, 200, 201, 202];
const OPTIONS = { tiff: false, iptc: true, mergeOutput: false, translateKeys: false };

/** exifr gives one character a byte. The declared character set is often absent or wrong. */
function decode(latin1: string): string {
  const bytes = Buffer.from(latin1, 'latin1');
  const text = new TextDecoder(isUtf8(bytes) ? 'utf-8' : 'windows-1252').decode(bytes);
  return text.split('\0', 1)[0]?.trim() ?? '';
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
export function readIptcBlock(data: Buffer): Promise<Fields> {
  return readIptc(writeTiff(new Map([[TAG.iptc, { type: TYPE.bytes, data }]])));
}
