import { type EntryBytes, spanInPlace, streamEntry } from '../containers/read.ts';
import { type ReadAt, withSpan } from '../containers/span.ts';

/** A compressed entry is unpacked up to each place asked for, so those must come in order. */
export async function withRanges<T>(
  source: EntryBytes,
  use: (readAt: ReadAt) => Promise<T>,
): Promise<T> {
  const span = await spanInPlace(source.location);
  if (span) return withSpan(span, use);

  const stream = streamEntry(source);
  let held: Buffer = Buffer.alloc(0);
  let heldStart = 0;
  try {
    return await use(async (position, length) => {
      if (position < heldStart) return Buffer.alloc(0);
      for (;;) {
        const passed = Math.min(position - heldStart, held.length);
        [held, heldStart] = [held.subarray(passed), heldStart + passed];
        if (held.length >= length) break;
        const next = await stream.next();
        if (next.done) break;
        held = held.length > 0 ? Buffer.concat([held, next.value]) : next.value;
      }
      return held.subarray(0, length);
    });
  } finally {
    await stream.return(undefined);
  }
}
