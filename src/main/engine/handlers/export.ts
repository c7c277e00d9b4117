import { access } from 'node:fs/promises';
import type { exportInputs, SaveForm } from '../../../shared/contract/export.ts';
import type { HandlersOf } from '../../../shared/contract/index.ts';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { diskError } from '../../containers/disk-error.ts';
import { diskPath } from '../../containers/disk-names.ts';
import { sourceFilesOf } from '../export/source-folders.ts';
import type { Services } from '../services.ts';

export interface ExportHost {
  /** Shows a file in the system's file manager. */
  reveal: (path: string) => void | Promise<void>;
  /** Absent where there are no native dialogs. Undefined if the user cancels. */
  chooseDestination?: (form: SaveForm, fileName: string) => Promise<string | undefined>;
}

export function exportHandlers(
  services: Services,
  host: ExportHost,
): HandlersOf<typeof exportInputs> {
  const { saveJobs, storage, emit } = services;
  return {
    'export.plan': async ({ item, indexes, options, title }) => {
      const loaded = services.item(item);
      const id = saveJobs.add(
        loaded,
        indexes,
        (id, done) => emit({ name: 'export.progress', payload: { id, done } }),
        options,
        title,
      );
      const { files, fileName, entries } = saveJobs.get(id);
      return { id, files, fileName, sourceFiles: await sourceFilesOf(loaded.item, entries) };
    },
    'export.save': async ({ id, form }) => {
      if (!host.chooseDestination) throw new ZipleafError('bad-request', { key: 'noDialogs' });
      const saving = saveJobs.get(id);
      const path = await host.chooseDestination(form, saving.fileName);
      if (!path) return null;
      return form === 'file' ? saving.toFile(path) : saving.toFolder(path);
    },
    'export.sidecar': ({ id, file }) => saveJobs.get(id).sidecarOf(file),
    'export.downloaded': ({ id }) => saveJobs.get(id).downloaded,
    'export.end': ({ id }) => saveJobs.end(id),
    'export.reveal': async ({ item, index }) => {
      const { file } = await services.item(item).index.source(index);
      if (storage.scratch.folder.holds(file))
        throw new ZipleafError('not-found', { key: 'pathNotRevealed' });
      try {
        await access(diskPath(file));
      } catch (error) {
        throw withFileName(file, diskError(error));
      }
      await host.reveal(file);
    },
  };
}
