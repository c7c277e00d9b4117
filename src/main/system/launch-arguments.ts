/** A launch as Electron's command line spells it. Nothing here needs Electron. */
import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Launch } from '../../shared/contract/items.ts';
import { MAX_DELAY_S, MIN_DELAY_S } from '../../shared/limits.ts';

const FLAGS = ['slideshow', 'random', 'fullscreen'] as const;

/**
 * Windows finds `d:\photos` for `D:\Photos`, and the library must know it by one name. A program is
 * given `"D:\"` as `D:"`, and no name there can hold a quote.
 */
export function spelledAsOnDisk(typed: string): string {
  if (process.platform !== 'win32' || typed === '') return typed;
  const path = resolve(typed.replace(/"$/, '\\'));
  try {
    // A link or a mapped drive leads somewhere else, and keeps its own name.
    const real = realpathSync.native(path);
    return real.toLowerCase() === path.toLowerCase() ? real : path;
  } catch {
    return path;
  }
}

function toPath(argument: string, folder: string): string {
  try {
    // Linux desktops may pass a file as a URL.
    return argument.startsWith('file://') ? fileURLToPath(argument) : resolve(folder, argument);
  } catch {
    return resolve(folder, argument);
  }
}

export function toPaths(given: readonly string[], folder: string): string[] {
  return given.map((argument) => spelledAsOnDisk(toPath(argument, folder)));
}

export function toArguments(launch: Launch): string[] {
  const flags = FLAGS.filter((flag) => launch[flag]).map((flag) => `--${flag}`);
  return [
    ...flags,
    ...(launch.delay ? [`--delay=${launch.delay}`] : []),
    ...(launch.encoding ? [`--encoding=${launch.encoding}`] : []),
    ...launch.paths,
  ];
}

/**
 * Chromium's own switches can stand anywhere, so unknown ones are passed over. When Electron runs
 * unpackaged, the first plain argument is the app itself, and `--require` names a module.
 */
export function parseArguments(
  argv: readonly string[],
  folder: string,
  isUnpackaged: boolean,
): Launch {
  const options: Omit<Launch, 'paths'> = {};
  const plain: string[] = [];
  const rest = argv.slice(1);
  for (let argument; (argument = rest.shift()) !== undefined;) {
    const flag = FLAGS.find((name) => argument === `--${name}`);
    if (flag) options[flag] = true;
    else if (argument === '--') plain.push(...rest.splice(0));
    else if (isUnpackaged && /^(?:-r|--require)$/.test(argument)) rest.shift();
    else if (!argument.startsWith('-')) plain.push(argument);
    else if (/^--encoding(=|$)/.test(argument))
      options.encoding = argument.split('=')[1] ?? rest.shift();
    else if (/^--delay(=|$)/.test(argument)) {
      const delay = Number(argument.split('=')[1] ?? rest.shift());
      if (delay >= MIN_DELAY_S && delay <= MAX_DELAY_S) options.delay = delay;
    }
  }
  return { ...options, paths: toPaths(plain.slice(isUnpackaged ? 1 : 0), folder) };
}
