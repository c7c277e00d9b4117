/** What the window needs before the library is open, kept in a small file in Electron's profile. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod/mini';
import { LANGUAGE_SETTINGS, THEMES } from '../../shared/contract/settings.ts';
import { withFileName } from '../../shared/errors.ts';
import { renameSync } from '../containers/disk-writes.ts';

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

/** Other processes change the file too, so it keeps only the changes that it could not write. */
export class DesktopState {
  readonly #path: string;
  #unsaved: DesktopValues = {};

  constructor(profile: string) {
    this.#path = join(profile, 'desktop.json');
  }

  get values(): DesktopValues {
    return { ...this.#read(), ...this.#unsaved };
  }

  /** Takes only the values that it knows. A damaged file is replaced, as it may name an item. */
  update(changes: DesktopValues): void {
    const [stored, unsaved] = [this.#read(), { ...this.#unsaved, ...changes }];
    const text = JSON.stringify(schema.parse({ ...stored, ...unsaved }));
    try {
      if (text !== JSON.stringify(stored)) {
        mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
        writeFileSync(`${this.#path}.part`, text);
        renameSync(`${this.#path}.part`, this.#path);
      }
      this.#unsaved = {};
    } catch (error) {
      this.#unsaved = unsaved;
      console.error(withFileName(this.#path, error).message);
    }
  }

  /** They may name an item that is being erased. */
  forgetFolders(): void {
    this.update({ lastFolder: undefined, lastSaveFolder: undefined });
  }

  /** Undefined for a file that is there and cannot be read. */
  #read(): DesktopValues | undefined {
    try {
      return schema.parse(JSON.parse(readFileSync(this.#path, 'utf8')));
    } catch {
      return existsSync(this.#path) ? undefined : {};
    }
  }
}
