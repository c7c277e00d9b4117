import { type Command, Option } from 'commander';
import { readablePath } from '../../../containers/name-encoding.ts';
import type { Engine, PhotoReport } from '../../../engine/engine.ts';
import { clearProgress, print, printJson } from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import { someText } from '../arguments.ts';
import type { Context } from '../context.ts';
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

async function photos(
  engine: Engine,
  query: string | undefined,
  { json, into, ...choice }: Options,
): Promise<void> {
  showScanProgress(engine);
  const { loaded, indexes, report } = await engine.photos({ query, ...choice });
  clearProgress();
  if (into === undefined)
    return json ? printJson(report()) : report().forEach((photo) => print(lineFor(photo)));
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
