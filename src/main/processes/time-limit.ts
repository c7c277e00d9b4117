/** Tells a job that is stuck from one that is slow because the machine is busy. */
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { windowsProgram } from '../system/windows-programs.ts';

/** A job that uses no processor is waiting, most likely for a drive, and gets this many times as long. */
const WAITING_FACTOR = 10;
/** A starved process still gets this share of a core. */
const MIN_SHARE = 0.002;
/** Linux counts processor time in hundredths of a second. */
const TICK_MS = 10;

async function output(command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { windowsHide: true })).stdout.trim();
}

/** As `ps` prints it: `[[hours:]minutes:]seconds`. */
export function parseCpuTime(text: string): number {
  return 1000 * text.split(':').reduce((total, part) => total * 60 + parseFloat(part), 0);
}

/** The processor time that a process has used. Node has no call for another's. */
export async function cpuTimeMs(pid: number, platform = process.platform): Promise<number> {
  if (platform === 'linux') {
    const fields = (await readFile(`/proc/${pid}/stat`, 'utf8')).replace(/^.*\) /s, '').split(' ');
    return TICK_MS * (Number(fields[11]) + Number(fields[12]));
  }
  if (platform !== 'win32') return parseCpuTime(await output('ps', '-o', 'time=', '-p', `${pid}`));
  const script = `[long](Get-Process -Id ${pid}).TotalProcessorTime.TotalMilliseconds`;
  return Number(await output(windowsProgram('powershell'), '-NoProfile', '-Command', script));
}

/**
 * Calls `onPassed` once a process has computed for `limitMs` more, or has long done next to nothing.
 * Returns the function that stops watching.
 */
export function watchTimeLimit(
  pid: number,
  { limitMs, usedMs }: { limitMs: number; usedMs: number },
  onPassed: (cause: 'computing' | 'waiting') => void,
): () => void {
  let [before, idleChecks, isChecking, isStopped] = [usedMs, 0, false, false];
  // Checks are counted rather than the clock read, so that a computer's sleep does not count.
  const timer = setInterval(() => {
    // PowerShell can take seconds to start on a busy machine.
    if (isChecking) return;
    isChecking = true;
    void cpuTimeMs(pid)
      .catch(() => NaN)
      .then((now) => {
        isChecking = false;
        if (isStopped) return;
        idleChecks = now - before >= MIN_SHARE * limitMs ? 0 : idleChecks + 1;
        before = now;
        if (now - usedMs >= limitMs) onPassed('computing');
        else if (idleChecks >= 2 * WAITING_FACTOR) onPassed('waiting');
      });
  }, limitMs / 2);
  return () => {
    isStopped = true;
    clearInterval(timer);
  };
}
