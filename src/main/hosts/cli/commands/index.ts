import type { Command } from 'commander';
import { messageOf } from '../../../../shared/errors.ts';
import { readableName } from '../../../containers/name-encoding.ts';
import type { ItemHandle } from '../../../engine/engine.ts';
import { forEachVolume } from '../../../items/item.ts';
import {
  clearProgress,
  print,
  showProgress,
  warn,
  warnOfFailure,
} from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import type { ItemOptions } from '../arguments.ts';
import type { Context } from '../context.ts';
import { openWithText } from '../item-text.ts';

async function indexItem(loaded: ItemHandle): Promise<void> {
  const { path, title, pages, volume } = loaded.item;
  let [done, bad] = [0, 0];
  await loaded.forEachPage(async (index) => {
    await loaded.addToIndex(index).catch((error: unknown) => {
      bad++;
      warn(`${readableName(path)}: ${messageOf(error)}`);
    });
    showProgress(title, ++done / pages.length);
  });
  clearProgress();
  const count = pages.length === 1 ? '1 page' : `${pages.length} pages`;
  print(
    `${path}${volume ? ` (${volume})` : ''}: ${count}${bad > 0 ? `, ${bad} of which cannot be shown` : ''}`,
  );
}

export function addIndexCommand(program: Command, context: Context): void {
  program
    .command('index')
    .description("add items to the library, with every page's metadata, thumbnail and text")
    .argument('<paths...>')
    .action((paths: string[], options: ItemOptions) =>
      withEngine(context, 'batch', async (engine) => {
        for (const path of paths) {
          try {
            await forEachVolume(async (volume) => {
              const loaded = await openWithText(engine, path, {
                ...options,
                volume,
                shelves: true,
                isOneOfMany: paths.length > 1,
              });
              await indexItem(loaded);
              return loaded.item;
            });
          } catch (error) {
            // One bad path fails the command, but not the paths after it.
            warnOfFailure(error);
            process.exitCode = 1;
          }
        }
      }),
    );
}
