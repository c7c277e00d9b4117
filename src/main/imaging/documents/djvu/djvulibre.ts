/**
 * Runs the system's DjVuLibre. It is only ever handed bytes on its standard input, so it sees no
 * file's name, follows no link, and needs nothing of an encrypted archive on the disk.
 */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ZipleafError } from '../../../../shared/errors.ts';

type Program = 'ddjvu' | 'bzz';

const TIMEOUT_MS = 240_000;

/** An app that is started from the desktop does not get a shell's PATH. */
function usualFolders(): string[] {
  const { ProgramFiles: native, 'ProgramFiles(x86)': x86 } = process.env;
  if (process.platform === 'win32')
    return [native, x86].flatMap((root) => (root ? join(root, 'DjVuLibre') : []));
  return process.platform === 'darwin'
    ? ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin']
    : [];
}

export function howToInstall(platform = process.platform, exists = existsSync): string {
  if (platform === 'win32') return 'winget install DjVuLibre.DjView';
  if (platform === 'darwin') return 'brew install djvulibre';
  if (exists('/etc/arch-release')) return 'sudo pacman -S djvulibre';
  if (exists('/usr/bin/dnf')) return 'sudo dnf install djvulibre';
  return exists('/usr/bin/zypper')
    ? 'sudo zypper install djvulibre'
    : 'sudo apt install djvulibre-bin';
}

export function findProgram(program: Program): string {
  const name = process.platform === 'win32' ? `${program}.exe` : program;
  const folders = [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), ...usualFolders()];
  const path = folders.map((folder) => join(folder, name)).find((each) => existsSync(each));
  if (path) return path;
  throw new ZipleafError('unsupported', { key: 'djvuNotInstalled', detail: howToInstall() });
}

export function runProgram(
  program: Program,
  args: string[],
  input: Buffer,
  maxBytes: number,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = {
      encoding: 'buffer',
      maxBuffer: maxBytes,
      timeout: TIMEOUT_MS,
      windowsHide: true,
    } as const;
    const child = execFile(findProgram(program), [...args, '-', '-'], options, (error, output) => {
      if (!error) resolve(output);
      else if (typeof error.code === 'number' || error.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER')
        reject(new ZipleafError('damaged', { key: 'djvuUndecodable' }));
      else
        reject(
          new ZipleafError('unreadable', {
            key: 'programFailed',
            name: program,
            detail: String(error.signal ?? error.code),
          }),
        );
    });
    // It may give up before it has read all, which its exit status then says.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
