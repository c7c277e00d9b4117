/**
 * The engine gives every cause of failure in English, as the command line and the library need it.
 * The window translates one by its wording. One that it does not know stays English.
 */
import { type CauseTranslations, strings } from './index.ts';

interface Pattern {
  english: RegExp;
  translated: string;
}

const PLACEHOLDER = /\{(\w+)\}/g;
const compiled = new WeakMap<CauseTranslations, Pattern[]>();

function expressionFor(template: string): RegExp {
  const source = template
    .replace(/[.*+?^$()|[\]\\]/g, '\\$&')
    // One at the very start must not take in the name of the file.
    .replace(PLACEHOLDER, (_, name: string, at: number) =>
      at === 0 ? `(?<${name}>(?:(?!: ).)+)` : `(?<${name}>.+)`,
    );
  return new RegExp(`^${source}$`);
}

/** The longest first, as it says the most. */
function patternsOf(causes: CauseTranslations): Pattern[] {
  const length = (template: string): number => template.replace(PLACEHOLDER, '').length;
  const patterns =
    compiled.get(causes) ??
    Object.entries(causes)
      .sort(([a], [b]) => length(b) - length(a))
      .map(([template, translated]) => ({ english: expressionFor(template), translated }));
  compiled.set(causes, patterns);
  return patterns;
}

function translateLine(line: string, patterns: Pattern[]): string {
  for (const { english, translated } of patterns) {
    const match = english.exec(line);
    if (!match) continue;
    return translated.replace(PLACEHOLDER, (_, name: string) => {
      const value = match.groups?.[name] ?? '';
      return name === 'cause' ? translateLine(value, patterns) : value;
    });
  }
  // The names of files stand in front, each with a colon.
  const end = line.indexOf(': ') + 2;
  return end < 2 ? line : line.slice(0, end) + translateLine(line.slice(end), patterns);
}

export function translateCause(message: string): string {
  if (!strings.causes) return message;
  const patterns = patternsOf(strings.causes);
  return message.replace(/.+/g, (line) => translateLine(line, patterns));
}

/** For a cause that stands alone. A file's name at the start keeps its small letter. */
export function causeAsSentence(message: string): string {
  const text = translateCause(message);
  return /^(?:it|its|the) /.test(message) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}
