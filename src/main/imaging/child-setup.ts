/** What a child process does before its first job. */
import { spawn } from 'node:child_process';
import { closeSync, existsSync, readdirSync, readlinkSync } from 'node:fs';

/** A pipe from the parent. A line on it says that the child has ended; its end, that the parent has. */
export const GUARD_FD = 3;
const GUARD = 'trap "" INT HUP TERM; read -r line || kill -9 "$1"';

/**
 * On Linux a child of Electron inherits Chromium's sockets. While it holds the far end of one,
 * Chromium does not see that process die: if the GPU process fails, the window stays blank.
 */
export function closeInheritedSockets(): void {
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
export function guardAgainstOrphaning(): void {
  // On Windows, Node's children are in a job that ends with it.
  if (process.platform === 'win32') return;
  const args = ['-c', GUARD, 'zipleaf-guard', String(process.pid)];
  const guard = spawn('/bin/sh', args, { stdio: [GUARD_FD, 'ignore', 'ignore'] });
  // Without a guard, the process still ends when its job does.
  guard.on('error', () => undefined).unref();
}
