export type PictureFormat =
  'jpeg' | 'png' | 'gif' | 'webp' | 'tiff' | 'avif' | 'jp2' | 'heic' | 'jxl' | 'bmp' | 'raw';

export const SIGNATURE_BYTES = 64;

/* eslint-disable no-control-regex -- signatures are bytes */
const SIGNATURES: [PictureFormat, RegExp][] = [
  ['jpeg', /^\xff\xd8\xff/],
  ['png', /^\x89PNG\r\n\x1a\n/],
  ['gif', /^GIF8[79]a/],
  ['webp', /^RIFF.{4}WEBP/s],
  // CR2, ORF, RW2, RAF, CR3, CRW and X3F. Other camera RAW starts as any TIFF does.
  [
    'raw',
    /^(?:II\*\0.{4}CR\x02|IIR[OS]|MMOR|IIU\0|FUJIFILMCCD-RAW|.{4}ftypcrx |II.{4}HEAPCCDR|FOVb)/s,
  ],
  ['tiff', /^(?:II[*+]\0|MM\0[*+])/],
  ['jp2', /^(?:\0\0\0\x0cjP {2}|\xff\x4f\xff\x51)/],
  // Before HEIC: AVIF may give the generic `mif1` as its main brand, and its own further on.
  ['avif', /^.{4}ftyp(?:.{4})*?avi[fs]/s],
  ['heic', /^.{4}ftyp(?:.{4})*?(?:hei[cxms]|hev[cxms]|mif[12]|msf1)/s],
  ['jxl', /^(?:\xff\x0a|\0\0\0\x0cJXL )/],
  ['bmp', /^BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0/s],
];
/* eslint-enable no-control-regex */

/** A picture's format, from its first bytes. */
export function sniffPicture(bytes: Uint8Array): PictureFormat | null {
  const head = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0] ?? null;
}

/** Of a picture, by its first bytes. Anything else is only bytes. */
export function mediaTypeOf(bytes: Uint8Array): string {
  const format = sniffPicture(bytes);
  return format && format !== 'raw' ? `image/${format}` : 'application/octet-stream';
}
