import type { Fields, PageMetadata, Supplement } from '../../../shared/model/item.ts';
import type { HeaderMetadata } from '../decoders/decoder.ts';
import type { Identified } from '../decoders/identify.ts';
import { firstTaken } from './dates.ts';
import { exifKeywords, readExif, takenAt } from './exif.ts';
import { readIptc, readIptcBlock } from './iptc.ts';
import { firstFields, withPeople } from './merge.ts';
import { withPosition } from './position.ts';

type Described = Pick<Identified, 'format'> & { header: HeaderMetadata };

/** IPTC lies in one of these. Most photos have none, and looking for it is quicker than parsing them. */
const PHOTOSHOP_BLOCK = '8BIM';

async function iptcOf({ format, header }: Described, bytes: Buffer): Promise<Fields> {
  if (header.iptc) return readIptcBlock(header.iptc);
  return format === 'jpeg' && bytes.includes(PHOTOSHOP_BLOCK) ? readIptc(bytes) : {};
}

/** What a picture's file says about it. XMP fills in what EXIF and IPTC lack. */
export async function readEmbedded(
  picture: Described,
  bytes: Buffer,
): Promise<PageMetadata & Pick<Supplement, 'people'>> {
  const { format, header } = picture;
  const exifBlock = format === 'tiff' ? bytes : header.exif;
  const exif = exifBlock ? await readExif(exifBlock) : {};
  const xmp = header.xmp && (await import('./xmp.ts')).readXmp(header.xmp);
  const iptc = firstFields([await iptcOf(picture, bytes), xmp?.iptc ?? {}, exifKeywords(exif)]);
  return {
    ...firstTaken([takenAt(exif), xmp ?? { taken: null }]),
    exif: withPosition(exif, xmp?.position),
    iptc: withPeople(iptc, xmp?.people),
    people: xmp?.people,
  };
}
