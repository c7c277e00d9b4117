import { Download, ExternalLink, File, Film } from 'lucide-react';
import type { ReactNode } from 'react';
import { otherFileUrl } from '../../../shared/contract/urls.ts';
import { baseName, folderOf } from '../../../shared/files/names.ts';
import { strings } from '../../../shared/strings/index.ts';
import { listOf } from '../../../shared/strings/phrases.ts';
import { useItem } from '../../state/item.ts';
import { useAnswer, useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { fileSize } from './photo-facts.ts';

const MAX_LISTED = 1000;

/** A link to the list of files that are not pages. It renders nothing if there are none. */
export function OtherFilesButton(): ReactNode {
  const { videos, files } = useItem((state) => state.summary.others);
  const togglePanel = useItem((state) => state.togglePanel);
  if (videos + files === 0) return null;
  return (
    <button type="button" className="link" onClick={() => togglePanel('others')}>
      {listOf(
        videos > 0 && strings.others.videos(videos),
        files > 0 && strings.others.files(files),
      )}
    </button>
  );
}

export function OtherFilesPanel(): ReactNode {
  const { app, engine } = useServices();
  const item = useItem((state) => state.summary.id);
  const others = useAnswer('others.list', { item }) ?? [];
  const open = (index: number): void =>
    void engine
      .call('others.open', { item, index })
      .catch((error: unknown) => app.getState().reportError(error));

  return (
    <Panel title={strings.others.name}>
      {others.slice(0, MAX_LISTED).map(({ name, bytes, kind, canOpen }, index) => (
        <div key={index} className="other-file">
          {kind === 'video' ? <Film /> : <File />}
          <p>
            <bdi>{baseName(name)}</bdi>
            <small>{[fileSize(bytes), folderOf(name)].filter(Boolean).join(' · ')}</small>
          </p>
          {canOpen && (
            <IconButton
              icon={ExternalLink}
              label={strings.others.open(baseName(name))}
              onClick={() => open(index)}
            />
          )}
          <a
            className="button"
            href={otherFileUrl(item, index)}
            download={baseName(name)}
            aria-label={strings.others.save(baseName(name))}
            title={strings.others.save(baseName(name))}
          >
            <Download />
          </a>
        </div>
      ))}
      {others.length > MAX_LISTED && (
        <p className="panel-note">{strings.others.more(others.length - MAX_LISTED)}</p>
      )}
    </Panel>
  );
}
