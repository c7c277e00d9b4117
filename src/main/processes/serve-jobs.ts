/** The child's end of a `ProcessPool`. */
import { spawn } from 'node:child_process';
import { Console } from 'node:console';
import { once } from 'node:events';
import { closeSync, existsSync, readdirSync, readlinkSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { type Outcome, toFailure } from '../../shared/errors.ts';
import { readFrames, writeFrame } from './frames.ts';

/**
 * A pipe from the parent. It carries a line when the child has exited, and closes if the parent
 * dies.
 */
export const GUARD_FD = 3;
const GUARD = 'trap "" INT HUP TERM; read -r line || kill -9 "$1"';

/**
 * On Linux a child of Electron inherits Chromium's sockets. While it holds the far end of one,
 * Chromium does not see that process die: if the GPU process fails, the window stays blank.
 */
function closeInheritedSockets(): void {
  if (!existsSync('/proc/self/fd')) return;
  for (const fd of readdirSync('/proc/self/fd').map(Number)) {
    try {
      if (fd > GUARD_FD && readlinkSync(`/proc/self/fd/${fd}`).startsWith('socket:')) closeSync(fd);
    } catch {
      // It was the one that listed the folder.
    }
  }
}

/**
 * Starts a shell that kills this process when its parent dies. A process deep in WebAssembly cannot
 * notice by itself, and a thread to watch for it would cost far more memory than a shell does.
 */
function guardAgainstOrphaning(): void {
  // On Windows, Node's children are in a job that ends with it.
  if (process.platform === 'win32') return;
  const args = ['-c', GUARD, 'zipleaf-guard', String(process.pid)];
  const guard = spawn('/bin/sh', args, { stdio: [GUARD_FD, 'ignore', 'ignore'] });
  // Without a guard, the process still ends when its job does.
  guard.on('error', () => undefined).unref();
}

/** A picture's buffers are large and its objects few, so nothing else would prompt a collection. */
const TIDY_AFTER_MS = 300;
/** A process that is never idle would keep what small jobs leave behind by the thousand. */
const JOBS_BETWEEN_COLLECTIONS = 200;

/** As `--expose-gc` gives it, which as an argument would slow the process's start. */
function garbageCollector(): NodeJS.GCFunction {
  setFlagsFromString('--expose-gc');
  return runInNewContext('gc') as NodeJS.GCFunction;
}

type Result = object & { bytes?: Buffer };
type Handler<Job> = (job: Job, sendPart: (part: Result) => Promise<void>) => Promise<Result>;

/** `usedMs` is all the processor time that the process has used so far. */
export type Reply = Outcome<object> & { isPart?: true; usedMs: number };

function reply(outcome: Outcome<object> & { isPart?: true }, bytes?: Buffer): void {
  const { user, system } = process.cpuUsage();
  writeFrame(process.stdout, { ...outcome, usedMs: (user + system) / 1000 } satisfies Reply, bytes);
}

async function sendPart({ bytes, ...value }: Result): Promise<void> {
  reply({ value, isPart: true }, bytes);
  if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
}

/** Runs one job at a time, until the engine closes this process's input or dies. */
export async function serveJobs<Job>(handle: Handler<Job>): Promise<void> {
  closeInheritedSockets();
  guardAgainstOrphaning();
  // Standard output carries the frames, so a library's logging must stay out of it.
  globalThis.console = new Console(process.stderr);
  process.stdin.once('end', () => process.exit());

  const collect = garbageCollector();
  let jobs = 0;
  let tidying: NodeJS.Timeout | undefined;
  for await (const { message } of readFrames(process.stdin)) {
    clearTimeout(tidying);
    try {
      const { bytes, ...value } = await handle(message as Job, sendPart);
      reply({ value }, bytes);
    } catch (error) {
      reply({ error: toFailure(error, 'damaged') });
    }
    // Frees this job's buffers before the next takes its own.
    collect({ type: ++jobs % JOBS_BETWEEN_COLLECTIONS ? 'minor' : 'major' });
    tidying = setTimeout(() => collect(), TIDY_AFTER_MS);
  }
}
