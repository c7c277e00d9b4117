/** What a tree of processes uses, from Linux's /proc. */
import { readdirSync, readFileSync } from 'node:fs';

const TICKS_A_SECOND = 100;

function read(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    // It has ended since it was listed.
    return '';
  }
}

/** The fields after the name, which may hold spaces. */
function statOf(pid: number): number[] {
  return read(pid, 'stat')
    .replace(/^.*\) /s, '')
    .split(' ')
    .map(Number);
}

export function treeOf(root: number): number[] {
  const all = readdirSync('/proc').map(Number).filter(Boolean);
  const children = Map.groupBy(all, (pid) => statOf(pid)[1]);
  const below = (pid: number): number[] => [pid, ...(children.get(pid) ?? []).flatMap(below)];
  return below(root);
}

/** Proportional: a page that is shared counts once in all. */
export function megabytesOf(pids: number[]): number {
  const kilobytes = pids.map((pid) =>
    Number(/^Pss: +(\d+)/m.exec(read(pid, 'smaps_rollup'))?.[1] ?? 0),
  );
  return Math.round(kilobytes.reduce((sum, each) => sum + each, 0) / 1024);
}

export function cpuSecondsOf(pids: number[]): number {
  return (
    pids.map(statOf).reduce((sum, stat) => sum + (stat[11] || 0) + (stat[12] || 0), 0) /
    TICKS_A_SECOND
  );
}
