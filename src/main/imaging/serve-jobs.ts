/** The child's end of a `DecoderProcess`. */
import { Console } from 'node:console';
import { once } from 'node:events';
import { toFailure } from '../../shared/errors.ts';
import { closeInheritedSockets, guardAgainstOrphaning } from './child-setup.ts';
import { readFrames, writeFrame } from './frames.ts';

/** A picture's buffers are large and its objects few, so nothing else would prompt a collection. */
const TIDY_AFTER_MS = 300;

type Result = object & { bytes?: Buffer };
type Handler<Job> = (job: Job, sendPart: (part: Result) => Promise<void>) => Promise<Result>;

async function sendPart({ bytes, ...value }: Result): Promise<void> {
  writeFrame(process.stdout, { value, isPart: true }, bytes);
  if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
}

/** Runs one job at a time, until the engine closes this process's input or dies. */
export async function serveJobs<Job>(handle: Handler<Job>): Promise<void> {
  closeInheritedSockets();
  guardAgainstOrphaning();
  // Standard output carries the frames, so a library's logging must stay out of it.
  globalThis.console = new Console(process.stderr);
  process.stdin.once('end', () => process.exit());

  let tidying: NodeJS.Timeout | undefined;
  for await (const { message } of readFrames(process.stdin)) {
    clearTimeout(tidying);
    try {
      const { bytes, ...value } = await handle(message as Job, sendPart);
      writeFrame(process.stdout, { value }, bytes);
    } catch (error) {
      writeFrame(process.stdout, { error: toFailure(error, 'damaged') });
    }
    // Frees this job's buffers before the next takes its own.
    globalThis.gc?.({ type: 'minor' });
    tidying = setTimeout(() => globalThis.gc?.(), TIDY_AFTER_MS);
  }
}
