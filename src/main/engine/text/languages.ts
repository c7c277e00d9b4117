import { copyFile, mkdir, readdir } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { diskError } from '../../containers/disk.ts';

export const ENGLISH = 'eng';
/** Tesseract reads a + in the name as "and". */
const LANGUAGE_FILE = /^([\w-]+)\.traineddata(?:\.gz)?$/;

export interface Language {
  name: string;
  file: string;
}

function nameOf(file: string): string | undefined {
  return LANGUAGE_FILE.exec(basename(file))?.[1];
}

/** The languages that text can be recognised in: English, and those that the user has added. */
export class Languages {
  readonly #folder: string;

  constructor(dataFolder: string) {
    this.#folder = join(dataFolder, 'languages');
  }

  async names(): Promise<string[]> {
    const added = (await this.#files()).flatMap((file) => nameOf(file) ?? []);
    return [...new Set([ENGLISH, ...added.sort()])];
  }

  async find(name: string): Promise<Language> {
    const added = (await this.#files()).find((file) => nameOf(file) === name);
    if (added) return { name, file: join(this.#folder, added) };
    if (name !== ENGLISH) {
      throw new ZipleafError('not-found', `There is no language ${name}; add ${name}.traineddata`);
    }
    const shipped = '@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz';
    return { name, file: createRequire(import.meta.url).resolve(shipped) };
  }

  /** Keeps a copy of a traineddata file, and returns its language's name. */
  async add(path: string): Promise<string> {
    try {
      const name = nameOf(path);
      if (!name)
        throw new ZipleafError('unsupported', 'a language file is named like deu.traineddata');
      await mkdir(this.#folder, { recursive: true });
      await copyFile(path, join(this.#folder, basename(path)));
      return name;
    } catch (error) {
      throw withFileName(basename(path), diskError(error));
    }
  }

  #files(): Promise<string[]> {
    return readdir(this.#folder).catch(() => []);
  }
}
