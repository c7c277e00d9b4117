/** The keys in force: the table's, with the user's changes laid over them. */
import { COMMAND_IDS, type CommandId, COMMANDS, commandsFor } from './commands.ts';

/** All the keys of each command that differs from the table. */
export type KeyChanges = Record<string, string[]>;
export type Keymap = Record<CommandId, readonly string[]>;

/** A key has one meaning, and the user's choice outranks one that a later release brings. */
export function keymapOf(changes: KeyChanges): Keymap {
  const owners = new Map<string, CommandId>();
  for (const id of COMMAND_IDS)
    for (const key of changes[id] ? [] : COMMANDS[id].keys) owners.set(key, id);
  for (const id of COMMAND_IDS) for (const key of changes[id] ?? []) owners.set(key, id);
  const keysOf = (id: CommandId): readonly string[] =>
    [...new Set(changes[id] ?? COMMANDS[id].keys)].filter((key) => owners.get(key) === id);
  return Object.fromEntries(COMMAND_IDS.map((id) => [id, keysOf(id)])) as Keymap;
}

export function commandOf(keymap: Keymap, key: string): CommandId | undefined {
  return commandsFor(key, keymap)[0];
}

export function isChanged(keymap: Keymap, id: CommandId): boolean {
  return keymap[id].join('\n') !== COMMANDS[id].keys.join('\n');
}

/** Gives a command exactly these keys, taking them from whichever had them. */
export function withKeys(keymap: Keymap, id: CommandId, keys: readonly string[]): KeyChanges {
  const next = { ...keymap };
  for (const other of COMMAND_IDS) next[other] = keymap[other].filter((key) => !keys.includes(key));
  next[id] = [...new Set(keys)];
  const changed = COMMAND_IDS.filter((each) => isChanged(next, each));
  return Object.fromEntries(changed.map((each) => [each, [...next[each]]]));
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
