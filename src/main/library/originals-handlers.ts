import { access } from 'node:fs/promises';
import type { originalsInputs, SaveForm } from '../../shared/calls/originals.ts';
import type { Handlers } from '../../shared/contract.ts';
import { naming, ZipleafError } from '../../shared/errors.ts';
import { words } from '../../shared/words/index.ts';
import { diskError, diskPath } from '../containers/disk.ts';
import type { Library } from './library.ts';
import { landmarksOf } from './originals/source-folders.ts';

export interface OriginalsHost {
  /** Shows a file in the system's file manager. */
  reveal: (path: string) => void | Promise<void>;
  /** Absent where there are no native dialogs. Undefined if the user cancels. */
  chooseDestination?: (form: SaveForm, zipName: string) => Promise<string | undefined>;
}

export function originalsHandlers(
  library: Library,
  host: OriginalsHost,
): Pick<Handlers, keyof typeof originalsInputs> {
  const { savings } = library;
  return {
    'originals.plan': async ({ item, indexes }) => {
      const loaded = library.item(item);
      const id = savings.add(loaded, indexes, (id, done) =>
        library.emit({ name: 'originals.progress', payload: { id, done } }),
      );
      const { files, zipName } = savings.get(id);
      return { id, files, zipName, landmarks: await landmarksOf(loaded.item) };
    },
    'originals.save': async ({ id, form }) => {
      if (!host.chooseDestination)
        throw new ZipleafError('bad-request', 'This window has no native dialogs');
      const saving = savings.get(id);
      const path = await host.chooseDestination(form, saving.zipName);
      if (!path) return null;
      return form === 'zip' ? saving.toZip(path) : saving.toFolder(path);
    },
    'originals.downloaded': ({ id }) => savings.get(id).downloaded,
    'originals.end': ({ id }) => {
      savings.end(id);
      return null;
    },
    'originals.reveal': async ({ item, index }) => {
      const { file } = library.item(item).index.entry(index);
      if (library.scratch.holds(file))
        throw new ZipleafError('not-found', words.originals.sourceUnknown);
      try {
        await access(diskPath(file));
      } catch (error) {
        throw naming(file, diskError(error));
      }
      await host.reveal(file);
      return null;
    },
  };
}
