import { type ChildProcess, spawn } from 'node:child_process';

/** Hands a URL or a file to the program that the system has for it. No shell reads the argument. */
export function openWithSystem(target: string): ChildProcess {
  if (process.platform === 'win32')
    return spawn('rundll32', ['url.dll,FileProtocolHandler', target], { stdio: 'ignore' });
  return spawn(process.platform === 'darwin' ? 'open' : 'xdg-open', [target], { stdio: 'ignore' });
}
