import * as z from 'zod/mini';
import { delay, nothing } from './fields.ts';

const positive = z.number().check(z.positive());
const between = (low: number, high: number): z.ZodMiniNumber =>
  z.number().check(z.minimum(low), z.maximum(high));

export const settingsSchema = z.partial(
  z.object({
    delay,
    random: z.boolean(),
    showsCaptions: z.boolean(),
    showsDates: z.boolean(),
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
  delay: 5,
  random: false,
  showsCaptions: false,
  showsDates: false,
  rowHeight: 200,
  textSize: 18,
  speechRate: 1,
  voice: '',
  brightness: 1,
  contrast: 1,
  tone: 'plain',
};

export const settingsInputs = {
  'settings.get': nothing,
  'settings.set': settingsSchema,
};

export interface SettingsOutputs {
  'settings.get': Settings;
  'settings.set': null;
}
