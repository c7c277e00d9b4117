import { type ChildProcess, spawn } from 'node:child_process';
import { dirname } from 'node:path';
import { windowsProgram } from '../../system/windows-programs.ts';

/** Hands a URL or a file to the program that the system has for it. No shell reads the argument. */
export function openWithSystem(target: string): ChildProcess {
  if (process.platform === 'win32')
    return spawn(windowsProgram('rundll32'), ['url.dll,FileProtocolHandler', target], {
      stdio: 'ignore',
    });
  return spawn(process.platform === 'darwin' ? 'open' : 'xdg-open', [target], { stdio: 'ignore' });
}

/** Shows a file in the file manager. Linux has no one way to select it, so its folder opens. */
export function revealWithSystem(path: string): ChildProcess {
  if (process.platform === 'win32') {
    // Explorer parses its own command line, and no Windows path holds a quote.
    const options = { stdio: 'ignore', windowsVerbatimArguments: true } as const;
    return spawn(windowsProgram('explorer'), [`/select,"${path}"`], options);
  }
  if (process.platform === 'darwin') return spawn('open', ['-R', path], { stdio: 'ignore' });
  return openWithSystem(dirname(path));
}
