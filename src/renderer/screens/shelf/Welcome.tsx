import { FileArchive, FolderOpen, Keyboard, LibraryBig, Settings, Landmark } from 'lucide-react';
import type { ReactNode } from 'react';
import iconUrl from '../../../../resources/icon.svg';
import { strings } from '../../../shared/strings/index.ts';
import { useServices } from '../../state/services.ts';
import { CommandButton } from '../../ui/buttons.tsx';
import { UploadBook } from './UploadBook.tsx';

/** The shelf while nothing is on it. */
export function Welcome(): ReactNode {
  const { visitor } = useServices().host;
  return (
    <section className="welcome">
      <img src={iconUrl} alt="" draggable={false} />
      <h1>{visitor ? strings.visiting.empty : strings.shelf.dropHere}</h1>
      <p>{!visitor && strings.shelf.promise}</p>
      <div className="welcome-actions">
        {visitor?.takesUploads && <UploadBook />}
        <CommandButton
          command="open-file"
          icon={FileArchive}
          label={strings.shelf.openFile}
          className="primary"
          showsLabel
        />
        <CommandButton
          command="open-folder"
          icon={FolderOpen}
          label={strings.shelf.openFolder}
          className="filled"
          showsLabel
        />
      </div>
      <CommandButton
        command="add-folder"
        icon={LibraryBig}
        label={strings.shelf.addCollection}
        className="welcome-add"
        showsLabel
      />
      <CommandButton
        command="get-book"
        icon={Landmark}
        label={strings.fetching.title}
        className="welcome-add"
        showsLabel
      />
      <div className="welcome-corner">
        <CommandButton command="help" icon={Keyboard} className="welcome-help" />
        <CommandButton command="settings" icon={Settings} />
      </div>
    </section>
  );
}
