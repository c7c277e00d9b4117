/** The native menus as data, so that every system's can be tested on any one of them. */
import type { MenuItemConstructorOptions as MenuItem } from 'electron';
import {
  capsOf,
  type CommandId,
  COMMANDS,
  isEditingKey,
  type Keymap,
  keyParts,
} from '../../../shared/commands.ts';
import type { RecentItem } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';

export interface MenuContext {
  isMac: boolean;
  keymap: Keymap;
  run: (id: CommandId) => void;
}

export type RecentEntry = Pick<RecentItem, 'title' | 'path' | 'volume'>;
export type Role = keyof typeof strings.desktop.roles;
type Section = readonly (CommandId | MenuItem)[];

const ACCELERATOR_NAMES: Partial<Record<string, string>> = { Mod: 'CmdOrCtrl', '+': 'Plus' };
/** The keys that Electron can spell, which are ASCII. */
const SPELLABLE =
  /^(?:Mod\+)?(?:Shift\+)?(?:[!-~]|F\d+|Space|Enter|PageUp|PageDown|Home|End|Left|Right|Up|Down)$/;

function acceleratorOf(key: string): string {
  return keyParts(key)
    .map((part) => ACCELERATOR_NAMES[part] ?? part)
    .join('+');
}

/**
 * A key that a text field also uses is shown but not registered, or it would fire while typing.
 * macOS registers every key that it shows, so there such a key goes into the label.
 */
function labelAndKey(id: CommandId, { isMac, keymap }: MenuContext): MenuItem {
  const { label } = COMMANDS[id];
  const keys = keymap[id].filter((key) => SPELLABLE.test(key));
  const shortcut = keys.find((key) => key.startsWith('Mod+') && !isEditingKey(key));
  if (shortcut) return { label, accelerator: acceleratorOf(shortcut) };
  const [key] = keys;
  if (!key) return { label };
  if (!isMac) return { label, accelerator: acceleratorOf(key), registerAccelerator: false };
  return { label: strings.desktop.withKey(label, capsOf(key, true).join(' ')) };
}

function commandItem(id: CommandId, context: MenuContext): MenuItem {
  return {
    id,
    ...labelAndKey(id, context),
    type: COMMANDS[id].isToggle ? 'checkbox' : 'normal',
    click: () => context.run(id),
  };
}

/** Electron's own labels for these are English in every language. */
function standard(role: Role): MenuItem {
  return { id: `role:${role}`, role, label: strings.desktop.roles[role] };
}

function roles(...names: Role[]): MenuItem[] {
  return names.map(standard);
}

function joined(context: MenuContext, ...sections: Section[]): MenuItem[] {
  return sections
    .filter((section) => section.length > 0)
    .flatMap((section): MenuItem[] => [
      { type: 'separator' },
      ...section.map((item) => (typeof item === 'string' ? commandItem(item, context) : item)),
    ])
    .slice(1);
}

export function applicationMenu(
  context: MenuContext,
  recent: readonly RecentEntry[],
  open: (item: RecentEntry) => void,
): MenuItem[] {
  const { isMac } = context;
  const groups = isMac ? strings.groups : strings.desktop.menus;
  const menu = (head: MenuItem, ...sections: Section[]): MenuItem => ({
    ...head,
    submenu: joined(context, ...sections),
  });
  const recentMenu: MenuItem = {
    label: strings.desktop.openRecent,
    enabled: recent.length > 0,
    // A single & would mark an access key.
    submenu: recent.map((item) => ({
      label: [item.title, item.volume].filter(Boolean).join(', ').replaceAll('&', '&&'),
      click: () => open(item),
    })),
  };
  const appMenu = menu(
    { role: 'appMenu' },
    roles('about'),
    ['settings'],
    roles('services'),
    roles('hide', 'hideOthers', 'unhide'),
    roles('quit'),
  );
  const windowMenu = menu(standard('windowMenu'), roles('minimize', 'zoom'), roles('front'));

  return [
    ...(isMac ? [appMenu] : []),
    menu(
      { label: groups.File },
      ['open-file', 'open-folder', recentMenu],
      ['add-folder', 'get-book'],
      ['export', 'reveal', 'share'],
      isMac ? roles('close') : roles('close', 'quit'),
    ),
    menu(
      { label: groups.Edit },
      ['undo', ...roles('undo'), 'redo', ...roles('redo')],
      roles('cut', 'copy', 'paste', 'selectAll'),
      ['copy', 'select-all'],
      ['star', 'add-to-album', 'remove-from-album', 'move-earlier', 'move-later'],
      isMac ? [] : ['settings'],
    ),
    menu(
      { label: groups.View },
      ['grid', 'details'],
      ['two-pages', 'continuous', 'right-to-left', 'shift-pairing'],
      ['zoom-in', 'zoom-out', 'fit-page', 'fit-width', 'actual-size'],
      ['rotate', 'crop', 'loupe', 'original'],
      ['fullscreen'],
    ),
    menu(
      { label: groups.Go },
      ['previous', 'next', 'first', 'last', 'go-to'],
      ['contents', 'bookmark', 'bookmarks'],
      ['previous-item', 'next-item', 'photos'],
    ),
    menu(
      { label: groups.Text },
      ['search', 'next-hit', 'previous-hit'],
      ['text-beside', 'text-instead', 'read-aloud'],
    ),
    menu(
      { label: groups.Slideshow },
      ['slideshow', 'play', 'motion'],
      ['random', 'captions'],
      ['longer', 'shorter'],
    ),
    ...(isMac ? [windowMenu] : []),
    menu({ role: 'help', label: groups.Help }, ['help'], isMac ? [] : roles('about')),
  ];
}

export function pictureMenu(context: MenuContext): MenuItem[] {
  return joined(
    context,
    ['copy', 'export'],
    ['star', 'add-to-album'],
    ['rotate', 'bookmark', 'details'],
    ['reveal'],
  );
}

export function textMenu(isEditable: boolean, can: Electron.EditFlags): MenuItem[] {
  const item = (role: Role, enabled: boolean): MenuItem => ({ ...standard(role), enabled });
  const copy = item('copy', can.canCopy);
  if (!isEditable) return [copy];
  return [
    item('cut', can.canCut),
    copy,
    item('paste', can.canPaste),
    { type: 'separator' },
    item('selectAll', can.canSelectAll),
  ];
}
