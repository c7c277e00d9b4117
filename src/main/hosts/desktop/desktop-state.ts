/** What the window needs before the library is open, kept in a small file in Electron's profile. */
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import * as z from 'zod/mini';
import { LANGUAGE_SETTINGS, THEMES } from '../../../shared/contract/settings.ts';
import { withFileName } from '../../../shared/errors.ts';

/** A bad value does not affect the others. */
const lenient = <Schema extends z.ZodMiniType>(
  schema: Schema,
): z.ZodMiniCatch<z.ZodMiniOptional<Schema>> => z.catch(z.optional(schema), undefined);

const schema = z.object({
  /** No position: Wayland cannot set one, and the display that it was on may be gone. */
  window: lenient(z.object({ width: z.int(), height: z.int(), maximized: z.boolean() })),
  /** A copy of the setting, so that the window's first paint has the right colour. */
  theme: lenient(z.enum(THEMES)),
  /** Another, so that the first menu bar has the right words. */
  language: lenient(z.enum(LANGUAGE_SETTINGS)),
  lastFolder: lenient(z.string()),
  lastSaveFolder: lenient(z.string()),
  hasOfferedDefault: lenient(z.boolean()),
});
export type DesktopValues = z.infer<typeof schema>;

function read(path: string): DesktopValues {
  try {
    return schema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return {};
  }
}

export class DesktopState {
  readonly #path: string;
  #values: DesktopValues;

  constructor(path: string) {
    this.#path = path;
    this.#values = read(path);
  }

  get values(): Readonly<DesktopValues> {
    return this.#values;
  }

  update(changes: DesktopValues): void {
    const before = JSON.stringify(this.#values);
    this.#values = { ...this.#values, ...changes };
    const text = JSON.stringify(this.#values);
    if (text === before) return;
    try {
      writeFileSync(`${this.#path}.part`, text);
      renameSync(`${this.#path}.part`, this.#path);
    } catch (error) {
      console.error(withFileName(this.#path, error).message);
    }
  }

  /** Takes over what earlier releases kept among the library's settings. Returns what was new. */
  importMissing(settings: Record<string, unknown>): DesktopValues {
    const missing = Object.entries(schema.parse(settings)).filter(
      ([name]) => this.#values[name as keyof DesktopValues] === undefined,
    );
    const imported = Object.fromEntries(missing) as DesktopValues;
    this.update(imported);
    return imported;
  }
}
