import type { Command } from 'commander';
import { messageOf } from '../../../../shared/errors.ts';
import type { Box } from '../../../../shared/text/model.ts';
import { parseQuery, type Query } from '../../../../shared/text/search.ts';
import type { Engine, ItemHandle } from '../../../engine/engine.ts';
import { print, printJson, warn } from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import { type ItemOptions, volumeOption } from '../arguments.ts';
import type { Context } from '../context.ts';
import { openWithText } from '../item-text.ts';

/** The shape of `--json`, which scripts rely on. Pages count from 1. */
interface Result {
  path: string;
  volume: string | null;
  page: number;
  label: string | null;
  snippet: string;
  boxes: Box[];
}

interface Options extends ItemOptions {
  json?: boolean;
}

async function resultsIn(loaded: ItemHandle, query: Query): Promise<Result[]> {
  const { item } = loaded;
  const results: Result[] = [];
  for (const index of await loaded.search(query)) {
    // Films come last, and have no page number.
    if (index >= item.pages.length) break;
    const { snippet, boxes } = await loaded.hit(index, query);
    results.push({
      path: item.path,
      volume: item.volume,
      page: index + 1,
      label: item.pages[index]?.label ?? null,
      snippet: snippet.map(({ text }) => text).join(''),
      boxes,
    });
  }
  return results;
}

async function searchItem(
  engine: Engine,
  query: Query,
  path: string,
  options: ItemOptions,
): Promise<Result[]> {
  const loaded = await openWithText(engine, path, options);
  await loaded.readCaptions();
  const results = await resultsIn(loaded, query);
  if (results.length === 0 && !loaded.textStatus().origin)
    warn(`${loaded.item.title} has no text to search; zipleaf ocr recognises it`);
  return results;
}

async function searchLibrary(engine: Engine, query: Query): Promise<Result[]> {
  const results: Result[][] = [];
  for (const { path, volume } of await engine.itemsMatching(query)) {
    try {
      const loaded = await openWithText(engine, path, { volume, isOneOfMany: true });
      results.push(await resultsIn(loaded, query));
    } catch (error) {
      // An unplugged drive costs only its own books.
      warn(messageOf(error));
    }
  }
  return results.flat();
}

function lineFor({ path, volume, page, label, snippet }: Result, namesItem: boolean): string {
  const item = namesItem ? `${path}${volume ? ` (${volume})` : ''}: ` : '';
  return `${item}${page}${label ? ` (p. ${label})` : ''}: ${snippet}`;
}

export function addSearchCommand(program: Command, context: Context): void {
  program
    .command('search')
    .description('find the pages that hold all the words of a query')
    .argument('<query>', 'words, and "phrases in quotes"')
    .argument('[path]', 'the item to search; without it, the whole library')
    .option('--json', 'print JSON, with the boxes of the words')
    .addOption(volumeOption())
    .action(async (text: string, path: string | undefined, { json, ...options }: Options) => {
      const query = parseQuery(text);
      const results = await withEngine(context, 0, (engine) =>
        path === undefined
          ? searchLibrary(engine, query)
          : searchItem(engine, query, path, options),
      );
      if (json) printJson(results);
      else for (const result of results) print(lineFor(result, path === undefined));
    });
}
