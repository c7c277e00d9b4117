/** A browser tells a page no path, so the page writes the originals itself, or downloads one file. */
import type { SavePlan, SaveReport, SourceFile } from '../../shared/contract/export.ts';
import { originalUrl, saveUrl } from '../../shared/contract/urls.ts';
import { causeOf, sourceFolderError, withFileName } from '../../shared/errors.ts';
import { alternatives } from '../../shared/files/safe-names.ts';
import { fetchBlob } from './engine.ts';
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

async function writeNewFile(
  folder: FileSystemDirectoryHandle,
  wanted: string,
  content: Blob,
): Promise<string> {
  const names = alternatives(wanted);
  let name = names.next().value;
  while (!(await isFree(folder, name))) name = names.next().value;
  const file = await folder.getFileHandle(name, { create: true });
  try {
    // The browser writes to a draft, which takes the empty file's place when it is closed.
    await content.stream().pipeTo(await file.createWritable());
    return name;
  } catch (error) {
    await folder.removeEntry(name);
    throw error;
  }
}

async function fillFolder(
  folder: FileSystemDirectoryHandle,
  { plan, signal, onProgress }: SaveRequest,
): Promise<SaveReport> {
  for (const source of plan.sourceFiles)
    if (await holds(folder, source)) throw sourceFolderError(folder.name);

  const destination = folder.name;
  const report: SaveReport = { destination, saved: 0, renamed: [], skipped: [], isStopped: false };
  for (const [position, { ownName, name: wanted }] of plan.files.entries()) {
    if (signal.aborted) break;
    onProgress(position);
    const content = await fetchBlob(originalUrl(plan.id, position)).catch(
      (error: unknown) => void (signal.aborted || report.skipped.push(causeOf(error))),
    );
    if (!content) continue;
    const name = await writeNewFile(folder, wanted, content).catch((error: unknown) => {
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
