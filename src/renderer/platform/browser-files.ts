/** A browser gives a page the bytes of a file but not its path, so the engine is sent a copy. */
import { type Outcome, unwrap, withFileName, ZipleafError } from '../../shared/errors.ts';
import { isJunk, isPackage } from '../../shared/files/names.ts';
import { strings } from '../../shared/strings/index.ts';

const UPLOADS_AT_ONCE = 3;

export interface NamedFile {
  /** From the dropped file or folder down, with `/`. */
  name: string;
  file: File;
}

async function childrenOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const children: FileSystemEntry[] = [];
  // Each read gives a hundred at most.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>(reader.readEntries.bind(reader));
    if (batch.length === 0) return children;
    children.push(...batch);
  }
}

export async function filesBelow(root: FileSystemEntry | File, folder = ''): Promise<NamedFile[]> {
  const name = folder + root.name;
  if (root instanceof File) return [{ name, file: root }];
  try {
    if (root.isFile) {
      const entry = root as FileSystemFileEntry;
      return [{ name, file: await new Promise<File>(entry.file.bind(entry)) }];
    }
    const children = await childrenOf(root as FileSystemDirectoryEntry);
    const kept = children.filter(
      (child) => !isJunk(child.name) && !isPackage(`${name}/${child.name}`),
    );
    return (await Promise.all(kept.map((child) => filesBelow(child, `${name}/`)))).flat();
  } catch (error) {
    // Inside a folder, an unreadable file does not affect the others.
    if (folder) return [];
    throw withFileName(name, error);
  }
}

/** Files that were dropped are always sent. Inside a dropped folder, system files are skipped. */
function isWorthSending({ name }: NamedFile): boolean {
  const [top = '', ...below] = name.split('/');
  return below.every((part, at) => !isJunk(part) && !isPackage(`${below[at - 1] ?? top}/${part}`));
}

/** XMLHttpRequest, as `fetch` reports no progress for an upload. */
export function send(
  drop: string,
  { name, file }: NamedFile,
  onSent?: (bytes: number) => void,
): Promise<string> {
  return new Promise<Outcome<string>>((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('PUT', `drops/${drop}?${new URLSearchParams({ name })}`);
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded }) => onSent?.(loaded);
    request.onload = () => resolve(request.response as Outcome<string>);
    request.onerror = () => reject(new ZipleafError('unreadable', { key: 'notLoaded' }, name));
    request.send(file);
  }).then(unwrap);
}

/** Returns the engine's paths for the files and folders that were dropped. */
export async function upload(
  name: string,
  offered: NamedFile[],
  onProgress: (fraction: number) => void,
): Promise<string[]> {
  const files = offered.filter(isWorthSending);
  if (files.length === 0) throw new Error(strings.opening.noPictures(name));

  const drop = crypto.randomUUID();
  const total = files.reduce((sum, { file }) => sum + file.size, 1);
  const waiting = files.entries();
  const paths: string[] = [];
  let sent = 0;
  const sendEach = async (): Promise<void> => {
    for (const [index, file] of waiting) {
      let counted = 0;
      paths[index] = await send(drop, file, (bytes) => {
        [sent, counted] = [sent + bytes - counted, bytes];
        onProgress(sent / total);
      });
    }
  };
  await Promise.all(Array.from({ length: UPLOADS_AT_ONCE }, sendEach));
  return [...new Set(paths)];
}
