import { warn } from './terminal.ts';

/** Chromium will not start as root with its sandbox on. No one else goes without it. */
export function sandboxArguments(program: string): string[] {
  if (process.getuid?.() !== 0) return [];
  warn(`Running as root, so ${program} starts with --no-sandbox.`);
  return ['--no-sandbox'];
}
