import { join } from 'node:path';

const PLACES = {
  explorer: 'explorer.exe',
  powershell: 'System32/WindowsPowerShell/v1.0/powershell.exe',
  reg: 'System32/reg.exe',
  rundll32: 'System32/rundll32.exe',
};

/** A bare name is first looked for in the current folder, which after a double-click is the file's. */
export function windowsProgram(name: keyof typeof PLACES): string {
  return join(process.env.SystemRoot ?? 'C:\\Windows', PLACES[name]);
}
