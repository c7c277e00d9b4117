/** The menu bar and the context menus, kept in step with what the page can do. */
import { type BrowserWindow, type ContextMenuParams, Menu, type Point } from 'electron';
import {
  COMMAND_IDS,
  type CommandId,
  COMMANDS,
  type KeyChanges,
  keymapOf,
} from '../../../shared/commands.ts';
import type { MenuState } from '../../../shared/contract/bridge.ts';
import {
  applicationMenu,
  type MenuContext,
  pictureMenu,
  type RecentEntry,
  type Role,
  textMenu,
} from './menu-templates.ts';

/** With no page, or one that is still loading, these wait for the shelf. */
const WITHOUT_PAGE: MenuState = {
  enabled: ['open-file', 'open-folder', 'add-folder', 'get-book', 'settings', 'help'],
  checked: [],
  text: 'none',
};
const TEXT_ROLES: readonly Role[] = ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'];

export interface MenuActions {
  run: (id: CommandId) => void;
  open: (item: RecentEntry) => void;
}

interface MenuContent {
  language: string;
  keys: KeyChanges;
  recent: readonly RecentEntry[];
}

export class Menus {
  readonly #actions: MenuActions;
  readonly #isMac = process.platform === 'darwin';
  #content: MenuContent = { language: 'en', keys: {}, recent: [] };
  #state = WITHOUT_PAGE;
  #bar: Menu | undefined;

  constructor(actions: MenuActions) {
    this.#actions = actions;
  }

  /** Builds the menu bar. An open menu would close, so it is left alone if nothing has changed. */
  setContent(changes: Partial<MenuContent>): void {
    const content = { ...this.#content, ...changes };
    if (this.#bar && JSON.stringify(content) === JSON.stringify(this.#content)) return;
    this.#content = content;
    const { run, open } = this.#actions;
    this.#bar = Menu.buildFromTemplate(applicationMenu(this.#context(run), content.recent, open));
    this.#showState(this.#bar);
    Menu.setApplicationMenu(this.#bar);
  }

  /** Null while there is no page. */
  setState(state: MenuState | null): void {
    this.#state = state ?? WITHOUT_PAGE;
    if (this.#bar) this.#showState(this.#bar);
  }

  showPictureMenu(window: BrowserWindow, at: Point, run: MenuActions['run']): void {
    const menu = Menu.buildFromTemplate(pictureMenu(this.#context(run)));
    this.#showState(menu);
    menu.popup({ window, ...at });
  }

  showTextMenu(window: BrowserWindow, params: ContextMenuParams): void {
    const { isEditable, selectionText, editFlags, x, y } = params;
    if (!isEditable && !selectionText) return;
    Menu.buildFromTemplate(textMenu(isEditable, editFlags)).popup({ window, x, y });
  }

  #context(run: MenuActions['run']): MenuContext {
    return {
      isMac: this.#isMac,
      keymap: keymapOf(this.#content.keys),
      run: (id) => {
        // Electron has flipped the check mark, but only the page knows whether anything changes.
        if (this.#bar) this.#showState(this.#bar);
        run(id);
      },
    };
  }

  #showState(menu: Menu): void {
    const { enabled, checked, text } = this.#state;
    for (const id of COMMAND_IDS) {
      const item = menu.getMenuItemById(id);
      if (!item) continue;
      item.enabled = enabled.includes(id);
      if (COMMANDS[id].isToggle) item.checked = checked.includes(id);
    }
    // One Undo and one Redo are shown: a text field's own while it has the focus.
    for (const command of ['undo', 'redo'] as const) {
      const isOfAct = enabled.includes(command) && text !== 'editable';
      for (const [id, visible] of [
        [command, isOfAct],
        [`role:${command}`, !isOfAct],
      ] as const) {
        const item = menu.getMenuItemById(id);
        if (item) item.visible = visible;
      }
    }
    // macOS enables these itself, and its file dialogs need them too.
    for (const role of this.#isMac ? [] : TEXT_ROLES) {
      const item = menu.getMenuItemById(`role:${role}`);
      if (item) item.enabled = text === 'editable' || (text === 'selected' && role === 'copy');
    }
  }
}
