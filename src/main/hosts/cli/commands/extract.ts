import { basename, join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { withFileName, ZipleafError } from '../../../../shared/errors.ts';
import { SaveJob } from '../../../engine/engine.ts';
import type { Item } from '../../../items/item.ts';
import { clearProgress, print, showProgress, warn } from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import { type ItemOptions, volumeOption } from '../arguments.ts';
import type { Context } from '../context.ts';

/** Page numbers, both included. With no `last`, it runs to the end. */
interface PageRange {
  first: number;
  last?: number;
}

function pageRanges(text: string): PageRange[] {
  return text.split(',').map((part) => {
    const [, from, dash, to] = /^(\d+)(?:(-)(\d+)?)?$/.exec(part.trim()) ?? [];
    const first = Number(from);
    const last = dash && !to ? undefined : Number(to ?? from);
    if (first >= 1 && (last ?? first) >= first) return { first, last };
    throw new InvalidArgumentError('Give pages from 1 up, like 1,3,5-9,12-.');
  });
}

function folderPath(text: string): string {
  if (text) return text;
  throw new InvalidArgumentError('Give a folder.');
}

/** In page order, each once. */
function indexesIn(ranges: readonly PageRange[], { path, pages }: Item): number[] {
  if (pages.length === 0)
    throw withFileName(basename(path), new ZipleafError('no-pages', 'it holds only films'));
  const furthest = Math.max(...ranges.map(({ first, last }) => last ?? first));
  if (furthest > pages.length) {
    const cause = `there is no page ${furthest}; the last is ${pages.length}`;
    throw withFileName(basename(path), new ZipleafError('not-found', cause));
  }
  return [...pages.keys()].filter((index) =>
    ranges.some(({ first, last = Infinity }) => index + 1 >= first && index + 1 <= last),
  );
}

type Options = ItemOptions & { into: string };

export function addExtractCommand(program: Command, context: Context): void {
  program
    .command('extract')
    .description("save pages' own files, byte for byte, overwriting nothing")
    .argument('<path>')
    .argument('[pages]', 'like 1,3,5-9,12-; all if left out', pageRanges)
    .requiredOption('--into <folder>', 'the destination, which is created if missing', folderPath)
    .addOption(volumeOption())
    .action((path: string, ranges: PageRange[] | undefined, { into, ...how }: Options) =>
      withEngine(context, 0, async (engine) => {
        const loaded = await engine.open([path], how);
        const { item } = loaded;
        item.warnings.forEach(warn);
        const indexes = indexesIn(ranges ?? [{ first: 1 }], item);
        const saving = new SaveJob(loaded, indexes, (done) =>
          showProgress(item.title, done / indexes.length),
        );
        // The current file is finished first, so that no partial file is left behind.
        const stop = (): void => saving.stop();
        process.once('SIGINT', stop).once('SIGTERM', stop);
        const { saved, renamed, skipped, isStopped } = await saving.toFolder(into, (name) => {
          clearProgress();
          print(join(into, name));
        });
        for (const { from, to } of renamed) warn(`${from}: saved as ${to}`);
        for (const cause of skipped) warn(`${basename(item.path)}: skipped ${cause}`);
        if (isStopped) warn(`Stopped after ${saved} of ${indexes.length}`);
        if (isStopped || skipped.length > 0) process.exitCode = 1;
      }),
    );
}
