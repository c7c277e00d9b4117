import { FileArchive, FolderOpen, Keyboard, Landmark, LibraryBig, Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import iconUrl from '../../../resources/icon.svg';
import { words } from '../../shared/words/index.ts';
import { useServices } from '../app/services.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { AddBook } from '../visiting/AddBook.tsx';

/** The shelf while nothing is on it. */
export function Welcome(): ReactNode {
  const { visitor } = useServices().host;
  return (
    <section className="welcome">
      <img src={iconUrl} alt="" draggable={false} />
      <h1>{visitor ? words.visiting.empty : words.shelf.dropHere}</h1>
      <p>{!visitor && words.shelf.promise}</p>
      <div className="welcome-actions">
        {visitor?.takesUploads && <AddBook />}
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
      <CommandButton
        command="add-folder"
        icon={LibraryBig}
        label={words.shelf.addCollection}
        className="welcome-add"
        showsLabel
      />
      <CommandButton
        command="get-book"
        icon={Landmark}
        label={words.fetching.title}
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
