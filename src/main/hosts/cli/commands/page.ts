import { type Command, InvalidArgumentError } from 'commander';
import { withFileName, ZipleafError } from '../../../../shared/errors.ts';
import { extensionOf } from '../../../../shared/files/names.ts';
import type { Rotation } from '../../../../shared/model/item.ts';
import { diskError } from '../../../containers/disk-error.ts';
import { replaceFile } from '../../../containers/drafts.ts';
import { fileId } from '../../../containers/file-id.ts';
import { readableName } from '../../../containers/name-encoding.ts';
import type { ExportFormat } from '../../../imaging/jobs.ts';
import type { Item } from '../../../items/item.ts';
import { warn } from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import { type ItemOptions, positiveInteger, quarterTurns, volumeOption } from '../arguments.ts';
import type { Context } from '../context.ts';

const FORMATS = new Map<string, ExportFormat>([
  ['png', 'png'],
  ['jpg', 'jpeg'],
  ['jpeg', 'jpeg'],
  ['webp', 'webp'],
  ['avif', 'avif'],
  ['tif', 'tiff'],
  ['tiff', 'tiff'],
  ['gif', 'gif'],
]);

interface Options extends ItemOptions {
  output: { path: string; format: ExportFormat };
  width?: number;
  height?: number;
  rotate: Rotation;
}

function outputFile(path: string): Options['output'] {
  const format = FORMATS.get(extensionOf(path));
  if (format) return { path, format };
  throw new InvalidArgumentError(`End its name with one of: ${[...FORMATS.keys()].join(', ')}.`);
}

/** By the file's identity, so that neither a link nor a change of case gets past it. */
async function refuseSource(output: string, { pages }: Item): Promise<void> {
  const target = await fileId(output);
  if (!target) return;
  for (const path of new Set(pages.map(({ entry }) => entry.file))) {
    if ((await fileId(path)) === target) {
      throw new ZipleafError('bad-request', { key: 'belongsToItem' }, output);
    }
  }
}

export function addPageCommand(program: Command, context: Context): void {
  program
    .command('page')
    .description('write one page as an upright 8-bit sRGB picture')
    .argument('<path>')
    .argument('<number>', 'the page, counting from 1', positiveInteger)
    .requiredOption('--output <file>', 'its extension chooses the format', outputFile)
    .option('--width <pixels>', 'fit inside this width', positiveInteger)
    .option('--height <pixels>', 'fit inside this height', positiveInteger)
    .option('--rotate <degrees>', 'turn clockwise, before fitting', quarterTurns, 0)
    .addOption(volumeOption())
    .action((path: string, number: number, { output, width, height, rotate, ...how }: Options) =>
      withEngine(context, 1, async (engine) => {
        const loaded = await engine.open([path], how);
        const { item } = loaded;
        // An open item's indexes go on into its films.
        if (number > item.pages.length) {
          throw new ZipleafError(
            'not-found',
            { key: 'noSuchPage', number, last: item.pages.length },
            readableName(item.path),
          );
        }
        await refuseSource(output.path, item);
        const options = { box: { width, height }, rotation: rotate, format: output.format };
        const { bytes } = await loaded
          .export(number - 1, options)
          .catch((error: unknown) => {
            throw withFileName(readableName(item.path), error);
          })
          // Afterwards, as drawing can add to them.
          .finally(() => item.warnings.forEach(warn));
        await replaceFile(output.path, bytes).catch((error: unknown) => {
          throw withFileName(output.path, diskError(error));
        });
      }),
    );
}
