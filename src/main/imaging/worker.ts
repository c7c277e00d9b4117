/** The entry of a decoder process: one job at a time, until the engine closes its input. */
import { Console } from 'node:console';
import sharp from 'sharp';
import { toFailure } from '../../shared/errors.ts';
import { readFrames, writeFrame } from './frames.ts';
import type { Job, JobInput, JobName, JobOutput } from './jobs.ts';
import { measure } from './measure.ts';
import { exportPicture, renderPage, renderThumbnail } from './render.ts';

const HANDLERS: { [Name in JobName]: (input: JobInput<Name>) => Promise<JobOutput<Name>> } = {
  measure,
  thumbnail: renderThumbnail,
  page: renderPage,
  export: exportPicture,
};

function run<Name extends JobName>({ name, input }: Job<Name>): Promise<JobOutput<Name>> {
  return HANDLERS[name](input);
}

// Standard output carries the frames, so a library's logging must stay out of it.
globalThis.console = new Console(process.stderr);
// The engine caches results, and runs one process a core.
sharp.cache(false);
sharp.concurrency(1);

for await (const { message } of readFrames(process.stdin)) {
  try {
    const { bytes, ...value }: object & { bytes?: Buffer } = await run(message as Job);
    writeFrame(process.stdout, { value }, bytes);
  } catch (error) {
    writeFrame(process.stdout, { error: toFailure(error, 'damaged') });
  }
}
