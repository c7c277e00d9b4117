import type { SaveReport } from '../../shared/calls/originals.ts';
import { words } from '../../shared/words/index.ts';
import type { Notice } from '../app/app-store.ts';

const MAX_LINES = 4;

function abridged(lines: string[], more: (count: number) => string): string[] {
  if (lines.length <= MAX_LINES) return lines;
  return [...lines.slice(0, MAX_LINES - 1), more(lines.length - MAX_LINES + 1)];
}

export function reportHeadline({ saved, destination, isStopped }: SaveReport): string {
  if (isStopped) return words.originals.stopped(saved);
  return saved > 0 ? words.originals.saved(saved, destination) : words.originals.noneSaved;
}

/** Null if nothing was renamed or skipped, and the headline says it all. */
export function reportNotice(report: SaveReport): Notice | null {
  const { skipped, renamed, moreSkipped, moreRenamed } = words.originals;
  const renamings = report.renamed.map(({ from, to }) => renamed(from, to));
  const lines = [
    ...abridged(report.skipped.map(skipped), moreSkipped),
    ...abridged(renamings, moreRenamed),
  ];
  if (lines.length === 0) return null;
  const tone = report.skipped.length > 0 ? 'error' : 'warning';
  return { tone, title: reportHeadline(report), message: lines.join('\n') };
}
