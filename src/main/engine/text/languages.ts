import { mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { diskError } from '../../containers/disk-error.ts';
import { discard, rename } from '../../containers/disk-writes.ts';
import type { WorkerCommand } from '../../processes/process-pool.ts';
import { checkLanguageFile, readLanguageFile } from './language-file.ts';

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

/** Models for a page's orientation, for equations and for serial numbers. */
const NOT_LANGUAGES = ['osd', 'equ', 'snum'];

/** Where Tesseract's own packages put their models. */
export function systemModelFolders(env: NodeJS.ProcessEnv, platform = process.platform): string[] {
  const { TESSDATA_PREFIX: named, ProgramFiles = '', LOCALAPPDATA = '' } = env;
  if (named) return [named, join(named, 'tessdata')];
  const roots =
    platform === 'win32'
      ? [ProgramFiles, join(LOCALAPPDATA, 'Programs')].map((root) => join(root, 'Tesseract-OCR'))
      : [
          ...[
            '/usr/share/tesseract-ocr/5',
            '/usr/share/tesseract-ocr/4.00',
            '/usr/share/tesseract',
          ],
          ...['/usr/share', '/usr/local/share', '/opt/homebrew/share', '/opt/local/share'],
        ];
  return roots.map((root) => join(root, 'tessdata'));
}

async function languagesIn(folder: string): Promise<Language[]> {
  return (await readdir(folder).catch(() => [])).flatMap((file) => {
    const name = nameOf(file);
    return name ? { name, file: join(folder, file) } : [];
  });
}

/** The languages that text can be recognised in: those that the user added, English, and the system's. */
export class Languages {
  readonly #folder: string;
  readonly #systemFolders: readonly string[];
  readonly #command: WorkerCommand;

  constructor(dataFolder: string, systemFolders: readonly string[], command: WorkerCommand) {
    this.#folder = join(dataFolder, 'languages');
    this.#systemFolders = systemFolders;
    this.#command = command;
  }

  async names(): Promise<string[]> {
    return [...new Set([ENGLISH, ...(await this.#all()).map(({ name }) => name).sort()])];
  }

  async find(name: string): Promise<Language> {
    const found = (await this.#all()).filter((language) => language.name === name);
    for (const language of found) {
      // A bad file that was added must not hide a good one. Using any other will name its fault.
      const mayHide = dirname(language.file) === this.#folder && language !== found.at(-1);
      if (!mayHide || (await this.#isUsable(language))) return language;
    }
    throw new ZipleafError('not-found', { key: 'noSuchLanguage', name });
  }

  /** Keeps a copy of a traineddata file if it is usable, and returns its language's name. */
  async add(path: string): Promise<string> {
    try {
      const name = nameOf(path);
      if (!name) throw new ZipleafError('unsupported', { key: 'languageFileName' });
      await this.#keep(basename(path), await readLanguageFile(path));
      return name;
    } catch (error) {
      const failure = diskError(error);
      // Tesseract's refusal has the file's name already.
      throw failure.code === 'bad-request' ? failure : withFileName(basename(path), failure);
    }
  }

  /** It is the copy that is checked, under its own name, which Tesseract needs. */
  async #keep(fileName: string, bytes: Buffer): Promise<void> {
    await mkdir(this.#folder, { recursive: true });
    const drafts = await mkdtemp(join(this.#folder, '.draft-'));
    const draft = join(drafts, fileName);
    try {
      await writeFile(draft, bytes, { flush: true });
      await checkLanguageFile(draft, this.#command);
      await rename(draft, join(this.#folder, fileName));
    } finally {
      await discard(drafts);
    }
    const otherForm = fileName.endsWith('.gz') ? basename(fileName, '.gz') : `${fileName}.gz`;
    await rm(join(this.#folder, otherForm), { force: true });
  }

  #isUsable({ file }: Language): Promise<boolean> {
    return checkLanguageFile(file, this.#command).then(
      () => true,
      () => false,
    );
  }

  /** Of two with one name, the earlier is used. */
  async #all(): Promise<Language[]> {
    const shipped = '@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz';
    const installed = (await Promise.all(this.#systemFolders.map(languagesIn))).flat();
    return [
      ...(await languagesIn(this.#folder)),
      { name: ENGLISH, file: createRequire(import.meta.url).resolve(shipped) },
      ...installed.filter(({ name }) => !NOT_LANGUAGES.includes(name)),
    ];
  }
}
