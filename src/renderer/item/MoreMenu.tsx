import {
  Copy,
  Ellipsis,
  FileArchive,
  FolderDown,
  FolderSearch,
  Info,
  Keyboard,
  RadioTower,
  Settings,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { words } from '../../shared/words/index.ts';
import { CommandChoice, Menu } from '../controls/Menu.tsx';

/** A screen's rarer choices, above those that every screen has. */
export function MoreMenu({ children }: { children: ReactNode }): ReactNode {
  return (
    <Menu icon={Ellipsis} label={words.reader.more}>
      {children}
      <div className="narrow-only">
        <CommandChoice command="details" icon={Info} />
      </div>
      <hr />
      <CommandChoice command="copy" icon={Copy} />
      <CommandChoice command="save-to-folder" icon={FolderDown} />
      <CommandChoice command="save-as-zip" icon={FileArchive} />
      <CommandChoice command="reveal" icon={FolderSearch} />
      <CommandChoice command="share" icon={RadioTower} />
      <hr />
      <CommandChoice command="settings" icon={Settings} />
      <CommandChoice command="help" icon={Keyboard} />
    </Menu>
  );
}
