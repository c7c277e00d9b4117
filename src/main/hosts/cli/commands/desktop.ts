import type { Command } from 'commander';
import { ZipleafError } from '../../../../shared/errors.ts';
import { register, unregister } from '../../../system/desktop-entry/registration.ts';
import { print } from '../../../system/terminal.ts';
import type { Context } from '../context.ts';

function requireLinux(): void {
  if (process.platform !== 'darwin' && process.platform !== 'win32') return;
  throw new ZipleafError('unsupported', { key: 'desktopOnlyLinux' });
}

export function addDesktopCommand(program: Command, context: Context): void {
  const desktop = program
    .command('desktop')
    .description('add Zipleaf to a Linux desktop, or take it off')
    .hook('preAction', requireLinux);
  desktop
    .command('install')
    .description('put Zipleaf in the menu, open comics with it, and offer it for ZIP files')
    .option('--default-for-zip', 'open ZIP files with it too')
    .action(({ defaultForZip = false }: { defaultForZip?: boolean }) =>
      print(
        `Wrote ${register(context, defaultForZip)}`,
        defaultForZip
          ? 'Comics and ZIP files now open in Zipleaf.'
          : 'Comics now open in Zipleaf. For ZIP files it is under "Open with".',
      ),
    );
  desktop
    .command('uninstall')
    .description('remove its menu entry and file associations; the library is kept')
    .action(() =>
      print(
        unregister(context) ? 'Zipleaf is off the desktop.' : 'Zipleaf was not on the desktop.',
      ),
    );
}
