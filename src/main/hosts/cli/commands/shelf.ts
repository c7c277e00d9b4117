import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { withFileName, ZipleafError } from '../../../../shared/errors.ts';
import { inReadingOrder } from '../../../../shared/files/order.ts';
import type { ShelfItem } from '../../../../shared/model/shelf.ts';
import { diskError } from '../../../containers/disk-error.ts';
import { isWithin } from '../../../containers/disk-names.ts';
import { replaceFile } from '../../../containers/drafts.ts';
import { fileEntry } from '../../../containers/file-entry.ts';
import { readablePath } from '../../../containers/name-encoding.ts';
import { readHead } from '../../../containers/read.ts';
import type { Engine } from '../../../engine/engine.ts';
import { PRIVATE_MODE } from '../../../system/home.ts';
import { spelledAsOnDisk } from '../../../system/launch-arguments.ts';
import { clearProgress, print, printJson, warn } from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import type { ItemOptions } from '../arguments.ts';
import type { Context } from '../context.ts';
import { showScanProgress } from '../scan-progress.ts';

function itemsInWords(count: number): string {
  return count === 1 ? '1 item' : `${count} items`;
}

async function exportTo(engine: Engine, file: string): Promise<void> {
  // `shelf export Holiday.zip` is an easy mistake, and would destroy the album.
  const old = await stat(file).catch(() => null);
  if (
    old?.isFile() &&
    old.size > 0 &&
    (await readHead(fileEntry(file, file, old), 1)).toString() !== '{'
  )
    throw new ZipleafError('bad-request', { key: 'notOverwritten' }, file);
  await replaceFile(file, engine.exportShelf(), PRIVATE_MODE).catch((error: unknown) => {
    throw withFileName(file, diskError(error));
  });
}

async function importFrom(engine: Engine, file: string): Promise<string> {
  const { items, missing } = await engine.importShelf(file);
  const paths = missing.length === 1 ? `${missing[0]} is` : `${missing.length} of their paths are`;
  const waiting = `${paths} not here. Open the files or add their folder, wherever they are now.`;
  return `Imported ${itemsInWords(items)}.${missing.length > 0 ? ` ${waiting}` : ''}`;
}

async function erase(context: Context, paths: string[], how: ItemOptions): Promise<void> {
  const count = await withEngine(context, 0, (engine) =>
    engine.erase(paths.map(spelledAsOnDisk), how),
  );
  print(`Erased ${itemsInWords(count)}.`);
}

async function addFolders(engine: Engine, given: readonly string[]): Promise<void> {
  showScanProgress(engine);
  const folders = await engine.addFolders(given.map(spelledAsOnDisk));
  clearProgress();
  const items = engine.shelfItems();
  for (const { path, failures } of folders) {
    failures.forEach(warn);
    const count = items.filter((item) => isWithin(item.path, path)).length;
    print(`${path}: ${itemsInWords(count)}`);
  }
}

/** The shape of `--json`, which scripts rely on. */
function listed({ path, title, kind, series }: ShelfItem): object {
  const place = series && { name: series.name, volume: series.volume, number: series.number };
  return { path, title, kind, series: place };
}

async function list(context: Context, { json }: { json?: boolean }): Promise<void> {
  const unordered = await withEngine(context, 0, (engine) => engine.shelfItems());
  const items = inReadingOrder(unordered, ({ path }) => path);
  if (json) printJson(items.map(listed));
  else for (const { path, title } of items) print(`${readablePath(path)}: ${title}`);
}

export function addShelfCommand(program: Command, context: Context): void {
  const shelf = program
    .command('shelf')
    .description('manage the shelf, and export, import or erase your data');
  shelf
    .command('add')
    .description('put every item below these folders on the shelf, and index it')
    .argument('<folders...>')
    .action((paths: string[]) => withEngine(context, 0, (engine) => addFolders(engine, paths)));
  shelf
    .command('list')
    .description('print the items on the shelf')
    .option('--json', 'print JSON, with the kind and the series of each')
    .action((options: { json?: boolean }) => list(context, options));
  shelf
    .command('forget')
    .description('take a folder off the shelf; no file is deleted')
    .argument('<folder>')
    .action((path: string) =>
      withEngine(context, 0, (engine) => engine.forgetFolder(spelledAsOnDisk(path))),
    );
  shelf
    .command('export')
    .description('write your positions, bookmarks, recognised text and settings to a file')
    .argument('<file>')
    .action((file: string) => withEngine(context, 0, (engine) => exportTo(engine, file)));
  shelf
    .command('import')
    .description('merge an export into this library')
    .argument('<file>')
    .action(async (file: string) =>
      print(await withEngine(context, 0, (engine) => importFrom(engine, file))),
    );
  const erasing = shelf
    .command('erase')
    .description('delete all that Zipleaf has stored about the items at or below these paths')
    .argument('<paths...>')
    .action((paths: string[]) => erase(context, paths, erasing.optsWithGlobals<ItemOptions>()));
}
