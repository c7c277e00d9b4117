/** Opens a huge tiled TIFF without reading its pixels, and decodes it from the level that suits. */
import { SIGNATURE_BYTES, sniffPicture } from '../../../shared/files/picture-format.ts';
import type { Size } from '../../../shared/model/item.ts';
import { isHuge } from '../../../shared/model/regions.ts';
import { type EntryBytes, spanInPlace } from '../../containers/read.ts';
import { type ReadAt, withSpan } from '../../containers/span.ts';
import type { Loaded } from '../decoders/decoder.ts';
import { identify } from '../decoders/identify.ts';
import { blockRanges } from '../decoders/tiff/layout.ts';
import { loadTiffPage } from '../documents/tiff.ts';
import {
  decodeTiles,
  type Level,
  isSharpAt,
  levelsOf,
  tilesFor,
  uprightSize,
} from './tiled-tiff.ts';

/** Shorter gaps between tiles are padding. */
const MAX_PADDING_BYTES = 8;

/** Undefined unless the entry is a tiled TIFF whose bytes can be read in any order. */
export async function withLevels<T>(
  source: EntryBytes,
  use: (levels: Level[], full: Level) => Promise<T>,
  least?: Size,
): Promise<T | undefined> {
  const span = await spanInPlace(source.location);
  if (!span) return undefined;
  return withSpan(span, async (readAt) => {
    if (sniffPicture(await readAt(0, SIGNATURE_BYTES)) !== 'tiff') return undefined;
    const levels = await levelsOf(readAt, source.part?.index, least);
    return levels[0] && use(levels, levels[0]);
  });
}

/** The file with zeros for its tiles, for reading metadata. Untouched zeros take no memory. */
async function readAllButTiles(readAt: ReadAt, size: number, levels: Level[]): Promise<Buffer> {
  let tiles: [start: number, length: number][] = [[size, 0]];
  for (const { page } of levels) tiles = tiles.concat(await blockRanges(page));
  const bytes = Buffer.alloc(size);
  let at = 0;
  for (const [start, length] of tiles.sort(([a], [b]) => a - b)) {
    const isPadding = at > 0 && start < size && start - at <= MAX_PADDING_BYTES;
    if (at < Math.min(start, size) && !isPadding) (await readAt(at, start - at)).copy(bytes, at);
    at = Math.max(at, start + length);
  }
  return bytes;
}

async function decodeLevel(source: EntryBytes, scale: number): ReturnType<Loaded['decode']> {
  const reduced = await withLevels(source, async (levels, full) => {
    const { width, height } = uprightSize(full);
    const level =
      levels.findLast((each) =>
        isSharpAt(uprightSize(each), { width: width * scale, height: height * scale }),
      ) ?? full;
    if (isHuge(level.layout)) return undefined;
    const whole = uprightSize(level);
    return decodeTiles(level, tilesFor(level, { left: 0, top: 0, ...whole, whole }));
  });
  return reduced ?? (await loadTiffPage(source, source.part?.index ?? 0)).decode(scale);
}

export function loadHugeTiledTiff(source: EntryBytes): Promise<Loaded | undefined> {
  return withLevels(source, async (levels, { page, layout }) => {
    if (!isHuge(layout)) return undefined;
    const decode: Loaded['decode'] = (scale) => decodeLevel(source, scale);
    if (source.part) return { ...(await loadTiffPage(source, source.part.index)), decode };
    const bytes = await readAllButTiles(page.readAt, source.size, levels);
    const { header, format } = await identify(bytes);
    return { header, format, bytes, isCostly: levels.length === 1, decode };
  });
}
