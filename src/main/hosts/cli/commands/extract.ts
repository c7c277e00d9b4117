import { lstatSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { ZipleafError } from '../../../../shared/errors.ts';
import { readableName } from '../../../containers/name-encoding.ts';
import type { Engine } from '../../../engine/engine.ts';
import type { Item } from '../../../items/item.ts';
import { showProgress, warn } from '../../../system/terminal.ts';
import { onTermination } from '../../../system/termination.ts';
import { withEngine } from '../../host.ts';
import { type ItemOptions, someText, volumeOption } from '../arguments.ts';
import type { Context } from '../context.ts';
import { openWithText } from '../item-text.ts';
import { reportSaving, showSaved } from '../saving.ts';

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
    throw new ZipleafError('no-pages', { key: 'onlyFilms' }, readableName(path));
  const furthest = Math.max(...ranges.map(({ first, last }) => last ?? first));
  if (furthest > pages.length) {
    throw new ZipleafError(
      'not-found',
      { key: 'noSuchPage', number: furthest, last: pages.length },
      readableName(path),
    );
  }
  return [...pages.keys()].filter((index) =>
    ranges.some(({ first, last = Infinity }) => index + 1 >= first && index + 1 <= last),
  );
}

interface Options extends ItemOptions {
  into?: string;
  as?: 'pdf' | 'cbz';
  output?: string;
  smaller?: boolean;
}

function checkUsage(command: Command, { into, as, output }: Options): void {
  if (into === undefined && (as === undefined || output === undefined))
    command.error('error: give --into <folder>, or --as <format> with --output <file>');
}

async function extract(
  engine: Engine,
  path: string,
  ranges: PageRange[],
  options: Options,
): Promise<void> {
  const { into = '', as: format, output = '', smaller = false, ...how } = options;
  if (format && lstatSync(output, { throwIfNoEntry: false }))
    throw new ZipleafError('bad-request', { key: 'exists' }, output);
  const loaded = await (format === 'pdf'
    ? openWithText(engine, path, how)
    : engine.open([path], how));
  const { item } = loaded;
  if (format !== 'pdf') item.warnings.forEach(warn);
  const indexes = indexesIn(ranges, item);
  const onProgress = (done: number): void => showProgress(item.title, done / indexes.length);
  const saving = loaded.saving(indexes, onProgress, {
    format: format ?? 'files',
    quality: smaller ? 'smaller' : 'exact',
    keepsPosition: true,
  });
  // The current page is finished first, so that no partial file is left behind.
  onTermination(() => saving.stop());

  const report = await (format
    ? saving.toFile(output)
    : saving.toFolder(into, (name) => showSaved(into, name)));
  const { saved, destination, isStopped } = report;
  if (format && saved > 0) showSaved(dirname(output), destination);
  reportSaving(report, readableName(item.path));
  if (isStopped)
    warn(format ? 'Stopped. Nothing was saved' : `Stopped after ${saved} of ${indexes.length}`);
  if (format === 'pdf' && saved > 0 && !loaded.textStatus().origin)
    warn(`${item.title} has no text, so the PDF cannot be searched; run zipleaf ocr first`);
}

export function addExtractCommand(program: Command, context: Context): void {
  program
    .command('extract')
    .description("save pages' own files, or bind them into a PDF or a CBZ, overwriting nothing")
    .argument('<path>')
    .argument('[pages]', 'like 1,3,5-9,12-; all if left out', pageRanges)
    .addOption(
      new Option(
        '--into <folder>',
        'saves each file there, byte for byte; it is created if missing',
      )
        .argParser(folderPath)
        .conflicts(['as', 'output', 'smaller']),
    )
    .addOption(new Option('--as <format>', 'makes one file').choices(['pdf', 'cbz']))
    .option('--output <file>', 'that file', someText)
    .option('--smaller', 'resamples its pages')
    .addOption(volumeOption())
    .action((path: string, ranges: PageRange[] | undefined, options: Options, command: Command) => {
      checkUsage(command, options);
      return withEngine(context, 0, (engine) =>
        extract(engine, path, ranges ?? [{ first: 1 }], options),
      );
    });
}
