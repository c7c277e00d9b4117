/** Results go to standard output; progress and warnings to standard error. */
import { type Cause, inEnglish } from '../../shared/causes.ts';
import { forPrograms, toFailure } from '../../shared/errors.ts';

const PASSWORD_HINT = '; give it with --password, or in ZIPLEAF_PASSWORD';

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Controls, line separators, and the marks that would turn the rest of a line round. */
const COMMANDS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Names and titles come from files, and must not be able to command the terminal. */
function asText(text: string): string {
  return text.replace(COMMANDS, escape);
}

export function linesAsText(text: string): string {
  return text.split('\n').map(asText).join('\n');
}

export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${asText(line)}\n`).join(''));
}

export function printJson(value: unknown): void {
  // The escapes are JSON's own, so the value stays the same.
  process.stdout.write(`${linesAsText(JSON.stringify(value, null, 2))}\n`);
}

export function warn(warning: string | Cause): void {
  clearProgress();
  const words = typeof warning === 'string' ? warning : inEnglish(warning);
  process.stderr.write(`zipleaf: ${asText(words)}\n`);
}

export function warnOfFailure(error: unknown): void {
  const { code, message } = forPrograms(toFailure(error));
  warn(message + (code === 'password-needed' ? PASSWORD_HINT : ''));
}

/** Rewrites one line of a terminal. Where there is none, it says nothing. */
export function showProgress(what: string, fraction: number): void {
  if (!process.stderr.isTTY) return;
  const line = `${Math.floor(100 * fraction)}% ${asText(what)}`;
  process.stderr.write(`\r\x1b[K${line.slice(0, process.stderr.columns - 1)}`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}
