import * as z from 'zod/mini';
import type { Cause } from '../causes.ts';
import { mergeKeys, withExportKeys } from '../commands.ts';
import { delay, nothing } from './fields.ts';

const positive = z.number().check(z.positive());
const between = (low: number, high: number): z.ZodMiniNumber =>
  z.number().check(z.minimum(low), z.maximum(high));

export const THEMES = ['system', 'light', 'dark'] as const;

export const LANGUAGES = ['de', 'en', 'es', 'fr', 'pt-BR', 'ru', 'ja', 'zh-CN'] as const;
export type Language = (typeof LANGUAGES)[number];
export const LANGUAGE_SETTINGS = ['system', ...LANGUAGES] as const;
export type LanguageSetting = (typeof LANGUAGE_SETTINGS)[number];

const keyList = z.array(z.string().check(z.minLength(1), z.maxLength(40))).check(z.maxLength(20));

const settingsSchema = z.partial(
  z.object({
    language: z.enum(LANGUAGE_SETTINGS),
    theme: z.enum(THEMES),
    cacheBytes: z.int().check(z.minimum(0)),
    keys: z.record(z.string(), keyList),
    delay,
    random: z.boolean(),
    showsCaptions: z.boolean(),
    showsDates: z.boolean(),
    playsFilms: z.boolean(),
    volume: between(0, 1),
    rowHeight: positive,
    textSize: positive,
    speechRate: positive,
    voice: z.string(),
    brightness: between(0.1, 2),
    contrast: between(0.1, 2),
    tone: z.enum(['plain', 'sepia', 'night']),
  }),
);
export type Settings = z.infer<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Required<Settings> = {
  language: 'system',
  theme: 'system',
  cacheBytes: 500e6,
  keys: {},
  delay: 5,
  random: false,
  showsCaptions: false,
  showsDates: false,
  playsFilms: true,
  volume: 1,
  rowHeight: 200,
  textSize: 18,
  speechRate: 1,
  voice: '',
  brightness: 1,
  contrast: 1,
  tone: 'plain',
};

function withUsableKeys(keys: unknown): unknown {
  if (typeof keys !== 'object' || keys === null) return keys;
  const usable = Object.entries(keys).filter(([, list]) => keyList.safeParse(list).success);
  return withExportKeys(Object.fromEntries(usable));
}

/** Judges each stored setting, and each command's keys, alone: a bad one does not affect the others. */
export function usableSettings(stored: Record<string, unknown>): Settings {
  const candidates: typeof stored = { ...stored, keys: withUsableKeys(stored.keys) };
  return Object.fromEntries(
    Object.entries(settingsSchema.shape).flatMap(([name, schema]) => {
      const value: unknown = schema.safeParse(candidates[name]).data;
      return value === undefined ? [] : [[name, value]];
    }),
  );
}

export function settingsInForce(stored: Record<string, unknown>): Required<Settings> {
  return { ...DEFAULT_SETTINGS, ...usableSettings(stored) };
}

/** The values to store for `changes`, whose `keys` name only the commands that the user changed. */
export function valuesAfter(stored: Settings, changes: Settings): Settings {
  return changes.keys ? { ...changes, keys: mergeKeys(stored.keys ?? {}, changes.keys) } : changes;
}

export const settingsInputs = {
  'settings.get': nothing,
  'settings.set': settingsSchema,
  'cache.size': nothing,
  'cache.clear': nothing,
};

export interface SettingsOutputs {
  'settings.get': Settings;
  'settings.set': void;
  /** The bytes of the pictures in it. */
  'cache.size': number;
  'cache.clear': void;
}

export interface SettingsEvents {
  /** All the stored settings. */
  'settings.changed': Settings;
  /** Zipleaf's own files cannot be written, or have had to be restored. */
  'storage.warned': Cause[];
}
