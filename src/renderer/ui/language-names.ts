import { strings } from '../../shared/strings/index.ts';

/** The two-letter tag for a MARC or Tesseract language code, such as `ger` or `chi_sim`. */
export function languageTag(code: string): string | undefined {
  try {
    return new Intl.Locale(code.split('_')[0] ?? '').language;
  } catch {
    return undefined;
  }
}

/** A language's name in the user's own. Anything that is not a known code stays as it is. */
export function languageName(code: string, inLanguage = strings.language): string {
  const tag = /^[a-z]{2,3}(?:_|$)/.test(code) ? languageTag(code) : undefined;
  const name =
    tag && new Intl.DisplayNames(inLanguage, { type: 'language', fallback: 'none' }).of(tag);
  if (!name) return code;
  return code.includes('_') ? `${name} (${code})` : name;
}
