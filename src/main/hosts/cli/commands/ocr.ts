import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { ZipleafError } from '../../../../shared/errors.ts';
import { readableName } from '../../../containers/name-encoding.ts';
import { type Engine, ENGLISH, type ItemHandle } from '../../../engine/engine.ts';
import { print, warn } from '../../../system/terminal.ts';
import { onTermination } from '../../../system/termination.ts';
import { withEngine } from '../../host.ts';
import { type ItemOptions, volumeOption } from '../arguments.ts';
import type { Context } from '../context.ts';
import { openWithText, withTextProgress } from '../item-text.ts';

interface Options extends ItemOptions {
  language: string;
}

/** If the item has gone or changed, that is the one cause, however many pages it has failed. */
async function checkSource(
  engine: Engine,
  path: string,
  { id, item }: ItemHandle,
  options: ItemOptions,
): Promise<void> {
  const { volume, password, encoding } = options;
  const now = await engine.open([path], { volume, password, encoding });
  if (now.id === id) return;
  throw new ZipleafError('unreadable', { key: 'changedWhileRecognised' }, readableName(item.path));
}

async function recognise(engine: Engine, path: string, options: Options): Promise<void> {
  const loaded = await openWithText(engine, path, options);
  const { item } = loaded;
  if (item.isEncrypted)
    throw new ZipleafError('unsupported', { key: 'textNotStored' }, readableName(item.path));
  const before = loaded.textStatus();
  if (before.origin === 'file') {
    print(`${item.path}: it came with its text, so there is nothing to recognise`);
    return;
  }

  const language = await engine.language(options.language);
  const stopping = new AbortController();
  onTermination(() => stopping.abort());
  const pages = await withTextProgress(engine, loaded, () =>
    loaded.recognise(language, availableParallelism(), stopping.signal),
  );

  const [{ warnings }, wasStopped] = [loaded.textStatus(), stopping.signal.aborted];
  const failures = warnings.slice(before.warnings.length);
  print(`${item.path}: ${pages} of ${item.pages.length} pages recognised`);
  if (failures.length > 0 && !wasStopped) await checkSource(engine, path, loaded, options);
  failures.forEach(warn);
  if (wasStopped) warn('Stopped. The same command goes on from here.');
  if (wasStopped || failures.length > 0 || pages === 0) process.exitCode = 1;
}

export function addOcrCommand(program: Command, context: Context): void {
  program
    .command('ocr')
    .description('recognise the text of an item that has none, and keep it in the library')
    .argument('<path>')
    .option(
      '--language <name or file>',
      'one that Tesseract has installed or that was given before, or a .traineddata file',
      ENGLISH,
    )
    .addOption(volumeOption())
    .action((path: string, options: Options) =>
      withEngine(context, 0, (engine) => recognise(engine, path, options)),
    );
}
