import { keyParts } from '../../shared/commands.ts';
import { strings } from '../../shared/strings/index.ts';

export type KeyPress = Pick<
  KeyboardEvent,
  'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'
>;

export function isMac(): boolean {
  return /Mac|iPhone|iPad/.test(navigator.userAgent);
}

function baseKey({ key, code }: KeyPress): string {
  if (key === ' ') return 'Space';
  if (key.length > 1) return key.replace(/^Arrow/, '');
  const isNonLatinLetter = /[\p{L}\p{M}]/u.test(key) && !/\p{Script=Latin}/u.test(key);
  return (isNonLatinLetter && /^Key(\w)$/.exec(code)?.[1]) || key.toUpperCase();
}

/** Spells a press as the command table does: by character, or by position if it is not Latin. */
export function keyOf(press: KeyPress, onMac: boolean): string | null {
  const [mod, other] = onMac ? [press.metaKey, press.ctrlKey] : [press.ctrlKey, press.metaKey];
  if (other || press.altKey) return null;
  const key = baseKey(press);
  // Shift is how layouts reach "?" and "+", and a shifted letter is still that letter.
  const countsShift = key.length > 1 || (mod && /[A-Z]/.test(key));
  return `${mod ? 'Mod+' : ''}${press.shiftKey && countsShift ? 'Shift+' : ''}${key}`;
}

/** The caps to draw for a key. */
export function keyCaps(key: string): string[] {
  return keyParts(key).map((part) =>
    part === 'Mod' && isMac() ? '⌘' : (strings.keys[part] ?? part),
  );
}

export function keyLabel(key: string): string {
  return keyCaps(key).join(' ');
}
