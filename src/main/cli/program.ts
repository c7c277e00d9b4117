import { Command, CommanderError } from 'commander';
import { description, version } from '../../../package.json';
import { toFailure } from '../../shared/errors.ts';
import { addItemOptions } from './arguments.ts';
import type { Context } from './context.ts';
import { addExtractCommand } from './extract-command.ts';
import { addFetchCommand } from './fetch-command.ts';
import { addIndexCommand } from './index-command.ts';
import { addInfoCommand } from './info-command.ts';
import { addOcrCommand } from './ocr-command.ts';
import { addOpenCommand } from './open-command.ts';
import { addPageCommand } from './page-command.ts';
import { addSearchCommand } from './search-command.ts';
import { addServeCommand } from './serve-command.ts';
import { addShelfCommand } from './shelf-command.ts';
import { printJson, warn } from './terminal.ts';
import { addTextCommand } from './text-command.ts';

const COMMANDS = [
  addOpenCommand,
  addInfoCommand,
  addPageCommand,
  addExtractCommand,
  addIndexCommand,
  addSearchCommand,
  addShelfCommand,
  addTextCommand,
  addOcrCommand,
  addServeCommand,
  addFetchCommand,
];
const FAILURE = 1;
const WRONG_USAGE = 2;

/** Runs one command line, and returns its exit status. */
export async function runProgram(args: readonly string[], context: Context): Promise<number> {
  const program = new Command('zipleaf')
    .description(description)
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError('Run zipleaf --help for usage.')
    .exitOverride();
  for (const add of COMMANDS) add(program, context);
  [program, ...program.commands].forEach(addItemOptions);

  try {
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
    const failure = toFailure(error);
    if (args.includes('--json')) printJson({ error: failure });
    else warn(failure.message);
    return FAILURE;
  }
}
