import { type ChildProcess, spawn } from 'node:child_process';

/** A line dismisses it. The end of its input, with none, means that this process has died. */
const GUARD = 'trap "" INT HUP TERM; read -r line || kill -9 "$1"';

/**
 * Has a child killed when this process dies, however it dies. A child deep in WebAssembly cannot
 * notice by itself, and a thread to watch for it would cost far more memory than a shell does.
 */
export function guardAgainstOrphaning(child: ChildProcess): void {
  // On Windows, Node's children are in a job that ends with it.
  if (process.platform === 'win32' || !child.pid || child.killed) return;
  if (child.exitCode !== null || child.signalCode !== null) return;
  const guard = spawn('/bin/sh', ['-c', GUARD, 'zipleaf-guard', String(child.pid)], {
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // Without a guard, the child still ends when its job does.
  guard.on('error', () => undefined).stdin?.on('error', () => undefined);
  child.once('exit', () => guard.stdin?.end('\n'));
}
