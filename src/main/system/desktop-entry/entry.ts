/** The text of Zipleaf's .desktop file, by the freedesktop.org Desktop Entry Specification. */
import manifest from '../../../../package.json' with { type: 'json' };
import { ZipleafError } from '../../../shared/errors.ts';
import {
  APP_ID,
  COMIC_MIME_TYPES,
  ZIP_ENTRY_NAME,
  ZIP_MIME_TYPE,
} from '../../../shared/files/associations.ts';

export const ENTRY_NAME = `${APP_ID}.desktop`;

/** The description by POSIX locale, model-translated. The desktop picks one itself. */
const COMMENTS = {
  de: 'Bilder in ZIP-Dateien und Ordnern, Comics und gescannte Bücher ansehen',
  es: 'Visor de imágenes en archivos ZIP y carpetas, cómics y libros escaneados',
  fr: 'Visionneuse d’images en ZIP ou en dossier, de BD et de livres numérisés',
  ja: 'ZIPやフォルダ内の写真、コミック、スキャンした本を表示します',
  pt: 'Visualizador de imagens em ZIPs e pastas, quadrinhos e livros digitalizados',
  ru: 'Просмотр изображений в ZIP-архивах и папках, комиксов и отсканированных книг',
  zh_CN: '查看 ZIP 和文件夹中的图片、漫画和扫描书籍',
};

const RESERVED = /[ "'\\><~|&;$*?#()`]/;
const PINNED_KEY = 'X-Zipleaf-Pinned-For-Zip';

/** Quotes only where it must: with no desktop running, xdg-open splits Exec at every space. */
function execArgument(argument: string): string {
  if (/\p{Cc}/u.test(argument))
    throw new ZipleafError('unsupported', { key: 'unusableInDesktop' }, argument);
  const quoted = RESERVED.test(argument) ? `"${argument.replace(/["`$\\]/g, '\\$&')}"` : argument;
  // Backslashes are read twice: as in any value, and then as quoting.
  return quoted.replaceAll('\\', '\\\\').replaceAll('%', '%%');
}

function entry(command: readonly string[], types: readonly string[], more: string[]): string {
  // GLib looks for the program before it has turned %% back into %.
  const exec = command[0]?.includes('%') ? ['env', ...command] : command;
  return [
    '[Desktop Entry]',
    'Type=Application',
    `Name=${manifest.productName}`,
    `Comment=${manifest.description}`,
    ...Object.entries(COMMENTS).map(([locale, comment]) => `Comment[${locale}]=${comment}`),
    `Exec=${exec.map(execArgument).join(' ')} %F`,
    `Icon=${APP_ID}`,
    'Terminal=false',
    'Categories=Graphics;Viewer;',
    `MimeType=${types.join(';')};`,
    ...more,
    '',
  ].join('\n');
}

/** Electron 41 gives its X11 windows this class. Later ones are matched by the entry's own name. */
const WINDOW_CLASS = `StartupWMClass=${manifest.name}`;

/** For one user. `pinned` is the program that was written down as the default for ZIP, so that it stayed so. */
export function entryText(command: readonly string[], pinned?: string): string {
  const more = [WINDOW_CLASS, ...(pinned ? [`${PINNED_KEY}=${pinned}`] : [])];
  return entry(command, [...COMIC_MIME_TYPES, ZIP_MIME_TYPE], more);
}

/** For the Linux package, by file name. The one for ZIP files is left out of the menu. */
export function systemEntries(command: string): Record<string, string> {
  return {
    [ENTRY_NAME]: entry([command], COMIC_MIME_TYPES, [WINDOW_CLASS]),
    // KDE goes by InitialPreference, which is 1 unless given.
    [ZIP_ENTRY_NAME]: entry([command], [ZIP_MIME_TYPE], ['NoDisplay=true', 'InitialPreference=0']),
  };
}

export function pinnedIn(entry: string): string | undefined {
  return new RegExp(`^${PINNED_KEY}=(.+)$`, 'm').exec(entry)?.[1];
}
