import { Command, CommanderError } from 'commander';
import { description, version } from '../../../package.json';
import { toFailure } from '../../shared/errors.ts';
import { addItemOptions } from './arguments.ts';
import type { Context } from './context.ts';
import { addOpenCommand } from './open-command.ts';
import { linesAsText, printJson, warnOfFailure } from './terminal.ts';

type AddCommand = (program: Command, context: Context) => void;

/** Each is loaded only if it may be meant, so that a window waits for none of them. */
const SUBCOMMANDS: Record<string, () => Promise<AddCommand>> = {
  info: async () => (await import('./info-command.ts')).addInfoCommand,
  page: async () => (await import('./page-command.ts')).addPageCommand,
  extract: async () => (await import('./extract-command.ts')).addExtractCommand,
  index: async () => (await import('./index-command.ts')).addIndexCommand,
  search: async () => (await import('./search-command.ts')).addSearchCommand,
  shelf: async () => (await import('./shelf-command.ts')).addShelfCommand,
  text: async () => (await import('./text-command.ts')).addTextCommand,
  ocr: async () => (await import('./ocr-command.ts')).addOcrCommand,
  serve: async () => (await import('./serve-command.ts')).addServeCommand,
  fetch: async () => (await import('./fetch-command.ts')).addFetchCommand,
  desktop: async () => (await import('./desktop-command.ts')).addDesktopCommand,
};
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
      (await load())(program, context);
  [program, ...program.commands].forEach(addItemOptions);

  try {
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
    if (args.includes('--json')) printJson({ error: toFailure(error) });
    else warnOfFailure(error);
    return FAILURE;
  }
}
