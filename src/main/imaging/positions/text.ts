/** Positions that are written as text: in XMP, other XML, JSON and ISO 6709. */
import { type Blank, SPACE } from './blanks.ts';

const CUE = /gps|latitude|longt?itude|\b(?:lat|lon|lng)\b/gi;
const COORDINATE = /lat|lon|lng|coordinates|position/i;
const MAX_NAME_LENGTH = 64;

/** Each is tried from a name's first letter. Without its value, what is left is still well formed. */
const PROPERTIES = [
  /[\w.-]+:[\w.-]+\s{0,9}=\s{0,9}(["'])(?<value>[^"'<\0]{0,200})\1/y,
  /(?<=<)([\w:.-]+)(?: [^<>\0]{0,200})?(?<!\/)>(?<value>[^\0]{0,600}?)<\/\1\s*>/y,
];
/** Of these only the value goes: JSON, Sony's XML, and any name that is given fine degrees. */
const VALUES = [
  /[\w:]*(?:itude|itudeE7)"\s{0,9}(?::\s{0,9}"?|value=")(?<value>[+-]?\d[\d.;:,/]*\d[NSEW]?|\d)/dy,
  /[\w:]+"?\s{0,9}[:=(]\s{0,9}["'(]?(?<value>[+-]?\d{1,3}\.\d{3,}(?:, ?[+-]?\d{1,3}\.\d{3,})?)/dy,
];
/** Content credentials repeat EXIF in CBOR, where a short text begins with 0x60 plus its length. */
const CBOR = /exif:GPS(?:Lat|Long)itude(?:(?<short>[a-w])[\d-]|x(?<long>[^])\d|\xfb)/g;
/** Only in a film's metadata: dark pixels that are not compressed spell this by chance. */
const ISO_6709 = /[+-]\d{2,6}\.\d{2,}[+-]\d{3,7}\.\d{2,}(?:[+-][\d.]+)?\/?/g;

/** For a subtitle or a sensor's readings, which need not be kept if in doubt. */
export function mentionsPosition(bytes: Buffer): boolean {
  return /gps|latitude|\$G[A-Z]{4},|\d\.\d{4}/i.test(bytes.toString('latin1'));
}

function matchAt(patterns: RegExp[], text: string, at: number): RegExpExecArray | undefined {
  for (const pattern of patterns) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) return match;
  }
  return undefined;
}

/** The height, the bearing and so on go too, but only along with a position. */
function namedBlanks(text: string): Blank[] {
  const blanks: Blank[] = [];
  let hasPosition = false;
  for (const { index } of text.matchAll(CUE)) {
    let at = index;
    while (at > index - MAX_NAME_LENGTH && /[\w:.-]/.test(text.charAt(at - 1))) at--;
    const match = matchAt([...PROPERTIES, ...VALUES], text, at);
    if (!match) continue;
    const [name = ''] = /^[\w:.-]+/.exec(match[0]) ?? [];
    const value = match.groups?.value ?? '';
    const isCoordinate = COORDINATE.test(name) || /^gps$/i.test(name);
    hasPosition ||= isCoordinate && /[1-9]/.test(value.replace(/\/\d+|<[^>]*>/g, ''));
    const [valueStart] = match.indices?.groups?.value ?? [];
    const start = text[at - 1] === '<' ? at - 1 : at;
    blanks.push(
      valueStart === undefined
        ? { start, length: at + match[0].length - start, fill: SPACE }
        : { start: valueStart, length: value.length, head: '0', fill: SPACE },
    );
  }
  return hasPosition ? blanks : [];
}

function cborBlank({ 0: found, index, groups = {} }: RegExpExecArray): Blank {
  const { short, long } = groups;
  const length = short ? short.charCodeAt(0) - 0x60 : long?.charCodeAt(0);
  const end = index + found.length;
  return length === undefined ? { start: end, length: 8 } : { start: end - 1, length, fill: SPACE };
}

/** `text` has one character a byte. */
export function textBlanks(text: string, isOfFilm: boolean): Blank[] {
  const whole = isOfFilm ? [...text.matchAll(ISO_6709)] : [];
  return [
    ...namedBlanks(text),
    ...text.matchAll(CBOR).map(cborBlank),
    ...whole.map(({ 0: found, index }) => ({ start: index, length: found.length, fill: SPACE })),
  ];
}
