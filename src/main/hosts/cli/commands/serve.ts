import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { print, warn } from '../../../system/terminal.ts';
import type { ServeOptions } from '../../serve/serve.ts';
import { someText } from '../arguments.ts';
import { type Context, withEngine } from '../context.ts';

const DEFAULT_PORT = 8000;

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError('Give a port from 0 to 65535.');
}

export function addServeCommand(program: Command, context: Context): void {
  program
    .command('serve')
    .description('serve folders, archives and books to other screens')
    .argument('[sources...]', 'folders, archives, Internet Archive items, or globs in quotes')
    .option(
      '--host <address>',
      'listen here; on any other, visitors need the key in the link',
      someText,
      '127.0.0.1',
    )
    .option('--port <number>', '0 picks a free one', portNumber, DEFAULT_PORT)
    .option('--salt <text>', 'keep the same addresses after a restart', someText)
    .option('--slideshow', 'start on a random picture, playing')
    .option('--named-urls', "also answer as ZipGallery and as BookReader's data node")
    .option('--uploads <folder>', 'let visitors add books, and keep them here', someText)
    .option('--public', 'ask for no key, and answer to any name')
    .action((sources: string[], options: ServeOptions, command: Command) => {
      if (sources.length === 0 && !options.uploads)
        command.error('error: give a source, or --uploads');
      return withEngine(context, 1, async (engine) => {
        const { serve } = await import('../../serve/serve.ts');
        const interfaceFolder = join(context.appFolder, 'out/renderer');
        const server = await serve(sources, options, { engine, interfaceFolder, onWarning: warn });
        const ended = new Promise((end) =>
          ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.once(signal, end)),
        );
        print(server.url);
        await ended;
        server.close();
      });
    });
}
