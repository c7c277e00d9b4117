import { type Command, InvalidArgumentError } from 'commander';
import type { ServeOptions } from '../../../../shared/contract/serving.ts';
import { DEFAULT_UPLOADS_BYTES, GIB } from '../../../../shared/limits.ts';
import { someText } from '../arguments.ts';
import type { Context } from '../context.ts';

const DEFAULT_PORT = 8000;

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError('Give a port from 0 to 65535.');
}

/** The units count in 1024s, however they are spelled. */
function byteCount(text: string): number {
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(number) * 1024 ** ' kmgt'.indexOf(unit.toLowerCase()));
  if (bytes > 0) return bytes;
  throw new InvalidArgumentError('Give a size such as 500M or 20G.');
}

export function addServeCommand(program: Command, context: Context): void {
  program
    .command('serve')
    .description('serve folders, archives and books to other screens')
    .argument('[sources...]', 'folders, archives, Internet Archive items, or globs in quotes')
    .option(
      '--host <address>',
      'address to listen on; unless it is loopback, visitors need the access key',
      someText,
      '127.0.0.1',
    )
    .option('--port <number>', '0 picks a free one', portNumber, DEFAULT_PORT)
    .option('--salt <text>', 'keep the same addresses after a restart', someText)
    .option('--slideshow', 'start on a random picture, playing')
    .option('--named-urls', 'also serve ZipGallery and BookReader URLs')
    .option('--uploads <folder>', 'let visitors add books, and keep them here', someText)
    .option(
      '--upload-limit <size>',
      `the most that folder may hold (default: ${DEFAULT_UPLOADS_BYTES / GIB}G)`,
      byteCount,
    )
    .option('--public', 'require no access key, and accept any host name')
    .option('--positions', 'give visitors the exact positions of photos and films, not only towns')
    .action((sources: string[], options: ServeOptions, command: Command) => {
      if (sources.length === 0 && !options.uploads)
        command.error('error: give a source, or --uploads');
      return context.serve(sources, options);
    });
}
