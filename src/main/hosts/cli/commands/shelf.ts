import { sep } from 'node:path';
import type { Command } from 'commander';
import type { Engine } from '../../../engine/engine.ts';
import { clearProgress, print, showProgress, warn } from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import type { Context } from '../context.ts';

async function addFolders(engine: Engine, given: readonly string[]): Promise<void> {
  engine.listen(({ name, payload }) => {
    if (name === 'shelf.progress' && payload)
      showProgress(`${payload.stage} items`, payload.done / (payload.total || 1));
  });
  const folders = await engine.addFolders(given);
  clearProgress();
  const items = engine.shelfItems();
  for (const { path, failures } of folders) {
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
    .action((paths: string[]) => withEngine(context, 0, (engine) => addFolders(engine, paths)));
  shelf
    .command('forget')
    .description('take a folder off the shelf; no file is deleted')
    .argument('<folder>')
    .action((path: string) => withEngine(context, 0, (engine) => engine.forgetFolder(path)));
}
