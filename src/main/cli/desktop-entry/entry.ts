/** The text of Zipleaf's .desktop file, by the freedesktop.org Desktop Entry Specification. */
import { description, desktopName, productName } from '../../../../package.json';
import { COMIC_MIME_TYPES, ZIP_MIME_TYPE } from '../../../shared/associations.ts';
import { ZipleafError } from '../../../shared/errors.ts';

export const ENTRY_NAME: string = desktopName;
export const APP_ID: string = desktopName.replace(/\.desktop$/, '');

const RESERVED = /[ "'\\><~|&;$*?#()`]/;
const PINNED_KEY = 'X-Zipleaf-Pinned-For-Zip';

/** Quotes only where it must: with no desktop running, xdg-open splits Exec at every space. */
function execArgument(argument: string): string {
  if (/\p{Cc}/u.test(argument))
    throw new ZipleafError('unsupported', `${argument}: a desktop cannot run a path like this`);
  const quoted = RESERVED.test(argument) ? `"${argument.replace(/["`$\\]/g, '\\$&')}"` : argument;
  // Backslashes are read twice: as in any value, and then as quoting.
  return quoted.replaceAll('\\', '\\\\').replaceAll('%', '%%');
}

/** `pinned` is the program that was written down as the default for ZIP, so that it stayed so. */
export function entryText(node: string, script: string, pinned?: string): string {
  // GLib looks for the program before it has turned %% back into %.
  const command = node.includes('%') ? ['env', node, script] : [node, script];
  return [
    '[Desktop Entry]',
    'Type=Application',
    `Name=${productName}`,
    `Comment=${description}`,
    `Exec=${command.map(execArgument).join(' ')} %F`,
    `Icon=${APP_ID}`,
    'Terminal=false',
    'Categories=Graphics;Viewer;',
    `MimeType=${[...COMIC_MIME_TYPES, ZIP_MIME_TYPE].join(';')};`,
    `StartupWMClass=${APP_ID}`,
    ...(pinned ? [`${PINNED_KEY}=${pinned}`] : []),
    '',
  ].join('\n');
}

export function pinnedIn(entry: string): string | undefined {
  return new RegExp(`^${PINNED_KEY}=(.+)$`, 'm').exec(entry)?.[1];
}
