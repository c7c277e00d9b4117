/** Numbers as the interface writes them, whatever its language. */

/** For numbers and dates. Undefined stands for the system's. */
export let locale: string | undefined;
let format: Intl.NumberFormat | undefined;

export function setLocale(tag: string | undefined): void {
  locale = tag;
  format = undefined;
}

export function numeral(number: number): string {
  format ??= new Intl.NumberFormat(locale);
  return format.format(number);
}

/** To one decimal place. */
export const rounded = (number: number): string => numeral(Math.round(10 * number) / 10);

/** By the plural categories of Unicode's CLDR. A `#` stands for the number. */
type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

export function counter(language: string): (number: number, forms: PluralForms) => string {
  let rules: Intl.PluralRules | undefined;
  return (number, forms) => {
    rules ??= new Intl.PluralRules(language);
    return (forms[rules.select(number)] ?? forms.other).replace('#', numeral(number));
  };
}

export function byteSize(bytes: number, [b, kb, mb, gb] = ['B', 'kB', 'MB', 'GB']): string {
  if (bytes < 1000) return `${bytes} ${b}`;
  if (bytes < 999_500) return `${Math.round(bytes / 1e3)} ${kb}`;
  return bytes < 999_950_000 ? `${rounded(bytes / 1e6)} ${mb}` : `${rounded(bytes / 1e9)} ${gb}`;
}

/** 1:05, or 1:02:05. */
export function clock(seconds: number): string {
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const two = (value: number): string => String(value).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}
