import { type Command, InvalidArgumentError, Option } from 'commander';
import { webLink } from '../../../../shared/files/names.ts';
import {
  ARCHIVE_URL,
  identifierInAddress,
  isIdentifier,
} from '../../../../shared/model/archive-identifiers.ts';
import { positiveInteger, someText } from '../arguments.ts';
import type { Context } from '../context.ts';
import type { FetchOptions } from './fetch-run.ts';

const MAX_TIMEOUT_S = 3600;

function addIdentifier(text: string, earlier: string[] = []): string[] {
  const identifier = identifierInAddress(text) ?? text;
  if (isIdentifier(identifier)) return [...earlier, identifier];
  throw new InvalidArgumentError("Give an item's identifier, or its address on archive.org.");
}

function collectionName(text: string): string {
  return addIdentifier(text).join();
}

function day(text: string): string {
  // Date rolls 30 February over into March, which the comparison catches.
  const written = new Date(text).toJSON() as string | null;
  if (written?.slice(0, 10) === text) return text;
  throw new InvalidArgumentError('Give a day like 2008-03-31.');
}

function address(text: string): string {
  if (webLink(text)) return text;
  throw new InvalidArgumentError('Give an http or https address.');
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 0 up.');
}

function timeoutSeconds(text: string): number {
  if (Number(text) >= 0.1 && Number(text) <= MAX_TIMEOUT_S) return Number(text);
  throw new InvalidArgumentError(`Give seconds from 0.1 to ${MAX_TIMEOUT_S}.`);
}

function misuse(identifiers: readonly string[], options: FetchOptions): string | undefined {
  const { collection, contributor, from, until, limit, into, dryRun } = options;
  const isNarrowed = collection ?? contributor;
  const hasDays = from ?? until;
  if (!into && !dryRun) return "required option '--into <folder>' not specified";
  if (from && until && from > until) return '--from is later than --until';
  if (hasDays && !isNarrowed && !limit)
    return 'days alone match millions of items; add --collection, --contributor or --limit';
  if (identifiers.length === 0 && !isNarrowed && !hasDays)
    return 'give an identifier or an address, --collection or --contributor';
  return undefined;
}

export function addFetchCommand(program: Command, context: Context): void {
  program
    .command('fetch')
    .description('download books from the Internet Archive, and put them on the shelf')
    .argument('[ids...]', 'identifiers, or addresses on archive.org', addIdentifier)
    .option('--into <folder>', 'each item goes to FOLDER/ID', someText)
    .option('--collection <name>', 'the items of a collection', collectionName)
    .option('--contributor <name>', 'the items that a library contributed', someText)
    .option('--from <day>', 'the items changed on or after YYYY-MM-DD', day)
    .option('--until <day>', 'the items changed on or before YYYY-MM-DD', day)
    .option('--limit <count>', 'no more items than this', positiveInteger)
    .option('--approved', 'only the items that the Archive has marked complete')
    .option('--all', 'every file, not only those that reading needs')
    .option('--verify', 'check the MD5 of files that appear unchanged too')
    .option('--dry-run', 'list the items and their files, and write nothing')
    .option('--retries <count>', 'retries after a temporary failure', wholeNumber, 4)
    .option('--timeout <seconds>', 'how long the server may stay silent', timeoutSeconds, 60)
    .addOption(
      new Option('--base-url <url>', 'a mirror of the Archive')
        .env('ZIPLEAF_ARCHIVE_URL')
        .default(ARCHIVE_URL)
        .argParser(address),
    )
    .action(async (identifiers: string[], options: FetchOptions, command: Command) => {
      const problem = misuse(identifiers, options);
      if (problem) command.error(`error: ${problem}`);
      const { runFetch } = await import('./fetch-run.ts');
      if (!(await runFetch(identifiers, options, context))) process.exitCode = 1;
    });
}
