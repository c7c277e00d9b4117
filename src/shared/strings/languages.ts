/** Which language the interface speaks, and the loading of it. */
import { type Language, LANGUAGES, type LanguageSetting } from '../contract/settings.ts';
import { setTranslation, type Translation } from './index.ts';
import { setLocale } from './numbers.ts';

type Loader = () => Promise<{ default?: Translation }>;

/** Each is named in itself, so that it can be found from any other. */
export const TRANSLATIONS: Record<Language, { name: string; load?: Loader }> = {
  de: { name: 'Deutsch', load: () => import('./de/index.ts') },
  en: { name: 'English' },
  es: { name: 'Español', load: () => import('./es/index.ts') },
  fr: { name: 'Français', load: () => import('./fr/index.ts') },
  'pt-BR': { name: 'Português (Brasil)', load: () => import('./pt-BR/index.ts') },
  ru: { name: 'Русский', load: () => import('./ru/index.ts') },
  ja: { name: '日本語', load: () => import('./ja/index.ts') },
  'zh-CN': { name: '简体中文', load: () => import('./zh-CN/index.ts') },
};

const TRADITIONAL_CHINESE = /^zh-(?:Hant|TW|HK|MO)\b/i;
const withoutRegion = (tag: string): string | undefined => tag.toLowerCase().split(/[-_]/)[0];

function languageOf(tag: string): Language | undefined {
  if (TRADITIONAL_CHINESE.test(tag)) return undefined;
  return LANGUAGES.find((language) => withoutRegion(language) === withoutRegion(tag));
}

/**
 * `preferred` are the system's or the browser's languages, best first. Numbers and dates keep the
 * system's form, unless it is that of another language than the one which the user chose or gets.
 */
export function chooseLanguage(
  setting: LanguageSetting,
  preferred: readonly string[],
): { language: Language; locale?: string } {
  const language = setting === 'system' ? preferred.map(languageOf).find(Boolean) : setting;
  if (!language || (setting === 'system' && language === 'en')) return { language: 'en' };
  return { language, locale: languageOf(preferred[0] ?? '') === language ? undefined : language };
}

let latest = 0;

/** A language that is slow to load gives way to any that was asked for since. */
export async function loadLanguage(
  setting: LanguageSetting,
  preferred: readonly string[],
): Promise<void> {
  const turn = ++latest;
  const { language, locale } = chooseLanguage(setting, preferred);
  const loaded = await TRANSLATIONS[language].load?.();
  if (turn !== latest) return;
  setTranslation(loaded?.default);
  setLocale(locale);
}
