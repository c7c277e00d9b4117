/** Opens a film, and reads its size, length, date and position. */
import { CustomSource, Input, type InputVideoTrack, MATROSKA, MP4, QTFF, WEBM } from 'mediabunny';
import { ZipleafError } from '../../../shared/errors.ts';
import type { EntryBytes } from '../../containers/read.ts';
import type { ReadAt } from '../../containers/span.ts';
import type { JobOutput } from '../jobs.ts';
import { readFilmMetadata } from './film-metadata.ts';
import { withFilmReader } from './film-reader.ts';

interface OpenFilm {
  input: Input;
  track: InputVideoTrack;
  readAt: ReadAt;
}

export function withFilm<T>(
  source: EntryBytes,
  onProgress: (() => unknown) | undefined,
  use: (film: OpenFilm) => Promise<T>,
): Promise<T> {
  return withFilmReader(source, onProgress, async (readAt) => {
    const read = async (start: number, end: number): Promise<Buffer> => {
      const bytes = await readAt(start, end - start);
      if (bytes.length < end - start) throw new ZipleafError('damaged', { key: 'cutShort' });
      return bytes;
    };
    if (source.size === 0) throw new ZipleafError('damaged', { key: 'emptyFile' });
    const input = new Input({
      formats: [MP4, QTFF, WEBM, MATROSKA],
      source: new CustomSource({ getSize: () => source.size, read }),
    });
    try {
      if (!(await input.canRead())) throw new ZipleafError('damaged', { key: 'notFilm' });
      const track = await input.getPrimaryVideoTrack();
      if (!track) throw new ZipleafError('damaged', { key: 'noVideo' });
      return await use({ input, track, readAt });
    } finally {
      input.dispose();
    }
  });
}

export function measureFilm(
  source: EntryBytes,
  onProgress?: () => unknown,
): Promise<JobOutput<'measure'>> {
  return withFilm(source, onProgress, async ({ input, track, readAt }) => {
    const seconds = (await input.getDurationFromMetadata()) ?? (await input.computeDuration());
    const { liveId, ...metadata } = await readFilmMetadata(input, readAt, source, seconds);
    return {
      width: await track.getDisplayWidth(),
      height: await track.getDisplayHeight(),
      ...metadata,
      motion: { seconds, codec: (await track.getCodec()) ?? undefined, liveId },
    };
  });
}
