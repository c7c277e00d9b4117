/** The one table behind the keys, the menus, the tooltips and the help sheet. */
import { words } from './words/index.ts';

export type CommandId = keyof typeof words.commands;
export type CommandGroup = keyof typeof words.groups;

export interface Command {
  group: CommandGroup;
  label: string;
  /** Until the user changes them; as `keyOf` spells them. `Mod` is Cmd on macOS and Ctrl elsewhere. */
  keys: readonly string[];
  /** False for what only makes sense as a key. */
  inMenu?: false;
  /** Not offered to a server's visitors. */
  isOwners?: true;
}

// prettier-ignore
const TABLE = {
  'open-file':      { group: 'File', keys: ['Mod+O'], isOwners: true },
  'open-folder':    { group: 'File', keys: ['Mod+Shift+O'], isOwners: true },
  'add-folder':     { group: 'File', keys: [], isOwners: true },
  'get-book':       { group: 'File', keys: [], isOwners: true },
  'previous-item':  { group: 'File', keys: ['Mod+Left'] },
  'next-item':      { group: 'File', keys: ['Mod+Right'] },
  'copy':           { group: 'File', keys: ['Mod+C'], inMenu: false, isOwners: true },
  'select-all':     { group: 'File', keys: ['Mod+A'], inMenu: false },
  'select':         { group: 'File', keys: ['Shift+Space'], inMenu: false },
  'save-to-folder': { group: 'File', keys: ['Mod+S'], isOwners: true },
  'save-as-zip':    { group: 'File', keys: ['Mod+Shift+S'], isOwners: true },
  'reveal':         { group: 'File', keys: [], isOwners: true },
  'share':          { group: 'File', keys: [], isOwners: true },
  'settings':       { group: 'File', keys: ['Mod+,'] },
  'open':           { group: 'File', keys: ['Enter'], inMenu: false },
  'back':           { group: 'File', keys: ['Escape'], inMenu: false },

  'left':           { group: 'Go', keys: ['Left', 'H'], inMenu: false },
  'right':          { group: 'Go', keys: ['Right', 'L'], inMenu: false },
  'previous':       { group: 'Go', keys: ['PageUp'] },
  'next':           { group: 'Go', keys: ['PageDown'] },
  'first':          { group: 'Go', keys: ['Home'] },
  'last':           { group: 'Go', keys: ['End'] },
  'go-to':          { group: 'Go', keys: ['G'] },
  'contents':       { group: 'Go', keys: ['U'] },
  'bookmark':       { group: 'Go', keys: ['B'] },
  'bookmarks':      { group: 'Go', keys: ['Mod+B'] },
  'up':             { group: 'Go', keys: ['Up'], inMenu: false },
  'down':           { group: 'Go', keys: ['Down'], inMenu: false },
  'pan-left':       { group: 'Go', keys: ['Shift+Left'], inMenu: false },
  'pan-right':      { group: 'Go', keys: ['Shift+Right'], inMenu: false },

  'two-pages':      { group: 'View', keys: ['D'] },
  'right-to-left':  { group: 'View', keys: ['M'] },
  'shift-pairing':  { group: 'View', keys: ['S'] },
  'continuous':     { group: 'View', keys: ['V'] },
  'zoom-in':        { group: 'View', keys: ['Mod++', 'Mod+='] },
  'zoom-out':       { group: 'View', keys: ['Mod+-'] },
  'fit-page':       { group: 'View', keys: ['Mod+0'] },
  'fit-width':      { group: 'View', keys: ['W'] },
  'actual-size':    { group: 'View', keys: ['1'] },
  'rotate':         { group: 'View', keys: ['R'] },
  'crop':           { group: 'View', keys: ['C'] },
  'loupe':          { group: 'View', keys: ['Z'] },
  'grid':           { group: 'View', keys: ['T'] },
  'details':        { group: 'View', keys: ['I'] },
  'fullscreen':     { group: 'View', keys: ['F'] },

  'search':         { group: 'Text', keys: ['/', 'Mod+F'] },
  'next-hit':       { group: 'Text', keys: ['N', 'F3'] },
  'previous-hit':   { group: 'Text', keys: ['P', 'Shift+F3'] },
  'text-beside':    { group: 'Text', keys: ['E'] },
  'text-instead':   { group: 'Text', keys: ['X'] },
  'read-aloud':     { group: 'Text', keys: ['A'] },

  'play':           { group: 'Slideshow', keys: ['Space'] },
  'random':         { group: 'Slideshow', keys: ['O'] },
  'captions':       { group: 'Slideshow', keys: ['Q'] },
  'longer':         { group: 'Slideshow', keys: ['+', '=', 'J'] },
  'shorter':        { group: 'Slideshow', keys: ['-', 'K'] },

  'help':           { group: 'Help', keys: ['?'] },
} as const satisfies Record<CommandId, Omit<Command, 'label'>>;

export const COMMANDS = Object.fromEntries(
  Object.entries(TABLE).map(([id, command]): [string, Command] => [
    id,
    { ...command, label: words.commands[id as CommandId] },
  ]),
) as Record<CommandId, Command>;

export function commandsByGroup(): Map<CommandGroup, CommandId[]> {
  return Map.groupBy(Object.keys(COMMANDS) as CommandId[], (id) => COMMANDS[id].group);
}

/** By the table's own keys, unless given others. */
export function commandsFor(
  key: string,
  keymap?: Record<CommandId, readonly string[]>,
): CommandId[] {
  return (Object.keys(COMMANDS) as CommandId[]).filter((id) =>
    (keymap?.[id] ?? COMMANDS[id].keys).includes(key),
  );
}

/** The label without the ellipsis that, on a button or in a menu, promises a dialog. */
export function commandName(id: CommandId): string {
  return COMMANDS[id].label.replace('…', '');
}

/** `Mod++` is Mod and the plus key. */
export function keyParts(key: string): string[] {
  return key.split(/(?<=\w)\+/);
}
