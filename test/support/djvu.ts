/** DjVu files, made with DjVuLibre's own encoders. Page N has the colour N. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { flat } from './pictures.ts';
import { runTool } from './tools.ts';

/** Writes `book.djvu` in a folder. `script` is for djvused, and `outline` in its notation. */
export async function djvuBook(folder, { pages = 3, script = '', outline = '' } = {}) {
  mkdirSync(folder, { recursive: true });
  const run = (program, ...args) => runTool(program, args, { cwd: folder });
  const names = Array.from({ length: pages }, (_, at) => `p${at + 1}.djvu`);
  for (const [at, name] of names.entries()) {
    const pixels = await flat(at + 1, 400, 600)
      .removeAlpha()
      .raw()
      .toBuffer();
    writeFileSync(
      join(folder, 'page.ppm'),
      Buffer.concat([Buffer.from('P6 400 600 255\n'), pixels]),
    );
    run('c44', 'page.ppm', name);
  }
  run('djvm', '-c', 'book.djvu', ...names);
  writeFileSync(join(folder, 'outline'), `(bookmarks ${outline})`);
  writeFileSync(join(folder, 'script'), `${script}\nselect\n${outline && 'set-outline outline'}\n`);
  run('djvused', 'book.djvu', '-s', '-f', 'script');
  return readFileSync(join(folder, 'book.djvu'));
}

/** The same book as `index.djvu`, with a file for each page beside it. */
export function unbundle(bundled, folder) {
  mkdirSync(folder, { recursive: true });
  runTool('djvmcvt', ['-i', bundled, folder, 'index.djvu']);
  return join(folder, 'index.djvu');
}
