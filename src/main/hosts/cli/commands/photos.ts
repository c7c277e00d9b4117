import { type Command, Option } from 'commander';
import { readablePath } from '../../../containers/name-encoding.ts';
import type { ChosenPhotos, Engine, PhotoReport } from '../../../engine/engine.ts';
import { clearProgress, print, printJson, showProgress, warn } from '../../../system/terminal.ts';
import { onTermination } from '../../../system/termination.ts';
import { withEngine } from '../../host.ts';
import { someText } from '../arguments.ts';
import type { Context } from '../context.ts';
import { reportSaving, showSaved } from '../saving.ts';
import { showScanProgress } from '../scan-progress.ts';

interface Options {
  favourites?: boolean;
  album?: string;
  hidden?: boolean;
  json?: boolean;
  into?: string;
}

function lineFor({ taken, path, name, place }: PhotoReport): string {
  return [taken?.replace('T', ' ') ?? 'no date', `${readablePath(path)}: ${name}`, place]
    .filter(Boolean)
    .join('  ');
}

async function save({ loaded, files }: ChosenPhotos, folder: string): Promise<void> {
  const indexes = files();
  if (indexes.length === 0) return warn('No photo matches, so nothing was saved');
  const saving = loaded.saving(indexes, (done) => showProgress('saving', done / indexes.length), {
    format: 'files',
    quality: 'full',
    keepsPosition: true,
  });
  // The current photo is finished first, so that no partial file is left behind.
  onTermination(() => saving.stop());
  const report = await saving.toFolder(folder, (name) => showSaved(folder, name));
  reportSaving(report, 'Photos');
  if (report.isStopped) warn(`Stopped after ${report.saved} of ${indexes.length}`);
}

async function photos(
  engine: Engine,
  query: string | undefined,
  { json, into, ...choice }: Options,
): Promise<void> {
  showScanProgress(engine);
  const found = await engine.photos({ query, ...choice });
  clearProgress();
  if (into !== undefined) await save(found, into);
  else if (json) printJson(found.report());
  else for (const photo of found.report()) print(lineFor(photo));
}

export function addPhotosCommand(program: Command, context: Context): void {
  program
    .command('photos')
    .description('list the photos and films of every album on the shelf, the newest first')
    .argument('[query]', 'words, and a date such as "june 2019"')
    .option('--favourites', 'only those with a star')
    .option('--album <title>', "only those in one of your albums, or in an export's", someText)
    .option('--hidden', 'only those that an export marks as trashed, archived, hidden or locked')
    .option('--json', 'print JSON')
    .addOption(
      new Option('--into <folder>', 'save copies there, with their dates, positions and captions')
        .argParser(someText)
        .conflicts('json'),
    )
    .action((query: string | undefined, options: Options) =>
      withEngine(context, 0, (engine) => photos(engine, query, options)),
    );
}
