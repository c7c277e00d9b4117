import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { naming, ZipleafError } from '../../shared/errors.ts';
import { ENGLISH } from '../library/languages.ts';
import type { Library } from '../library/library.ts';
import { type ItemOptions, volumeOption } from './arguments.ts';
import { type Context, withLibrary } from './context.ts';
import { openWithText, withTextProgress } from './open-with-text.ts';
import { print, warn } from './terminal.ts';

interface Options extends ItemOptions {
  language: string;
}

async function recognise(library: Library, path: string, options: Options): Promise<void> {
  const loaded = await openWithText(library, path, options);
  const { item, text } = loaded;
  if (item.isSecret) {
    throw naming(
      basename(item.path),
      new ZipleafError(
        'unsupported',
        'text from under a password is never stored; recognise it in the window',
      ),
    );
  }
  const before = text.status();
  if (before.origin === 'file') {
    print(`${item.path}: it came with its text, so there is nothing to recognise`);
    return;
  }

  const isFile = /[./\\]/.test(options.language);
  const name = isFile ? await library.languages.add(options.language) : options.language;
  const language = await library.languages.find(name);
  let wasStopped = false;
  const stop = (): void => {
    wasStopped = true;
    text.stopRecognising();
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
  const processes = availableParallelism();
  await withTextProgress(library, loaded, () => text.recognise(language, 0, processes));

  const { pages, warnings } = text.status();
  warnings.slice(before.warnings.length).forEach(warn);
  print(`${item.path}: ${pages} of ${item.pages.length} pages recognised`);
  if (wasStopped) warn('Stopped. The same command goes on from here.');
  if (wasStopped || pages === 0) process.exitCode = 1;
}

export function addOcrCommand(program: Command, context: Context): void {
  program
    .command('ocr')
    .description('recognise the text of an item that has none, and keep it in the library')
    .argument('<path>')
    .option(
      '--language <name or file>',
      'a .traineddata file, or the name of one given before',
      ENGLISH,
    )
    .addOption(volumeOption())
    .action((path: string, options: Options) =>
      withLibrary(context, 0, (library) => recognise(library, path, options)),
    );
}
