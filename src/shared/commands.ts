/** The one table behind the keys, the menus, the tooltips and the help sheet. */

export type CommandGroup = 'File' | 'Go' | 'View' | 'Text' | 'Slideshow' | 'Help';

export interface Command {
  group: CommandGroup;
  label: string;
  /** As `keyOf` spells them. `Mod` is Cmd on macOS and Ctrl elsewhere. */
  keys: readonly string[];
  /** False for what only makes sense as a key. */
  inMenu?: false;
}

// prettier-ignore
const TABLE = {
  'open-file':      { group: 'File', label: 'Open file…', keys: ['Mod+O'] },
  'open-folder':    { group: 'File', label: 'Open folder…', keys: ['Mod+Shift+O'] },
  'previous-item':  { group: 'File', label: 'Previous item', keys: ['Mod+Left'] },
  'next-item':      { group: 'File', label: 'Next item', keys: ['Mod+Right'] },
  'open':           { group: 'File', label: 'Open the picture', keys: ['Enter'], inMenu: false },
  'back':           { group: 'File', label: 'Back', keys: ['Escape'], inMenu: false },

  'left':           { group: 'Go', label: 'Turn left', keys: ['Left', 'H'], inMenu: false },
  'right':          { group: 'Go', label: 'Turn right', keys: ['Right', 'L'], inMenu: false },
  'previous':       { group: 'Go', label: 'Previous page', keys: ['PageUp'] },
  'next':           { group: 'Go', label: 'Next page', keys: ['PageDown'] },
  'first':          { group: 'Go', label: 'First page', keys: ['Home'] },
  'last':           { group: 'Go', label: 'Last page', keys: ['End'] },
  'go-to':          { group: 'Go', label: 'Go to page…', keys: ['G'] },
  'contents':       { group: 'Go', label: 'Contents', keys: ['U'] },
  'up':             { group: 'Go', label: 'Move up', keys: ['Up'], inMenu: false },
  'down':           { group: 'Go', label: 'Move down', keys: ['Down'], inMenu: false },
  'pan-left':       { group: 'Go', label: 'Move left', keys: ['Shift+Left'], inMenu: false },
  'pan-right':      { group: 'Go', label: 'Move right', keys: ['Shift+Right'], inMenu: false },

  'two-pages':      { group: 'View', label: 'Two pages', keys: ['D'] },
  'right-to-left':  { group: 'View', label: 'Right to left', keys: ['M'] },
  'zoom-in':        { group: 'View', label: 'Zoom in', keys: ['Mod++', 'Mod+='] },
  'zoom-out':       { group: 'View', label: 'Zoom out', keys: ['Mod+-'] },
  'fit-page':       { group: 'View', label: 'Fit page', keys: ['Mod+0'] },
  'fit-width':      { group: 'View', label: 'Fit width', keys: ['W'] },
  'actual-size':    { group: 'View', label: 'Actual size', keys: ['1'] },
  'rotate':         { group: 'View', label: 'Rotate', keys: ['R'] },
  'grid':           { group: 'View', label: 'All pages', keys: ['T'] },
  'details':        { group: 'View', label: 'Details', keys: ['I'] },
  'fullscreen':     { group: 'View', label: 'Fullscreen', keys: ['F'] },

  'search':         { group: 'Text', label: 'Search', keys: ['/', 'Mod+F'] },
  'next-hit':       { group: 'Text', label: 'Next hit', keys: ['N', 'F3'] },
  'previous-hit':   { group: 'Text', label: 'Previous hit', keys: ['P', 'Shift+F3'] },
  'text-beside':    { group: 'Text', label: 'Text beside the page', keys: ['E'] },
  'text-instead':   { group: 'Text', label: 'Text only', keys: ['X'] },
  'read-aloud':     { group: 'Text', label: 'Read aloud', keys: ['A'] },

  'play':           { group: 'Slideshow', label: 'Play or pause', keys: ['Space'] },
  'random':         { group: 'Slideshow', label: 'Ordered or random', keys: ['O'] },
  'longer':         { group: 'Slideshow', label: 'Longer delay', keys: ['+', '=', 'J'] },
  'shorter':        { group: 'Slideshow', label: 'Shorter delay', keys: ['-', 'K'] },

  'help':           { group: 'Help', label: 'Keyboard shortcuts', keys: ['?'] },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof TABLE;
export const COMMANDS: Record<CommandId, Command> = TABLE;

export function commandsByGroup(): Map<CommandGroup, CommandId[]> {
  return Map.groupBy(Object.keys(COMMANDS) as CommandId[], (id) => COMMANDS[id].group);
}

export function commandsFor(key: string): CommandId[] {
  return (Object.keys(COMMANDS) as CommandId[]).filter((id) => COMMANDS[id].keys.includes(key));
}

/** `Mod++` is Mod and the plus key. */
export function keyParts(key: string): string[] {
  return key.split(/(?<=\w)\+/);
}
