/** A browser tells a page no path, so the page writes the originals itself, or downloads one file. */
import type { SavePlan, SaveReport, SourceFile } from '../../shared/contract/export.ts';
import { originalUrl, saveUrl } from '../../shared/contract/urls.ts';
import { causeOf, sourceFolderError, withFileName } from '../../shared/errors.ts';
import { alternatives, sidecarName } from '../../shared/files/safe-names.ts';
import { type Engine, fetchBlob } from './engine.ts';
import type { SaveRequest } from './host.ts';

declare global {
  interface Window {
    /** In the Chromium family only. */
    showDirectoryPicker?: (options: {
      id: string;
      mode: 'readwrite';
    }) => Promise<FileSystemDirectoryHandle>;
  }
}

function isNamed(error: unknown, name: string): boolean {
  return error instanceof DOMException && error.name === name;
}

async function holds(folder: FileSystemDirectoryHandle, source: SourceFile): Promise<boolean> {
  if (folder.name !== source.folder) return false;
  const handle = await folder.getFileHandle(source.file).catch(() => undefined);
  const file = await handle?.getFile();
  // The browser rounds the time to a millisecond.
  return file?.size === source.size && Math.abs(file.lastModified - source.modified) <= 1;
}

async function isFree(folder: FileSystemDirectoryHandle, name: string): Promise<boolean> {
  try {
    await folder.getFileHandle(name);
    return false;
  } catch (error) {
    if (isNamed(error, 'TypeMismatchError')) return false;
    if (isNamed(error, 'NotFoundError')) return true;
    throw error;
  }
}

async function writeFile(
  folder: FileSystemDirectoryHandle,
  name: string,
  content: Blob,
): Promise<void> {
  const file = await folder.getFileHandle(name, { create: true });
  try {
    // The browser writes to a draft, which takes the empty file's place when it is closed.
    await content.stream().pipeTo(await file.createWritable());
  } catch (error) {
    await folder.removeEntry(name);
    throw error;
  }
}

interface Copy {
  content: Blob;
  sidecar: string | null;
}

async function fetchCopy(engine: Engine, id: string, file: number): Promise<Copy> {
  const content = await fetchBlob(originalUrl(id, file));
  return { content, sidecar: await engine.call('export.sidecar', { id, file }) };
}

/** Under the first name like `wanted` that is free for it and for its sidecar, which is returned. */
async function writeCopy(
  folder: FileSystemDirectoryHandle,
  wanted: string,
  { content, sidecar }: Copy,
): Promise<string> {
  const names = alternatives(wanted);
  let name = names.next().value;
  while (!(await isFree(folder, name)) || (sidecar && !(await isFree(folder, sidecarName(name)))))
    name = names.next().value;
  await writeFile(folder, name, content);
  if (sidecar) await writeFile(folder, sidecarName(name), new Blob([sidecar]));
  return name;
}

async function fillFolder(
  folder: FileSystemDirectoryHandle,
  { plan, engine, signal, onProgress }: SaveRequest,
): Promise<SaveReport> {
  for (const source of plan.sourceFiles)
    if (await holds(folder, source)) throw sourceFolderError(folder.name);

  const destination = folder.name;
  const report: SaveReport = { destination, saved: 0, renamed: [], skipped: [], isStopped: false };
  for (const [position, { ownName, name: wanted }] of plan.files.entries()) {
    if (signal.aborted) break;
    onProgress(position);
    const copy = await fetchCopy(engine, plan.id, position).catch(
      (error: unknown) => void (signal.aborted || report.skipped.push(causeOf(error))),
    );
    if (!copy) continue;
    const name = await writeCopy(folder, wanted, copy).catch((error: unknown) => {
      throw withFileName(`${destination}/${wanted}`, error);
    });
    report.saved++;
    if (name !== ownName) report.renamed.push({ from: ownName, to: name });
  }
  return { ...report, isStopped: report.saved + report.skipped.length < plan.files.length };
}

function download({ id, fileName }: SavePlan): void {
  Object.assign(document.createElement('a'), { href: saveUrl(id), download: fileName }).click();
}

export async function saveInBrowser(request: SaveRequest): Promise<SaveReport | null> {
  const { form, plan, engine } = request;
  if (form === 'file' || !window.showDirectoryPicker) {
    download(plan);
    // The browser may hold the download back, and the user must be able to give up on it.
    request.onProgress(0);
    return engine.call('export.downloaded', { id: plan.id });
  }
  const folder = await window
    .showDirectoryPicker({ id: 'originals', mode: 'readwrite' })
    .catch((error: unknown) => {
      if (!isNamed(error, 'AbortError')) throw error;
    });
  return folder ? fillFolder(folder, request) : null;
}
