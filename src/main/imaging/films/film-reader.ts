/** Reads a film at any offset, wherever it lies. */
import { type EntryBytes, spanInPlace, streamEntry } from '../../containers/read.ts';
import { type ReadAt, withSpan } from '../../containers/span.ts';

/** A film's first frame lies here, and is wanted after its index, which is often at its end. */
const KEPT_HEAD_BYTES = 8 * 2 ** 20;
/** The index is read in several steps, not all of them forwards. */
const KEPT_RECENT_BYTES = 8 * 2 ** 20;

interface Piece {
  start: number;
  bytes: Buffer;
}

const endOf = ({ start, bytes }: Piece): number => start + bytes.length;

/** Unpacks a compressed film as it goes, and starts again only to reach what it has let go of. */
function unpackingReader(source: EntryBytes): { readAt: ReadAt; close: () => Promise<unknown> } {
  let chunks = streamEntry(source);
  let [pieces, unpacked]: [Piece[], number] = [[], 0];

  const unpackMore = async (): Promise<boolean> => {
    const chunk = await chunks.next();
    if (chunk.done) return false;
    pieces = pieces.filter(
      (piece) => piece.start < KEPT_HEAD_BYTES || endOf(piece) > unpacked - KEPT_RECENT_BYTES,
    );
    pieces.push({ start: unpacked, bytes: chunk.value });
    unpacked += chunk.value.length;
    return true;
  };
  const read: ReadAt = async (position, length) => {
    const parts: Buffer[] = [];
    for (let at = position; at < position + length;) {
      const piece = pieces.find((each) => each.start <= at && at < endOf(each));
      if (piece) {
        parts.push(piece.bytes.subarray(at - piece.start, position + length - piece.start));
        at = endOf(piece);
      } else if (at < unpacked) {
        await chunks.return(undefined);
        [chunks, pieces, unpacked] = [streamEntry(source), [], 0];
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

export async function withFilmReader<T>(
  source: EntryBytes,
  use: (readAt: ReadAt) => Promise<T>,
): Promise<T> {
  const span = await spanInPlace(source.location);
  if (span) return withSpan(span, use);
  const { readAt, close } = unpackingReader(source);
  return use(readAt).finally(close);
}
