import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import type { Writable } from 'node:stream';
import { messageOf, type Outcome, unwrap, ZipleafError } from '../../shared/errors.ts';
import { GUARD_FD } from './child-setup.ts';
import { readFrames, writeFrame } from './frames.ts';
import { glibcTunables, type Tuning, TUNINGS } from './tunings.ts';

/**
 * How to start a decoder. It runs on real Node, never in Electron: sharp's GLib clashes with
 * Electron's on Linux, and a crash must cost one page rather than the app.
 */
export interface DecoderCommand {
  node: string;
  script: string;
  tuning?: Tuning;
}

/** The process failed, as opposed to reporting that a file is bad. */
class DecoderFault extends ZipleafError {}

/** A fault of the file stays true. A crash, a lost drive or a missing decoder may not. */
export function isFaultOfFile(error: unknown): boolean {
  if (!(error instanceof ZipleafError) || error instanceof DecoderFault) return false;
  return error.code === 'damaged' || error.code === 'too-large';
}

const KEPT_STDERR_CHARACTERS = 2000;

/** Decoding the next page must not take a core from drawing this one. */
function yieldToWindow(pid: number | undefined): void {
  try {
    if (pid) setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It runs lower than that already, or has died, which is reported elsewhere.
  }
}

/** One child process, running one job at a time. */
export class DecoderProcess {
  readonly #child: ChildProcessWithoutNullStreams;
  #reply: PromiseWithResolvers<Outcome<object>> | null = null;
  #onPart: ((part: object) => void) | undefined;
  #stderr = '';
  #isAlive = true;

  constructor({ node, script, tuning = TUNINGS.usual }: DecoderCommand) {
    // Loading extra certificates would double Node's own start, for a process that has no use for them.
    const env = {
      ...process.env,
      NODE_EXTRA_CA_CERTS: undefined,
      GLIBC_TUNABLES: glibcTunables(tuning),
    };
    this.#child = spawn(node, [...tuning.flags, '--expose-gc', script], {
      env,
      windowsHide: true,
      stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    });
    const guard = this.#child.stdio?.[GUARD_FD] as Writable | undefined;
    guard?.on('error', () => undefined);
    this.#child.once('exit', () => guard?.end('\n'));
    yieldToWindow(this.#child.pid);
    this.#child.on('error', (error) => this.stop(`no decoder could start (${error.message})`));
    this.#child.on('close', (status, signal) => {
      const detail = /^\w*Error.*/m.exec(this.#stderr)?.[0] ?? signal ?? `exit status ${status}`;
      this.stop(`the decoder crashed (${detail})`);
    });
    // A broken pipe means that the process has died, which `close` reports.
    this.#child.stdin.on('error', () => undefined);
    this.#child.stderr.on('data', (chunk: Buffer) => {
      this.#stderr = (this.#stderr + chunk.toString()).slice(-KEPT_STDERR_CHARACTERS);
    });
    this.#readReplies().catch((error: unknown) => this.stop(messageOf(error)));
  }

  get isAlive(): boolean {
    return this.#isAlive;
  }

  /** A long job may send parts of its result ahead, each of which starts the time again. */
  async run(job: object, timeoutMs: number, onPart?: (part: object) => void): Promise<object> {
    this.#reply = Promise.withResolvers();
    const timeUp = `the decoder did not finish in ${timeoutMs / 1000} s`;
    const timer = setTimeout(() => this.stop(timeUp), timeoutMs);
    this.#onPart = (part) => {
      timer.refresh();
      onPart?.(part);
    };
    writeFrame(this.#child.stdin, job);
    try {
      return unwrap(await this.#reply.promise);
    } finally {
      clearTimeout(timer);
      this.#reply = null;
      this.#onPart = undefined;
    }
  }

  stop(reason = 'the decoder was stopped'): void {
    this.#isAlive = false;
    this.#child.kill('SIGKILL');
    this.#reply?.reject(new DecoderFault('damaged', reason));
  }

  async #readReplies(): Promise<void> {
    for await (const { message, bytes } of readFrames(this.#child.stdout)) {
      const outcome = message as Outcome<object> & { isPart?: true };
      if ('value' in outcome && bytes.length > 0) Object.assign(outcome.value, { bytes });
      if (outcome.isPart) this.#onPart?.(unwrap(outcome));
      else this.#reply?.resolve(outcome);
    }
  }
}
