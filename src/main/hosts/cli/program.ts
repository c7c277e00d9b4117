import { Command, CommanderError } from 'commander';
import { description, version } from '../../../../package.json';
import { forPrograms, toFailure } from '../../../shared/errors.ts';
import { linesAsText, printJson, warnOfFailure } from '../../system/terminal.ts';
import { addItemOptions } from './arguments.ts';
import { addOpenCommand } from './commands/open.ts';
import type { Context } from './context.ts';

type AddCommand = (program: Command, context: Context) => void;

/** A subcommand is loaded only if its name is among the arguments, so that a window starts sooner. */
const SUBCOMMANDS: Record<string, () => Promise<AddCommand>> = {
  info: async () => (await import('./commands/info.ts')).addInfoCommand,
  page: async () => (await import('./commands/page.ts')).addPageCommand,
  extract: async () => (await import('./commands/extract.ts')).addExtractCommand,
  index: async () => (await import('./commands/index.ts')).addIndexCommand,
  search: async () => (await import('./commands/search.ts')).addSearchCommand,
  photos: async () => (await import('./commands/photos.ts')).addPhotosCommand,
  shelf: async () => (await import('./commands/shelf.ts')).addShelfCommand,
  text: async () => (await import('./commands/text.ts')).addTextCommand,
  ocr: async () => (await import('./commands/ocr.ts')).addOcrCommand,
  serve: async () => (await import('./commands/serve.ts')).addServeCommand,
  fetch: async () => (await import('./commands/fetch.ts')).addFetchCommand,
  desktop: async () => (await import('./commands/desktop.ts')).addDesktopCommand,
};
/** The subcommands whose result is what they store in the library. */
const MUST_SAVE = ['index', 'ocr', 'shelf'];
const ASKS_FOR_HELP = /^(?:-h|--help|help)$/;
const FAILURE = 1;
const WRONG_USAGE = 2;

/** Runs one command line, and returns its exit status. */
export async function runProgram(args: readonly string[], context: Context): Promise<number> {
  const program = new Command('zipleaf')
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('Run zipleaf --help for usage.')
    // A file's name that starts with a dash comes back as an unknown option.
    .configureOutput({ outputError: (text, write) => write(linesAsText(text)) })
    .exitOverride();
  addOpenCommand(program, context);
  for (const [name, load] of Object.entries(SUBCOMMANDS))
    if (args.some((argument) => argument === name || ASKS_FOR_HELP.test(argument)))
      (await load())(program, { ...context, mustSave: MUST_SAVE.includes(name) });
  [program, ...program.commands].forEach(addItemOptions);

  try {
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
    if (args.includes('--json')) printJson({ error: forPrograms(toFailure(error)) });
    else warnOfFailure(error);
    return FAILURE;
  }
}
