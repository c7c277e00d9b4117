import { join } from 'node:path';
import type { Command } from 'commander';
import { withFileName, ZipleafError } from '../../../../shared/errors.ts';
import { flowOf, plainText } from '../../../../shared/text/flow.ts';
import { diskError } from '../../../containers/disk-error.ts';
import { makeFolder } from '../../../containers/disk-writes.ts';
import { replaceFile } from '../../../containers/drafts.ts';
import { readableName } from '../../../containers/name-encoding.ts';
import type { ItemHandle } from '../../../engine/engine.ts';
import { withEngine } from '../../host.ts';
import { type ItemOptions, volumeOption } from '../arguments.ts';
import type { Context } from '../context.ts';
import { openWithText } from '../item-text.ts';

function* pageTexts(loaded: ItemHandle): Generator<string> {
  for (const index of loaded.item.pages.keys()) {
    const page = loaded.storedText(index);
    const plain = page && plainText(flowOf(page));
    yield plain ? `${plain}\n` : '';
  }
}

async function writeFiles(loaded: ItemHandle, folder: string): Promise<void> {
  const digits = Math.max(4, String(loaded.item.pages.length).length);
  try {
    await makeFolder(folder);
    let number = 0;
    for (const text of pageTexts(loaded)) {
      await replaceFile(join(folder, `${String(++number).padStart(digits, '0')}.txt`), text);
    }
  } catch (error) {
    throw withFileName(folder, diskError(error));
  }
}

export function addTextCommand(program: Command, context: Context): void {
  program
    .command('text')
    .description("print an item's text, with a form feed after each page")
    .argument('<path>')
    .option('--output <folder>', 'write one file a page instead: 0001.txt, 0002.txt, …')
    .addOption(volumeOption())
    .action((path: string, { output, ...options }: ItemOptions & { output?: string }) =>
      withEngine(context, 0, async (engine) => {
        const loaded = await openWithText(engine, path, options);
        if (!loaded.textStatus().origin) {
          throw new ZipleafError('not-found', { key: 'noText' }, readableName(loaded.item.path));
        }
        if (output) await writeFiles(loaded, output);
        // Control characters were taken out of the words when they were read.
        else for (const text of pageTexts(loaded)) process.stdout.write(`${text}\f`);
      }),
    );
}
