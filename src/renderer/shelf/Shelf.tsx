import './shelf.css';
import { BookOpen, FileArchive, FolderOpen, Images, Keyboard } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import iconUrl from '../../../resources/icon.svg';
import { coverUrl } from '../../shared/image-urls.ts';
import type { RecentItem } from '../../shared/model.ts';
import { words } from '../../shared/words/index.ts';
import { useApp, useServices } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { Picture } from '../controls/Picture.tsx';

function Cover({ item }: { item: RecentItem }): ReactNode {
  const open = useApp((state) => state.open);
  const { path, volume, title, kind, pageCount, position } = item;
  return (
    <button
      type="button"
      className="cover"
      title={path}
      onClick={() => void open([path], { volume: volume ?? undefined })}
    >
      <span className="cover-art" data-kind={kind}>
        {kind === 'album' ? <Images /> : <BookOpen />}
        <Picture url={coverUrl(item.cover)} alt="" />
      </span>
      <strong dir="auto">{title}</strong>
      <small>{[volume, words.item.size(kind, pageCount)].filter(Boolean).join(' · ')}</small>
      {kind !== 'album' && position > 0 && (
        <progress value={position + 1} max={pageCount} aria-hidden />
      )}
    </button>
  );
}

export function Shelf(): ReactNode {
  const { engine, host } = useServices();
  const isFullscreen = useApp((state) => state.isFullscreen);
  const [recent, setRecent] = useState<RecentItem[]>();

  useEffect(() => {
    document.title = words.appName;
    engine.call('items.recent', {}).then(setRecent, () => setRecent([]));
  }, [engine]);

  useCommands({
    fullscreen: () => host.setFullscreen(!isFullscreen),
    back: () => host.setFullscreen(false),
  });

  if (!recent) return null;
  return (
    <main className="shelf" data-empty={recent.length === 0}>
      <section className="welcome">
        <img src={iconUrl} alt="" draggable={false} />
        <h1>{words.shelf.dropHere}</h1>
        <p>{words.shelf.promise}</p>
        <div className="welcome-actions">
          <CommandButton
            command="open-file"
            icon={FileArchive}
            label={words.shelf.openFile}
            className="primary"
            showsLabel
          />
          <CommandButton
            command="open-folder"
            icon={FolderOpen}
            label={words.shelf.openFolder}
            className="filled"
            showsLabel
          />
        </div>
        <CommandButton command="help" icon={Keyboard} className="welcome-help" />
      </section>
      {recent.length > 0 && (
        <section className="recent">
          <h2>{words.shelf.recent}</h2>
          <div className="covers">
            {recent.map((item) => (
              <Cover key={`${item.path} ${item.volume}`} item={item} />
            ))}
          </div>
        </section>
      )}
    </main>
  );
}
