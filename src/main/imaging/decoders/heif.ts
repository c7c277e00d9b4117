/** What HEIC and AVIF share. libvips reads the header of both, though it cannot decode HEVC. */
import type { Header } from './decoder.ts';
import { readHeifHeader } from './heif-header.ts';
import { readMetadata, toHeader } from './vips.ts';

export async function readHeif(bytes: Buffer, maxPixels: number): Promise<Header> {
  const { size } = readHeifHeader(bytes);
  // libvips would call such a file damaged, where the limit should be named.
  if (size && size.width * size.height > maxPixels) {
    return { ...size, hasAlpha: false, browserType: null, isAnimated: false };
  }
  const first = await readMetadata(bytes);
  const main = first.pagePrimary ? await readMetadata(bytes, first.pagePrimary) : first;
  return toHeader(main);
}
