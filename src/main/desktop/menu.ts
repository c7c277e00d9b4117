import { Menu, type MenuItemConstructorOptions as MenuItem } from 'electron';
import { type CommandId, COMMANDS, commandsByGroup, keyParts } from '../../shared/commands.ts';
import { isEditingKey, type Keymap } from '../../shared/keymap.ts';
import type { RecentItem } from '../../shared/model.ts';
import { words } from '../../shared/words/index.ts';

export interface MenuParts {
  recent: readonly RecentItem[];
  keymap: Keymap;
  run: (id: CommandId) => void;
  open: (item: RecentItem) => void;
}

const SEPARATOR: MenuItem = { type: 'separator' };
const ACCELERATOR_NAMES: Partial<Record<string, string>> = { Mod: 'CmdOrCtrl', '+': 'Plus' };

/** The keys that Electron can spell, which are ASCII. */
const ACCELERATOR = /^Mod\+(?:Shift\+)?(?:[!-~]|F\d+|Space|Enter|PageUp|PageDown)$/;

/** The page handles bare keys and editing keys itself: as accelerators they would fire while typing. */
function acceleratorOf(keys: readonly string[]): string | undefined {
  const key = keys.find((key) => ACCELERATOR.test(key) && !isEditingKey(key));
  return (
    key &&
    keyParts(key)
      .map((part) => ACCELERATOR_NAMES[part] ?? part)
      .join('+')
  );
}

type Role = keyof typeof words.desktop.roles;

/** Electron's own labels for these are English in every language. */
function standard(role: Role): MenuItem {
  return { role, label: words.desktop.roles[role] };
}

function sections(...groups: Role[][]): MenuItem[] {
  return groups.flatMap((roles) => [SEPARATOR, ...roles.map(standard)]).slice(1);
}

export function setMenu({ recent, keymap, run, open }: MenuParts): void {
  const isMac = process.platform === 'darwin';
  const recentMenu: MenuItem = {
    label: words.desktop.openRecent,
    enabled: recent.length > 0,
    // A single & would mark an access key.
    submenu: recent.map((item) => ({
      label: [item.title, item.volume].filter(Boolean).join(', ').replaceAll('&', '&&'),
      click: () => open(item),
    })),
  };

  const menus = [...commandsByGroup()].map(([group, ids]): MenuItem => {
    const submenu = ids
      .filter((id) => COMMANDS[id].inMenu !== false)
      .map((id): MenuItem => ({
        label: COMMANDS[id].label,
        accelerator: acceleratorOf(keymap[id]),
        click: () => run(id),
      }));
    if (group === 'File') {
      submenu.splice(2, 0, recentMenu, SEPARATOR);
      submenu.push(SEPARATOR, standard(isMac ? 'close' : 'quit'));
    }
    return { label: words.groups[group], submenu };
  });

  if (isMac) {
    // Without the Edit menu, macOS has no copy and paste in text fields.
    menus.splice(1, 0, {
      ...standard('editMenu'),
      submenu: sections(['undo', 'redo'], ['cut', 'copy', 'paste', 'selectAll']),
    });
    menus.splice(-1, 0, {
      ...standard('windowMenu'),
      submenu: sections(['minimize', 'zoom'], ['front']),
    });
    menus.unshift({
      role: 'appMenu',
      submenu: sections(['about'], ['services'], ['hide', 'hideOthers', 'unhide'], ['quit']),
    });
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(menus));
}
