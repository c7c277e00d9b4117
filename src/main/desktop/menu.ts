import { Menu, type MenuItemConstructorOptions as MenuItem } from 'electron';
import { type CommandId, COMMANDS, commandsByGroup, keyParts } from '../../shared/commands.ts';
import type { RecentItem } from '../../shared/model.ts';

export interface MenuParts {
  recent: readonly RecentItem[];
  run: (id: CommandId) => void;
  open: (item: RecentItem) => void;
}

const SEPARATOR: MenuItem = { type: 'separator' };
const ACCELERATOR_NAMES: Partial<Record<string, string>> = { Mod: 'CmdOrCtrl', '+': 'Plus' };

/** The page handles bare keys and arrows itself: as accelerators they would fire while typing. */
function acceleratorOf(id: CommandId): string | undefined {
  const key = COMMANDS[id].keys.find((key) => key.startsWith('Mod+') && !/Left|Right/.test(key));
  return (
    key &&
    keyParts(key)
      .map((part) => ACCELERATOR_NAMES[part] ?? part)
      .join('+')
  );
}

export function setMenu({ recent, run, open }: MenuParts): void {
  const isMac = process.platform === 'darwin';
  const recentMenu: MenuItem = {
    label: 'Open recent',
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
        accelerator: acceleratorOf(id),
        click: () => run(id),
      }));
    if (group === 'File') {
      submenu.splice(2, 0, recentMenu, SEPARATOR);
      submenu.push(SEPARATOR, { role: isMac ? 'close' : 'quit' });
    }
    return { label: group, submenu };
  });

  if (isMac) {
    // Without the Edit menu, macOS has no copy and paste in text fields.
    menus.splice(1, 0, { role: 'editMenu' });
    menus.splice(-1, 0, { role: 'windowMenu' });
    menus.unshift({ role: 'appMenu' });
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(menus));
}
