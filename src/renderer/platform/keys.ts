import { type CommandId, commandsFor, type Keymap, capsOf } from '../../shared/commands.ts';

export type KeyPress = Pick<
  KeyboardEvent,
  'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'
>;

export function isMac(): boolean {
  return /Mac|iPhone|iPad/.test(navigator.userAgent);
}

/** What a US keyboard has on each key that is not a letter: without Shift, then with it. */
// prettier-ignore
const US_SIGNS: Partial<Record<string, string>> = {
  Backquote: '`~', Digit1: '1!', Digit2: '2@', Digit3: '3#', Digit4: '4$', Digit5: '5%',
  Digit6: '6^', Digit7: '7&', Digit8: '8*', Digit9: '9(', Digit0: '0)', Minus: '-_', Equal: '=+',
  BracketLeft: '[{', BracketRight: ']}', Backslash: '\\|', Semicolon: ';:', Quote: '\'"',
  Comma: ',<', Period: '.>', Slash: '/?',
};

/**
 * A press does not tell its layout. These signs give away Cyrillic, Greek or Hebrew by where they are,
 * and no others do: Dvorak's and AZERTY's must keep to their character.
 */
const MOVED_SIGNS: Partial<Record<string, string>> = { Slash: '.,', KeyQ: ';:/', KeyW: "'" };

/** A letter, digit or sign that belongs to another script. */
const NOT_LATIN = /[^\p{scx=Latin}\p{scx=Common}]|\p{M}/u;

function byCharacter({ key }: KeyPress): string {
  if (key === ' ') return 'Space';
  return key.length > 1 ? key.replace(/^Arrow/, '') : key.toUpperCase();
}

function byPosition({ code, shiftKey }: KeyPress): string | undefined {
  return /^Key(\w)$/.exec(code)?.[1] ?? US_SIGNS[code]?.[shiftKey ? 1 : 0];
}

function withModifiers(key: string, press: KeyPress, onMac: boolean): string | null {
  const [mod, other] = onMac ? [press.metaKey, press.ctrlKey] : [press.ctrlKey, press.metaKey];
  if (other || press.altKey) return null;
  // Shift is how layouts reach "?" and "+", and a shifted letter is still that letter.
  const countsShift = key.length > 1 || (mod && /[A-Z]/.test(key));
  return `${mod ? 'Mod+' : ''}${press.shiftKey && countsShift ? 'Shift+' : ''}${key}`;
}

/** Spells a press as the command table does: by character, or by position if it is not Latin. */
export function keyOf(press: KeyPress, onMac: boolean): string | null {
  const position = NOT_LATIN.test(press.key) ? byPosition(press) : undefined;
  return withModifiers(position ?? byCharacter(press), press, onMac);
}

/** The commands for a press, and the key that it stands for. One on the very character comes first. */
export function commandsForPress(
  keymap: Keymap,
  press: KeyPress,
  onMac: boolean,
): { ids: CommandId[]; key: string } | undefined {
  const isOtherLayout = NOT_LATIN.test(press.key) || MOVED_SIGNS[press.code]?.includes(press.key);
  // Russian has its full stop where US has the slash, and a search must not star a photo.
  const isSlash = press.code === 'Slash' && press.key === '.' && keymap.star.includes('.');
  for (const base of [!isSlash && byCharacter(press), isOtherLayout && byPosition(press)]) {
    const key = base && withModifiers(base, press, onMac);
    const ids = key ? commandsFor(keymap, key) : [];
    if (key && ids.length > 0) return { ids, key };
  }
  return undefined;
}

export function keyLabel(key: string): string {
  return capsOf(key, isMac()).join(' ');
}
