/** Sees to it that a page's letters can be drawn, and says so if they cannot. */
import type { Cause } from '../../../../shared/causes.ts';
import type { Pdf } from './document.ts';
import { isInvisibleText } from './objects.ts';

/** PDFium's own fonts have the letters below this. */
const END_OF_LATIN_1 = 0x100;
const SCRIPTS = {
  Japanese: /[\p{sc=Hiragana}\p{sc=Katakana}]/u,
  Korean: /\p{sc=Hangul}/u,
  'Chinese or Japanese': /\p{sc=Han}/u,
  Arabic: /\p{sc=Arabic}/u,
  Hebrew: /\p{sc=Hebrew}/u,
  Cyrillic: /\p{sc=Cyrillic}/u,
  Greek: /\p{sc=Greek}/u,
  Thai: /\p{sc=Thai}/u,
  Devanagari: /\p{sc=Devanagari}/u,
  'accented Latin': /\p{sc=Latin}/u,
};

/** The letters that are to be seen on a page, in fonts that the file does not embed. */
function substitutedLetters(pdf: Pdf, page: number): number[] {
  if (pdf.substitutes.size === 0) return [];
  const { api } = pdf.pdfium;
  const letters = new Set<number>();
  pdf.withText(page, (text, length) => {
    for (let at = 0; at < length; at++) {
      const code = api.FPDFText_GetUnicode(text, at);
      if (code < END_OF_LATIN_1 || code > 0x10ffff || letters.has(code)) continue;
      const object = api.FPDFText_GetTextObject(text, at);
      if (!object || isInvisibleText(pdf.pdfium, object)) continue;
      if (!api.FPDFFont_GetIsEmbedded(api.FPDFTextObj_GetFont(object))) letters.add(code);
    }
  });
  return [...letters].filter((code) => /\p{L}/u.test(String.fromCodePoint(code)));
}

function warningFor(letters: readonly number[]): Cause {
  const text = String.fromCodePoint(...letters.slice(0, 200));
  const script = Object.entries(SCRIPTS).find(([, pattern]) => pattern.test(text))?.[0];
  const which = script
    ? `its ${script} letters`
    : `its letter U+${letters[0]?.toString(16).toUpperCase()}`;
  return { key: 'fontMissing', detail: which };
}

/** As `Pdf.withPage`, with the substitute fonts that suit the page best. */
export function withFontsFor<T>(
  pdf: Pdf,
  index: number,
  work: (page: number) => T,
): { result: T; warning: Cause | undefined } {
  const attempt = (mayChangeFonts: boolean): ReturnType<typeof withFontsFor<T>> | undefined =>
    pdf.withPage(index, (page) => {
      const letters = substitutedLetters(pdf, page);
      const fonts = [...pdf.substitutes.values()];
      const missing = letters.filter((letter) => !fonts.some((font) => font?.has(letter)));
      if (mayChangeFonts && missing.length > 0 && pdf.preferFontsWith(letters)) return undefined;
      return { result: work(page), warning: missing.length > 0 ? warningFor(missing) : undefined };
    });
  for (let isFirst = true; ; isFirst = false) {
    const outcome = attempt(isFirst);
    if (outcome) return outcome;
    pdf.close();
  }
}
