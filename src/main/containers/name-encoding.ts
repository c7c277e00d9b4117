/** Names that an archive or a disk holds in some code page, with nothing to say which. */
import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import type Iconv from 'iconv-lite';
import { ZipleafError } from '../../shared/errors.ts';
import { pathName } from '../../shared/files/names.ts';
import { diskPath, hasEscapedBytes } from './disk-names.ts';

/** Of each name, which a ZIP lets be 64 kB long. */
const SAMPLED_BYTES = 512;
const SAMPLED_NAMES = 200;

type Judge = (names: string[], encode: (text: string) => Buffer) => number;

/** A share of the characters outside ASCII that pass a test. */
function shareOf(
  names: string[],
  passes: (character: string, before: string, after: string) => boolean,
): number {
  const verdicts = names.flatMap((name) =>
    [...name].flatMap((character, at, all) =>
      character > '\x7f' ? [passes(character, all[at - 1] ?? '', all[at + 1] ?? '')] : [],
    ),
  );
  return verdicts.filter(Boolean).length / Math.max(1, verdicts.length);
}

/**
 * Each of these code pages keeps its punctuation and everyday characters in a few rows, and a wrong
 * guess scatters over all of them. An accented letter can pass for one, but lies inside a word.
 */
function twoByte(isEveryday: (lead: number, trail: number) => boolean): Judge {
  return (names, encode) =>
    shareOf(names, (character, before, after) => {
      const [lead = 0, trail] = encode(character);
      const isInsideWord = /[a-z]/.test(before) || (/[A-Z]/.test(before) && /[a-z]/.test(after));
      return trail !== undefined && isEveryday(lead, trail) && !(isInsideWord && trail < 0x80);
    });
}

const inRows = (lead: number, ...rows: [from: number, to: number][]): boolean =>
  rows.some(([from, to]) => lead >= from && lead <= to);
const breaksCase = (character: string, before: string): boolean =>
  /^\p{Ll}\p{Lu}$/u.test(before + character);

const cyrillic: Judge = (names) =>
  shareOf(
    names,
    (character, before, after) =>
      /[а-яёієїґ№]/i.test(character) &&
      !/[a-z]/i.test(before + after) &&
      !breaksCase(character, before),
  );

/** Chinese often reads as capitals alone, which names typed on Windows rarely are. */
const windowsCyrillic: Judge = (names, encode) =>
  cyrillic(names, encode) * (/[а-я]/.test(names.join('')) ? 1 : 0.9);

const western: Judge = (names) =>
  shareOf(names, (character, before, after) => {
    const isAmongAscii = /[a-z]/i.test(before + after) || !/[^ -~]/.test(before + after);
    return (
      /[àáâãäåæçèéêëíîïñóôõöøùúüß’–]/i.test(character) &&
      isAmongAscii &&
      !breaksCase(character, before)
    );
  });

/** The first wins a tie: Korean is also well-formed Chinese, but Chinese is rarely Korean. */
const JUDGES: [encoding: string, judge: Judge][] = [
  ['cp437', western],
  ['windows-1252', western],
  ['cp850', western],
  ['cp866', cyrillic],
  ['shift_jis', twoByte((lead) => inRows(lead, [0x81, 0x83], [0x88, 0x98]))],
  ['euc-kr', twoByte((lead, trail) => trail > 0xa0 && inRows(lead, [0xa1, 0xa3], [0xb0, 0xc8]))],
  ['windows-1251', windowsCyrillic],
  ['gbk', twoByte((lead, trail) => trail > 0xa0 && inRows(lead, [0xa1, 0xa3], [0xb0, 0xd7]))],
  ['big5', twoByte((lead) => inRows(lead, [0xa1, 0xa1], [0xa4, 0xc6]))],
];

function guessEncoding(iconv: typeof Iconv, names: readonly Buffer[]): string {
  const scores = JUDGES.map(([encoding, judge]) => {
    const sample = names
      .slice(0, SAMPLED_NAMES)
      .map((name) => iconv.decode(name.subarray(0, SAMPLED_BYTES), encoding));
    return judge(sample, (text) => iconv.encode(text, encoding));
  });
  return JUDGES[scores.indexOf(Math.max(...scores))]?.[0] ?? 'cp437';
}

/** What to call a file, a folder or a drive. */
export function readableName(path: string): string {
  return readablePath(basename(path) || pathName(path));
}

/** A path or a name on disk, for people to read. Each part is judged alone, so it always reads the same. */
export function readablePath(path: string): string {
  if (!hasEscapedBytes(path)) return path;
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
  return path.replace(/[^/]+/g, (part) => {
    const bytes = Buffer.from(diskPath(part));
    return isUtf8(bytes) ? String(bytes) : iconv.decode(bytes, guessEncoding(iconv, [bytes]));
  });
}

export interface NameDecoder {
  /** Null if every name was UTF-8, so that there was nothing to guess. */
  encoding: string | null;
  decode: (name: Buffer) => string;
}

/** Judges all the names together. `chosen` overrides the guess, and even valid UTF-8. */
export async function nameDecoderFor(
  names: readonly Buffer[],
  chosen?: string,
): Promise<NameDecoder> {
  const legacy = names.filter((name) => !isUtf8(name));
  if (legacy.length === 0 && !chosen) return { encoding: null, decode: String };

  const { default: iconv } = await import('iconv-lite');
  if (chosen && !iconv.encodingExists(chosen)) {
    throw new ZipleafError('unsupported', { key: 'noSuchEncoding', name: String(chosen) });
  }
  const encoding = chosen ?? guessEncoding(iconv, legacy);
  return {
    encoding,
    decode: (name) => (!chosen && isUtf8(name) ? String(name) : iconv.decode(name, encoding)),
  };
}
