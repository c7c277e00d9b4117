/** Small files in the user's home, which other programs read and write too. */
import * as fs from 'node:fs';
import { dirname, sep } from 'node:path';
import { withFileName } from '../../../shared/errors.ts';

const isLink = (path: string): boolean =>
  Boolean(fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink());

/** One character a byte, so that writing it back changes nothing. A missing file is empty. */
export function readBytes(path: string): string {
  try {
    return fs.readFileSync(path, 'latin1');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return '';
    throw withFileName(path, error);
  }
}

/** Whole or not at all, and through a link, as dotfile managers make them. */
export function replaceFile(path: string, content: Buffer): void {
  const earlier = fs.statSync(path, { throwIfNoEntry: false });
  const target = earlier ? fs.realpathSync(path) : path;
  const draft = `${target}.${process.pid}.part`;
  try {
    fs.mkdirSync(dirname(target), { recursive: true });
    fs.writeFileSync(draft, content, { mode: earlier?.mode });
    fs.renameSync(draft, target);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw withFileName(path, error);
  }
}

/** Changes a file's bytes, as `readBytes` gives them. A file that is left empty goes. */
export function editFile(path: string, edit: (bytes: string) => string): void {
  const before = readBytes(path);
  const after = edit(before);
  if (after === before) return;
  if (after === '' && !isLink(path)) fs.rmSync(path);
  else replaceFile(path, Buffer.from(after, 'latin1'));
}

/** Removes a file, and the folders below `top` that this leaves empty. */
export function removeFile(path: string, top: string): void {
  fs.rmSync(path, { force: true });
  for (let folder = dirname(path); folder.startsWith(top + sep); folder = dirname(folder)) {
    if (!fs.existsSync(folder) || isLink(folder) || fs.readdirSync(folder).length > 0) return;
    fs.rmdirSync(folder);
  }
}
