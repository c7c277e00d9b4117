import { sep } from 'node:path';
import type { Command } from 'commander';
import type { Library } from '../library/library.ts';
import { type Context, withLibrary } from './context.ts';
import { clearProgress, print, showProgress, warn } from './terminal.ts';

async function addFolders(library: Library, given: readonly string[]): Promise<void> {
  const { shelf } = library;
  const added: string[] = [];
  for (const path of given) added.push(await shelf.addFolder(path));
  library.listen(({ name, payload }) => {
    if (name === 'shelf.progress' && payload)
      showProgress(`${payload.stage} items`, payload.done / (payload.total || 1));
  });
  await shelf.look();
  clearProgress();
  const items = shelf.items();
  for (const { path, failures } of shelf.folders().filter(({ path }) => added.includes(path))) {
    failures.forEach(warn);
    const count = items.filter((item) => (item.path + sep).startsWith(path + sep)).length;
    print(`${path}: ${count === 1 ? '1 item' : `${count} items`}`);
  }
}

export function addShelfCommand(program: Command, context: Context): void {
  const shelf = program.command('shelf').description('add folders to the shelf, or forget them');
  shelf
    .command('add')
    .description('put every item below these folders on the shelf, and index it')
    .argument('<folders...>')
    .action((paths: string[]) => withLibrary(context, 0, (library) => addFolders(library, paths)));
  shelf
    .command('forget')
    .description('take a folder off the shelf; no file is deleted')
    .argument('<folder>')
    .action((path: string) =>
      withLibrary(context, 0, (library) => Promise.resolve(library.shelf.forgetFolder(path))),
    );
}
