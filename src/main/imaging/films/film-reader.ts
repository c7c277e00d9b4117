/** Reads a film at any offset, wherever it lies. */
import { checkUnpackedSize } from '../../containers/container.ts';
import { type EntryBytes, spanInPlace, streamEntry } from '../../containers/read.ts';
import { type ReadAt, withSpan } from '../../containers/span.ts';

/** A film's first frame lies here, and is wanted after its index, which is often at its end. */
const KEPT_HEAD_BYTES = 8 * 2 ** 20;
/** The index is read in several steps, not all of them forwards. */
const KEPT_RECENT_BYTES = 8 * 2 ** 20;

/** A second or two of work, even where it is decrypted. */
const PROGRESS_BYTES = 64 * 2 ** 20;
/** No sound film is unpacked more often than this, so the time limit applies to what is left. */
const MAX_PASSES = 3;

interface Piece {
  start: number;
  bytes: Buffer;
}

const endOf = ({ start, bytes }: Piece): number => start + bytes.length;

/** Unpacks a compressed film as it goes, and starts again only to reach what it has let go of. */
function unpackingReader(
  source: EntryBytes,
  onProgress?: () => unknown,
): { readAt: ReadAt; close: () => Promise<unknown> } {
  let chunks = streamEntry(source);
  let [pieces, unpacked]: [Piece[], number] = [[], 0];
  let [passes, unreported] = [1, 0];

  const unpackMore = async (): Promise<boolean> => {
    const chunk = await chunks.next();
    if (chunk.done) return false;
    pieces = pieces.filter(
      (piece) => piece.start < KEPT_HEAD_BYTES || endOf(piece) > unpacked - KEPT_RECENT_BYTES,
    );
    pieces.push({ start: unpacked, bytes: chunk.value });
    unpacked += chunk.value.length;
    if ((unreported += chunk.value.length) >= PROGRESS_BYTES && passes <= MAX_PASSES) {
      unreported = 0;
      await onProgress?.();
    }
    return true;
  };
  const read: ReadAt = async (position, length) => {
    checkUnpackedSize(Math.min(position + length, source.size));
    const parts: Buffer[] = [];
    for (let at = position; at < position + length;) {
      const piece = pieces.find((each) => each.start <= at && at < endOf(each));
      if (piece) {
        parts.push(piece.bytes.subarray(at - piece.start, position + length - piece.start));
        at = endOf(piece);
      } else if (at < unpacked) {
        await chunks.return(undefined);
        [chunks, pieces, unpacked] = [streamEntry(source), [], 0];
        passes++;
      } else if (!(await unpackMore())) break;
    }
    return Buffer.concat(parts);
  };

  let last: Promise<unknown> = Promise.resolve();
  return {
    readAt: (position, length) => {
      const result = last.then(() => read(position, length));
      last = result.catch(() => undefined);
      return result;
    },
    close: () => last.then(() => chunks.return(undefined)),
  };
}

/** `onProgress` is called now and then while it unpacks, which for a long film takes minutes. */
export async function withFilmReader<T>(
  source: EntryBytes,
  onProgress: (() => unknown) | undefined,
  use: (readAt: ReadAt) => Promise<T>,
): Promise<T> {
  const span = await spanInPlace(source.location);
  if (span) return withSpan(span, use);
  const { readAt, close } = unpackingReader(source, onProgress);
  return use(readAt).finally(close);
}
