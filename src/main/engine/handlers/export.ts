import { access } from 'node:fs/promises';
import type { exportInputs, SaveForm } from '../../../shared/contract/export.ts';
import type { Handlers } from '../../../shared/contract/index.ts';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { strings } from '../../../shared/strings/index.ts';
import { diskError, diskPath } from '../../containers/disk.ts';
import type { Engine } from '../engine.ts';
import { sourceFilesOf } from '../export/source-folders.ts';

export interface ExportHost {
  /** Shows a file in the system's file manager. */
  reveal: (path: string) => void | Promise<void>;
  /** Absent where there are no native dialogs. Undefined if the user cancels. */
  chooseDestination?: (form: SaveForm, zipName: string) => Promise<string | undefined>;
}

export function exportHandlers(
  engine: Engine,
  host: ExportHost,
): Pick<Handlers, keyof typeof exportInputs> {
  const { saveJobs } = engine;
  return {
    'export.plan': async ({ item, indexes }) => {
      const loaded = engine.item(item);
      const id = saveJobs.add(loaded, indexes, (id, done) =>
        engine.emit({ name: 'export.progress', payload: { id, done } }),
      );
      const { files, zipName } = saveJobs.get(id);
      return { id, files, zipName, sourceFiles: await sourceFilesOf(loaded.item) };
    },
    'export.save': async ({ id, form }) => {
      if (!host.chooseDestination)
        throw new ZipleafError('bad-request', 'This window has no native dialogs');
      const saving = saveJobs.get(id);
      const path = await host.chooseDestination(form, saving.zipName);
      if (!path) return null;
      return form === 'zip' ? saving.toZip(path) : saving.toFolder(path);
    },
    'export.downloaded': ({ id }) => saveJobs.get(id).downloaded,
    'export.end': ({ id }) => {
      saveJobs.end(id);
      return null;
    },
    'export.reveal': async ({ item, index }) => {
      const { file } = engine.item(item).index.entry(index);
      if (engine.scratch.holds(file))
        throw new ZipleafError('not-found', strings.saving.sourceUnknown);
      try {
        await access(diskPath(file));
      } catch (error) {
        throw withFileName(file, diskError(error));
      }
      await host.reveal(file);
      return null;
    },
  };
}
