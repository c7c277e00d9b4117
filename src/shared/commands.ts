/** The one table behind the keys, the menus, the tooltips and the help sheet. */
import { strings } from './strings/index.ts';

export type CommandId = keyof typeof strings.commands;
export type CommandGroup = keyof typeof strings.groups;

export interface Command {
  group: CommandGroup;
  label: string;
  /** Until the user changes them; as `keyOf` spells them. `Mod` is Cmd on macOS and Ctrl elsewhere. */
  keys: readonly string[];
  /** Has a check mark in menus. */
  isToggle?: true;
  /** Not offered to a server's visitors. */
  isOwnerOnly?: true;
}

/** The commands that can be run now, and those of them that are switched on. */
export interface CommandState {
  enabled: CommandId[];
  checked: CommandId[];
}

// prettier-ignore
const TABLE = {
  'open-file':      { group: 'File', keys: ['Mod+O'], isOwnerOnly: true },
  'open-folder':    { group: 'File', keys: ['Mod+Shift+O'], isOwnerOnly: true },
  'add-folder':     { group: 'File', keys: [], isOwnerOnly: true },
  'get-book':       { group: 'File', keys: [], isOwnerOnly: true },
  'previous-item':  { group: 'File', keys: ['Mod+Left'] },
  'next-item':      { group: 'File', keys: ['Mod+Right'] },
  'export':         { group: 'File', keys: ['Mod+S'], isOwnerOnly: true },
  'reveal':         { group: 'File', keys: [], isOwnerOnly: true },
  'share':          { group: 'File', keys: [], isOwnerOnly: true },
  'open':           { group: 'File', keys: ['Enter'] },
  'back':           { group: 'File', keys: ['Escape'] },

  'undo':           { group: 'Edit', keys: ['Mod+Z'] },
  'redo':           { group: 'Edit', keys: ['Mod+Shift+Z'] },
  'copy':           { group: 'Edit', keys: ['Mod+C'], isOwnerOnly: true },
  'select-all':     { group: 'Edit', keys: ['Mod+A'] },
  'select':         { group: 'Edit', keys: ['Shift+Space'] },
  'star':           { group: 'Edit', keys: ['.', '*'], isToggle: true, isOwnerOnly: true },
  'add-to-album':   { group: 'Edit', keys: ['Mod+G'], isOwnerOnly: true },
  'remove-from-album': { group: 'Edit', keys: ['Delete', 'Backspace'], isOwnerOnly: true },
  'move-earlier':   { group: 'Edit', keys: ['Mod+Shift+Left'], isOwnerOnly: true },
  'move-later':     { group: 'Edit', keys: ['Mod+Shift+Right'], isOwnerOnly: true },
  'settings':       { group: 'Edit', keys: ['Mod+,'] },

  'left':           { group: 'Go', keys: ['Left', 'H'] },
  'right':          { group: 'Go', keys: ['Right', 'L'] },
  'previous':       { group: 'Go', keys: ['PageUp', 'Shift+Space'] },
  'next':           { group: 'Go', keys: ['PageDown', 'Space'] },
  'first':          { group: 'Go', keys: ['Home'] },
  'last':           { group: 'Go', keys: ['End'] },
  'go-to':          { group: 'Go', keys: ['G'] },
  'photos':         { group: 'Go', keys: ['Mod+L'], isOwnerOnly: true },
  'contents':       { group: 'Go', keys: ['U'], isToggle: true },
  'bookmark':       { group: 'Go', keys: ['B'], isToggle: true },
  'bookmarks':      { group: 'Go', keys: ['Mod+B'], isToggle: true },
  'up':             { group: 'Go', keys: ['Up'] },
  'down':           { group: 'Go', keys: ['Down'] },
  'pan-left':       { group: 'Go', keys: ['Shift+Left'] },
  'pan-right':      { group: 'Go', keys: ['Shift+Right'] },

  'two-pages':      { group: 'View', keys: ['D'], isToggle: true },
  'right-to-left':  { group: 'View', keys: ['M'], isToggle: true },
  'shift-pairing':  { group: 'View', keys: ['S'] },
  'continuous':     { group: 'View', keys: ['V'], isToggle: true },
  'zoom-in':        { group: 'View', keys: ['Mod++', 'Mod+='] },
  'zoom-out':       { group: 'View', keys: ['Mod+-'] },
  'fit-page':       { group: 'View', keys: ['Mod+0'], isToggle: true },
  'fit-width':      { group: 'View', keys: ['W'], isToggle: true },
  'actual-size':    { group: 'View', keys: ['1'], isToggle: true },
  'rotate':         { group: 'View', keys: ['R'] },
  'crop':           { group: 'View', keys: ['C'], isToggle: true },
  'loupe':          { group: 'View', keys: ['Z'], isToggle: true },
  'original':       { group: 'View', keys: ['Mod+E'], isToggle: true, isOwnerOnly: true },
  'grid':           { group: 'View', keys: ['T'], isToggle: true },
  'details':        { group: 'View', keys: ['I'], isToggle: true },
  'fullscreen':     { group: 'View', keys: ['F', 'F11'], isToggle: true },

  'search':         { group: 'Text', keys: ['/', 'Mod+F'] },
  'next-hit':       { group: 'Text', keys: ['N', 'F3'] },
  'previous-hit':   { group: 'Text', keys: ['P', 'Shift+F3'] },
  'text-beside':    { group: 'Text', keys: ['E'], isToggle: true },
  'text-instead':   { group: 'Text', keys: ['X'], isToggle: true },
  'read-aloud':     { group: 'Text', keys: ['A'], isToggle: true },

  'slideshow':      { group: 'Slideshow', keys: ['Mod+Enter', 'F5'] },
  'play':           { group: 'Slideshow', keys: ['Space'] },
  'motion':         { group: 'Slideshow', keys: ['Y'] },
  'random':         { group: 'Slideshow', keys: ['O'], isToggle: true },
  'captions':       { group: 'Slideshow', keys: ['Q'], isToggle: true },
  'longer':         { group: 'Slideshow', keys: ['+', '=', 'J'] },
  'shorter':        { group: 'Slideshow', keys: ['-', 'K'] },

  'help':           { group: 'Help', keys: ['?'] },
} as const satisfies Record<CommandId, Omit<Command, 'label'>>;

export const COMMANDS = Object.fromEntries(
  Object.entries(TABLE).map(([id, command]): [string, Command] => [
    id,
    {
      ...command,
      get label() {
        return strings.commands[id as CommandId];
      },
    },
  ]),
) as Record<CommandId, Command>;

export const COMMAND_IDS = Object.keys(COMMANDS) as CommandId[];

export function commandsByGroup(): Map<CommandGroup, CommandId[]> {
  return Map.groupBy(COMMAND_IDS, (id) => COMMANDS[id].group);
}

/** The label without the ellipsis that, on a button or in a menu, promises a dialog. */
export function commandName(id: CommandId): string {
  return COMMANDS[id].label.replace(/\s?…/, '');
}

/** `Mod++` is Mod and the plus key. */
export function keyParts(key: string): string[] {
  return key.split(/(?<=\w)\+/);
}

const SYMBOLS = { Left: '←', Right: '→', Up: '↑', Down: '↓', '-': '−' };

/** What the keyboard shows for each part of a key. */
export function capsOf(key: string, isMac: boolean): string[] {
  const caps: Partial<Record<string, string>> = {
    ...strings.keys,
    ...SYMBOLS,
    ...(isMac && { Mod: '⌘' }),
  };
  return keyParts(key).map((part) => caps[part] ?? part);
}

/** All the keys of each command that differs from the table. */
export type KeyChanges = Record<string, string[]>;
export type Keymap = Record<CommandId, readonly string[]>;

/** Stored keys may name the three commands that `export` stands for. It takes them all. */
export function withExportKeys(stored: KeyChanges): KeyChanges {
  const { 'save-to-folder': folder, 'save-as-zip': zip, 'export-pdf': pdf, ...changes } = stored;
  if (changes.export || !(folder ?? zip ?? pdf)) return changes;
  const keys = [...(folder ?? keymapOf(changes).export), ...(zip ?? []), ...(pdf ?? [])];
  return { ...changes, export: [...new Set(keys)] };
}

/** Only the table may give a key two commands, as it gives Space to playing and to reading on. */
export function areRivalsFor(key: string, a: CommandId, b: CommandId): boolean {
  return a !== b && ![a, b].every((id) => COMMANDS[id].keys.includes(key));
}

/** The user's choice of a key outranks one that a later release brings. */
export function keymapOf(changes: KeyChanges): Keymap {
  const owners = new Map<string, CommandId>();
  for (const id of COMMAND_IDS) for (const key of changes[id] ?? []) owners.set(key, id);
  const keysOf = (id: CommandId): readonly string[] =>
    [...new Set(changes[id] ?? COMMANDS[id].keys)].filter(
      (key) => !areRivalsFor(key, id, owners.get(key) ?? id),
    );
  return Object.fromEntries(COMMAND_IDS.map((id) => [id, keysOf(id)])) as Keymap;
}

/** A key runs the first of these that is enabled: of two, the one whose main key it is. */
export function commandsFor(keymap: Keymap, key: string): CommandId[] {
  const rank = (id: CommandId): number => COMMANDS[id].keys.indexOf(key);
  return COMMAND_IDS.filter((id) => keymap[id].includes(key)).sort((a, b) => rank(a) - rank(b));
}

export function isChanged(keymap: Keymap, id: CommandId): boolean {
  return keymap[id].join('\n') !== COMMANDS[id].keys.join('\n');
}

/** Gives a command exactly these keys, taking them from whichever had them. */
export function withKeys(keymap: Keymap, id: CommandId, keys: readonly string[]): KeyChanges {
  const next = { ...keymap };
  for (const other of COMMAND_IDS)
    next[other] = keymap[other].filter(
      (key) => !keys.includes(key) || !areRivalsFor(key, id, other),
    );
  next[id] = [...new Set(keys)];
  const changed = COMMAND_IDS.filter((each) => isChanged(next, each));
  return Object.fromEntries(changed.map((each) => [each, [...next[each]]]));
}

/**
 * Gives each command in `changes` its keys. Other commands lose those keys and keep the rest, and
 * the commands of a newer release are left alone.
 */
export function mergeKeys(stored: KeyChanges, changes: KeyChanges): KeyChanges {
  let merged = stored;
  for (const id of COMMAND_IDS)
    if (changes[id]) merged = withKeys(keymapOf(merged), id, changes[id]);
  const unknown = Object.entries(stored).filter(([id]) => !Object.hasOwn(COMMANDS, id));
  return { ...Object.fromEntries(unknown), ...merged };
}

/** Whether a text field has its own use for the key: to type, move, select, copy or undo. */
export function isEditingKey(key: string): boolean {
  if (/^(?:Shift\+)?(?:F\d+|Escape)$/.test(key)) return false;
  return (
    !key.startsWith('Mod+') ||
    /\+(?:[ACVXYZ]|Left|Right|Up|Down|Home|End|Backspace|Delete|Insert)$/.test(key)
  );
}

/** Whether a browser or the system acts on the key before the page can. */
export function isReservedKey(key: string): boolean {
  return /^Mod\+(?:Shift\+)?(?:[NQTW]|Tab)$/.test(key);
}
