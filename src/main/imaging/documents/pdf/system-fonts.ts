/** Finds the fonts on this computer, and picks one to stand in for a font that a PDF does not embed. */
import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { type Font, nameKey, readFonts } from './font-file.ts';

export interface FontRequest {
  name: string;
  weight: number;
  isItalic: boolean;
  /** As Windows numbers them. */
  charset: number;
  style: 'sans' | 'serif' | 'mono';
}

interface Families {
  /** Letters that a font must have to serve. */
  sample: string;
  sans: string;
  serif: string;
  mono?: string;
}

const SYMBOL_CHARSET = 2;

/** Those of Windows, macOS and Linux, best first. */
const LATIN: Families = {
  sample: 'a',
  sans: 'Arial, Liberation Sans, Arimo, Nimbus Sans, Helvetica, Noto Sans, DejaVu Sans',
  serif: 'Times New Roman, Liberation Serif, Tinos, Nimbus Roman, Times, Noto Serif, DejaVu Serif',
  mono: 'Courier New, Liberation Mono, Cousine, Nimbus Mono PS, Courier, DejaVu Sans Mono',
};

/** By charset. The four write many of the same characters in different ways. */
const CJK: Partial<Record<number, Families>> = {
  128: {
    sample: 'あ十',
    sans: 'Yu Gothic, MS Gothic, Meiryo, Hiragino Sans, Noto Sans CJK JP, IPAGothic, VL Gothic',
    serif: 'Yu Mincho, MS Mincho, Hiragino Mincho ProN, Noto Serif CJK JP, IPAMincho',
  },
  129: {
    sample: '한',
    sans: 'Malgun Gothic, Gulim, Apple SD Gothic Neo, Noto Sans CJK KR, NanumGothic',
    serif: 'Batang, AppleMyungjo, Noto Serif CJK KR, NanumMyeongjo',
  },
  134: {
    sample: '们十',
    sans: 'Microsoft YaHei, SimHei, Hiragino Sans GB, Heiti SC, Noto Sans CJK SC, WenQuanYi Zen Hei',
    serif: 'SimSun, Songti SC, Noto Serif CJK SC, AR PL UMing CN',
  },
  136: {
    sample: '們十',
    sans: 'Microsoft JhengHei, Heiti TC, Noto Sans CJK TC, WenQuanYi Zen Hei',
    serif: 'MingLiU, Songti TC, Noto Serif CJK TC, AR PL UMing TW',
  },
};

/** Free fonts whose letters have the same widths. */
const EQUIVALENTS: Partial<Record<string, string>> = {
  calibri: 'carlito',
  cambria: 'caladea',
  georgia: 'gelasio',
  arialnarrow: 'liberationsansnarrow',
};

export function fontFolders(env = process.env, platform = process.platform): string[] {
  if (env.ZIPLEAF_FONTS) return env.ZIPLEAF_FONTS.split(delimiter);
  if (platform === 'win32') {
    const local = env.LOCALAPPDATA ?? join(homedir(), 'AppData/Local');
    return [join(env.WINDIR ?? 'C:\\Windows', 'Fonts'), join(local, 'Microsoft/Windows/Fonts')];
  }
  if (platform === 'darwin')
    return ['/System', '/', homedir()].map((root) => join(root, 'Library/Fonts'));
  const data = [
    env.XDG_DATA_HOME || join(homedir(), '.local/share'),
    ...['/usr/share', '/usr/local/share', ...(env.XDG_DATA_DIRS?.split(':') ?? [])],
  ];
  return [...new Set(data.map((folder) => join(folder, 'fonts'))), join(homedir(), '.fonts')];
}

function fontsIn(folder: string): Font[] {
  try {
    return readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(?:tt[fc]|ot[fc])$/i.test(name))
      .sort()
      .flatMap((name) => readFonts(join(folder, name)));
  } catch {
    return [];
  }
}

/** The name says more than the flags, which PDFium leaves unset for the standard fonts. */
function styleOf({ name, style }: FontRequest): FontRequest['style'] {
  if (/courier|mono(?!type)|consol/i.test(name)) return 'mono';
  if (/helvetica|arial|sans|gothic|hei/i.test(name)) return 'sans';
  return /times|serif|mincho|song|sun|ming|batang|myeongjo/i.test(name) ? 'serif' : style;
}

function codePoints(text: string): number[] {
  return Array.from(text, (letter) => letter.codePointAt(0) ?? 0);
}

export class SystemFonts {
  readonly #folders: readonly string[];
  #fonts: Font[] | undefined;

  constructor(folders: readonly string[] = fontFolders()) {
    this.#folders = folders;
  }

  /** The font of that name, else the nearest that has the most of `letters`. */
  match(request: FontRequest, letters: readonly number[]): Font | undefined {
    const name = nameKey(request.name).replace(/(?:ps)?(?:mt)?$/, '');
    const mismatch = ({ weight, isItalic, hasNormalWidth }: Font): number =>
      Math.abs(weight - request.weight) +
      1000 * (Number(isItalic !== request.isItalic) + Number(!hasNormalWidth));
    const fonts = this.#all().toSorted((a, b) => mismatch(a) - mismatch(b));
    const named = (wanted: string | undefined): Font[] =>
      wanted ? fonts.filter(({ names }) => names.has(wanted)) : [];
    const exact = [nameKey(request.name), name, EQUIVALENTS[name]].flatMap(named);
    // Other fonts have other symbols. With no answer, PDFium asks again for one of text.
    if (request.charset === SYMBOL_CHARSET) return exact[0];

    const families = CJK[request.charset] ?? LATIN;
    const usual = `${families[styleOf(request)] ?? ''}, ${families.sans}, ${families.serif}`;
    const sample = codePoints(families.sample);
    // A CJK font is asked for as such, so its letters must not decide the page's other fonts.
    const wanted = letters.filter((letter) => isCjk(letter) === (families !== LATIN));
    let [best, most]: [Font | undefined, number] = [undefined, -1];
    const preferred = [...exact, ...usual.split(',').map(nameKey).flatMap(named)];
    for (const font of [...preferred, ...fonts]) {
      if (!sample.every(font.has)) continue;
      const count = wanted.filter(font.has).length;
      if (count > most) [best, most] = [font, count];
      if (count === wanted.length) break;
    }
    // PDFium's own font is better than one that is chosen by chance.
    return families === LATIN && most < 1 && best && !preferred.includes(best) ? undefined : best;
  }

  #all(): Font[] {
    return (this.#fonts ??= this.#folders.flatMap(fontsIn));
  }
}

function isCjk(letter: number): boolean {
  return /[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{scx=Hang}\uff00-\uffef]/u.test(
    String.fromCodePoint(letter),
  );
}
