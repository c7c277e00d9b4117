import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useItem } from '../../state/item.ts';
import { useServices } from '../../state/services.ts';
import { Choice, Menu } from '../../ui/Menu.tsx';
import { RenameDialog } from '../../ui/RenameDialog.tsx';
import './albums.css';

/** Renames or deletes the album that is shown. */
export function AlbumMenu({ album, title }: { album: string; title: string }): ReactNode {
  const { app, engine } = useServices();
  const browse = useItem((state) => state.browse);
  const [isRenaming, setRenaming] = useState(false);
  const { save, offerUndo } = app.getState();

  const rename = async (typed: string): Promise<void> => {
    if (!typed.trim()) return;
    const store = (): Promise<number> => engine.call('albums.rename', { album, title: typed });
    let act = await store();
    offerUndo(
      `${strings.undo.renamed} · ${typed.trim()}`,
      () => save('shelf.undo', { act }),
      async () => (act = await store()),
    );
  };
  const remove = (): void =>
    void save('albums.delete', { album }, (act) => {
      browse({ grouping: 'albums' });
      offerUndo(strings.albums.deleted(title), () => save('shelf.undo', { act }));
    });

  return (
    <>
      <Menu icon={Pencil} label={strings.albums.actions}>
        <Choice icon={Pencil} label={strings.albums.rename} onClick={() => setRenaming(true)} />
        <Choice icon={Trash2} label={strings.albums.delete} onClick={remove} />
      </Menu>
      {isRenaming && (
        <RenameDialog title={title} onRename={rename} onClose={() => setRenaming(false)} />
      )}
    </>
  );
}
