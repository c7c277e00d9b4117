/** Why something failed, as data: a key of the catalogue, and the values that its template names. */
import { causes, causesForPrograms } from './strings/en/causes.ts';

const ENGLISH = { ...causes, ...causesForPrograms };
type Templates = typeof ENGLISH;

type Placeholders<Template> = Template extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholders<Rest>
  : never;
type ValuesOf<Template> = {
  [Name in Placeholders<Template>]: Name extends 'cause' | 'next' ? Cause : string | number;
};

export type Cause = {
  [Key in keyof Templates]: {
    key: Key;
    /** The files that it is about, the outermost first. */
    files?: string[];
  } & ValuesOf<Templates[Key]>;
}[keyof Templates];

export type CauseTranslations = Partial<Record<keyof typeof causes, string>>;

/** Low layers report only the cause. The caller that knows the file adds its name. */
export function about(file: string, cause: Cause): Cause {
  return { ...cause, files: [file, ...(cause.files ?? [])] };
}

export function isAmong(all: readonly Cause[], cause: Cause): boolean {
  const words = inEnglish(cause);
  return all.some((other) => inEnglish(other) === words);
}

export function distinct(all: readonly Cause[]): Cause[] {
  return [...new Map(all.map((cause) => [inEnglish(cause), cause])).values()];
}

/** A template that is not translated stays English. */
export function inWords(cause: Cause, translations: CauseTranslations = {}): string {
  const template = translations[cause.key as keyof CauseTranslations] ?? ENGLISH[cause.key];
  const values = cause as Record<string, unknown>;
  const text = template.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] as Cause | string | number;
    return typeof value === 'object' ? inWords(value, translations) : String(value);
  });
  return [...(cause.files ?? []), text].join(': ');
}

/** For the terminal and for other programs. */
export function inEnglish(cause: Cause): string {
  return inWords(cause);
}
