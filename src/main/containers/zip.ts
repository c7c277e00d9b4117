import { isUtf8 } from 'node:buffer';
import yauzl from 'yauzl';
import { messageOf, ZipleafError } from '../../shared/errors.ts';
import {
  checkEntryCount,
  type Container,
  type Entry,
  normaliseName,
  type Span,
} from './container.ts';
import { type ReadAt, withSpan } from './disk.ts';

const UTF8_FLAG = 0x800;
const WINDOW_BYTES = 1 << 20;

/** yauzl makes two small reads an entry; this serves them from a few large ones. */
class WindowedReader extends yauzl.RandomAccessReader {
  readonly #readAt: ReadAt;
  #start = 0;
  #window: Buffer = Buffer.alloc(0);

  constructor(readAt: ReadAt) {
    super();
    this.#readAt = readAt;
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    const serve = (): void => {
      const from = position - this.#start;
      done(null, this.#window.copy(target, offset, from, from + length));
    };
    if (position >= this.#start && position + length <= this.#start + this.#window.length) {
      serve();
      return;
    }
    this.#readAt(position, Math.max(length, WINDOW_BYTES)).then((window) => {
      [this.#start, this.#window] = [position, window];
      serve();
    }, done);
  }
}

function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  // macOS and Linux tools write UTF-8 without setting the flag.
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0);
  return normaliseName(yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, true));
}

function toEntry(record: yauzl.Entry, archive: Span, { file, stamp }: Entry): Entry {
  const headerOffset = record.relativeOffsetOfLocalHeader;
  return {
    name: nameOf(record),
    size: record.uncompressedSize,
    file,
    stamp: `${stamp}@${headerOffset}`,
    location: {
      format: 'zip',
      archive,
      headerOffset,
      method: record.compressionMethod,
      encrypted: record.isEncrypted(),
      packedSize: record.compressedSize,
    },
  };
}

export function listZip(archive: Span, parent: Entry): Promise<Container> {
  return withSpan(archive, async (readAt) => {
    const entries: Entry[] = [];
    try {
      const reader = new WindowedReader(readAt);
      const options = { decodeStrings: false, validateEntrySizes: false };
      const zip = await yauzl.fromRandomAccessReaderPromise(reader, archive.size, options);
      checkEntryCount(zip.entryCount);
      for await (const record of zip.eachEntry()) {
        const entry = toEntry(record, archive, parent);
        if (!entry.name.endsWith('/')) entries.push(entry);
      }
      return { entries, warnings: [] };
    } catch (error) {
      if (error instanceof ZipleafError) throw error;
      const cause = messageOf(error).startsWith('End of central directory')
        ? 'the ZIP is cut short, so its list of files is missing'
        : `the ZIP's list of files is damaged (${messageOf(error)})`;
      if (entries.length === 0) throw new ZipleafError('damaged', cause);
      return { entries, warnings: [cause] };
    }
  });
}
